package cli

import (
	_ "embed"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/ratecard/ratecard/functions/internal/cli/folder"
	"github.com/ratecard/ratecard/functions/internal/core/bookfiles"
	"github.com/ratecard/ratecard/functions/internal/gallery"
)

//go:embed starter.yaml
var starter string

type initCommand struct {
	Dir     folder.Folder `arg:"" help:"The folder to make." default:"book"`
	Example string        `help:"Write a complete book of one trade: ${examples}." placeholder:"NAME"`
}

func (c initCommand) Run(t Terminal) error {
	there, err := c.Dir.Files()
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	if there.HasYAML() {
		return fmt.Errorf("%s already holds YAML files; name a new folder", c.Dir)
	}
	if c.Example != "" {
		return c.fromGallery(t)
	}
	return t.done(c.Dir.Write("delivery.yaml", starter), `Wrote %s. Try it:

  ratecard quote delivery --book %s '{"user_id":"usr_1","area_id":"downtown","distance_km":3.2}'`, filepath.Join(string(c.Dir), "delivery.yaml"), c.Dir)
}

// fromGallery writes a book, and the command that prices the first of its examples that has a total.
func (c initCommand) fromGallery(t Terminal) error {
	files, err := gallery.Files(c.Example)
	if err != nil {
		return err
	}
	b, err := bookfiles.Codec.Parse(files)
	if err != nil {
		return err
	}
	names := slices.Sorted(maps.Keys(b.Examples))
	first := b.Examples[names[slices.IndexFunc(names, func(name string) bool { return b.Examples[name].Total != nil })]]
	request, inputs, now := first.Arguments()
	command := fmt.Sprintf("ratecard quote %s --book %s --explain '%s'", first.KindOfPrice(), c.Dir, request)
	if first.Inputs != nil {
		command += fmt.Sprintf(" --inputs '%s'", inputs)
	}
	if !first.Now.IsZero() {
		command += " --now " + now.Format(time.RFC3339)
	}
	return t.done(c.Dir.Fill(files, false), "Wrote %s to %s. Try it:\n\n  ratecard check %s\n  %s", strings.Join(slices.Sorted(maps.Keys(files)), " and "), c.Dir, c.Dir, command)
}
