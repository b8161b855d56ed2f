// Package folder keeps a folder of YAML in step with a server's price book, so
// that neither side's changes are undone by accident.
package folder

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"github.com/ratecard/ratecard/functions/internal/cli/client"
	"github.com/ratecard/ratecard/functions/internal/cli/interrupt"
	"github.com/ratecard/ratecard/functions/internal/core/bookapi"
	"github.com/ratecard/ratecard/functions/internal/core/bookfiles"
	"github.com/ratecard/ratecard/functions/internal/core/books"
	"github.com/ratecard/ratecard/shared/book"
	"github.com/ratecard/ratecard/shared/fault"
)

const (
	stateFile   = ".ratecard.json"
	stateFormat = 1
	marksKept   = 20
)

// Folder is the path of a price book's folder.
type Folder string

// Files reads the folder's YAML, its GeoJSON and the files of its tables.
func (f Folder) Files() (book.Files, error) {
	if info, err := os.Stat(string(f)); err != nil {
		return nil, err
	} else if !info.IsDir() {
		return nil, fmt.Errorf("%s is a file; name the folder that holds the book", f)
	}
	return book.ReadFiles(os.DirFS(string(f)))
}

// Book reads and validates the folder's book.
func (f Folder) Book() (book.Book, error) {
	files, err := f.Files()
	if err != nil {
		return book.Book{}, err
	}
	return bookfiles.Codec.Parse(files)
}

// Locate fills in the files and the lines of what was found in the folder's book. If the folder cannot be read, they stay empty.
func (f Folder) Locate(found []fault.Field) []fault.Field {
	files, _ := f.Files()
	return bookfiles.Codec.Locate(files, found)
}

// Write puts a file in the folder, whole or not at all.
func (f Folder) Write(name, text string) error {
	if !filepath.IsLocal(filepath.FromSlash(name)) {
		return fmt.Errorf("%q is no name for a file inside %s", name, f)
	}
	defer interrupt.Hold()()
	path := f.path(name)
	draft := filepath.Join(filepath.Dir(path), "."+filepath.Base(path)+".new")
	if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
		return err
	}
	if err := os.WriteFile(draft, []byte(text), 0o644); err != nil {
		return err
	}
	return os.Rename(draft, path)
}

func (f Folder) path(name string) string { return filepath.Join(string(f), filepath.FromSlash(name)) }

func (f Folder) has(name string) bool {
	_, err := os.Lstat(f.path(name))
	return err == nil
}

// Fill writes files that are not an edit of the folder's own. Unless forced, it
// writes none if one would replace a file that differs from it.
func (f Folder) Fill(files book.Files, force bool) error {
	there := book.Files{}
	for _, name := range slices.Sorted(maps.Keys(files)) {
		text, err := os.ReadFile(f.path(name))
		if there[name] = string(text); err == nil && !force && there[name] != files[name] {
			return fmt.Errorf("%s is there already; name another folder, or replace it with --force", f.path(name))
		}
	}
	return f.update(there, files)
}

// update turns the files that the folder had into those that it is to have.
func (f Folder) update(had, next book.Files) error {
	defer interrupt.Hold()()
	for name, text := range next {
		if text != had[name] {
			if err := f.Write(name, text); err != nil {
				return err
			}
		}
	}
	for name := range had {
		if _, kept := next[name]; !kept {
			if err := os.Remove(f.path(name)); err != nil {
				return err
			}
		}
	}
	return nil
}

// state lists the versions that the folder has been in step with, newest first.
// A version is known by number and digest rather than by its server's address,
// so one folder can serve staging and production.
type state struct {
	Format int    `json:"format"`
	Synced []mark `json:"synced"`
}

type mark struct {
	Version string `json:"version"`
	Digest  string `json:"digest"`
}

func markOf(v books.Version) mark { return mark{v.ID, v.Digest} }

func (f Folder) state() (s state, err error) {
	path := filepath.Join(string(f), stateFile)
	text, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return s, nil
	}
	if err == nil && (json.Unmarshal(text, &s) != nil || s.Format != stateFormat) {
		err = fmt.Errorf("%s is damaged or from a newer release; restore or remove it", path)
	}
	return s, err
}

func (f Folder) remember(v books.Version) error {
	s, err := f.state()
	if err != nil {
		return err
	}
	marks := slices.Insert(slices.DeleteFunc(s.Synced, func(m mark) bool { return m == markOf(v) }), 0, markOf(v))
	text, err := json.MarshalIndent(state{Format: stateFormat, Synced: marks[:min(len(marks), marksKept)]}, "", "  ")
	if err != nil {
		return err
	}
	return f.Write(stateFile, string(text)+"\n")
}

// base returns the server's version that the folder was last in step with, or nil if there is none.
func (f Folder) base(ctx context.Context, server client.Client, newest bookapi.Edition) (*bookapi.Edition, error) {
	s, err := f.state()
	if err != nil || slices.Contains(s.Synced, markOf(newest.Version)) {
		return &newest, err
	}
	for _, m := range s.Synced {
		edition, err := server.Edition(ctx, m.Version)
		if markOf(edition.Version) == m || err != nil && !errors.Is(err, books.NotFound) {
			return &edition, err
		}
	}
	return nil, nil
}
