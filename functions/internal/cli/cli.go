// Package cli is the ratecard command.
package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"reflect"
	"runtime"
	"runtime/debug"
	"strings"

	"github.com/alecthomas/kong"

	"github.com/ratecard/ratecard/functions/internal/cli/client"
	"github.com/ratecard/ratecard/functions/internal/cli/interrupt"
	"github.com/ratecard/ratecard/functions/internal/gallery"
	"github.com/ratecard/ratecard/shared/fault"
)

// The exit codes, besides 0.
const (
	exitFailure = 1
	exitUsage   = 2
)

// Terminal is where a command reads and writes.
type Terminal struct {
	In       io.Reader
	Out, Err io.Writer
}

type commands struct {
	Serve      serveCommand      `cmd:"" group:"Server" help:"Run every function in one process."`
	Token      tokenCommand      `cmd:"" group:"Server" help:"Print a token for the server of a data folder."`
	RotateKeys rotateKeysCommand `cmd:"" group:"Server" help:"Give a data folder a new key for quotes' tokens."`
	Backup     backupCommand     `cmd:"" group:"Server" help:"Copy a data folder, even while it is being served."`

	Init       initCommand       `cmd:"" group:"Price book" help:"Write a commented starter book, or a complete one of a trade."`
	Check      checkCommand      `cmd:"" group:"Price book" help:"Validate a book's folder, run its examples, and warn of likely mistakes."`
	Quote      quoteCommand      `cmd:"" group:"Price book" help:"Price a request from a book's folder, with no server."`
	Diff       diffCommand       `cmd:"" group:"Price book" help:"Show what applying a folder would change."`
	Backtest   backtestCommand   `cmd:"" group:"Price book" help:"Price past quotes again under a folder, and report what would change."`
	Replay     replayCommand     `cmd:"" group:"Price book" help:"Price a server's quotes again with this release, to see what an upgrade would change."`
	Apply      applyCommand      `cmd:"" group:"Price book" help:"Publish a folder as a new version."`
	Export     exportCommands    `cmd:"" group:"Price book"`
	History    historyCommand    `cmd:"" group:"Price book" help:"List the book's versions."`
	Unschedule unscheduleCommand `cmd:"" group:"Price book" help:"Call off a version that is waiting to take effect."`
	Rollback   rollbackCommand   `cmd:"" group:"Price book" help:"Publish an earlier version again."`

	Import importCommands `cmd:"" group:"Base prices"`

	Calibrate calibrateCommand `cmd:"" group:"Freight" help:"Fit a city's rates to prices that were observed."`

	Simulate   simulateCommand   `cmd:"" group:"Markets" help:"Play a synthetic city against a server, and watch surge move."`
	Elasticity elasticityCommand `cmd:"" group:"Markets" help:"Fit the elasticity of demand to a file of prices and sales."`

	Sync syncCommand `cmd:"" group:"Offline desks" help:"Push a replica's offline prices, and bring it up to date."`

	DeadLetters deadLettersCommands `cmd:"" group:"Events"`

	Version versionCommand `cmd:"" help:"Print the version."`
}

type exportCommands struct {
	Folder exportCommand       `cmd:"" default:"withargs" help:"Write the server's book into a folder. The word folder can be left out."`
	Prices exportPricesCommand `cmd:"" group:"Base prices" help:"Write the server's base prices as CSV."`
}

type importCommands struct {
	Prices importPricesCommand `cmd:"" help:"Set base prices from a CSV or xlsx file."`
}

// Run carries out a command line, and returns the exit code.
func Run(ctx context.Context, args []string, t Terminal) int {
	helped := false
	parser := kong.Must(new(commands), kong.Name("ratecard"), kong.Description("Prices that explain themselves."),
		kong.Writers(t.Out, t.Err), kong.Exit(func(int) { helped = true }), kong.ConfigureHelp(kong.HelpOptions{Compact: true}),
		kong.Bind(t), kong.BindTo(ctx, (*context.Context)(nil)), kong.Vars{"data": defaultData, "kinds": strings.Join(allKinds().Names(), ","), "examples": strings.Join(gallery.Names(), ", ")})
	if len(args) == 0 {
		args = []string{"--help"}
	}
	command, err := parser.Parse(args)
	switch {
	case helped:
		return 0
	case err != nil:
		fmt.Fprintf(t.Err, "ratecard: %v (see ratecard --help)\n", err)
		return exitUsage
	}
	if c, ok := reflect.TypeAssert[tidier](command.Selected().Target); ok && c.tidies() {
		defer interrupt.Hold()()
	}
	if err := command.Run(); err != nil {
		report(t.Err, err)
		return exitFailure
	}
	return 0
}

// report lists the fields of an error one a line, in the form that editors can jump to.
func report(w io.Writer, err error) {
	known, ok := errors.AsType[*fault.Error](err)
	if !ok || len(known.Fields) == 0 {
		fmt.Fprintln(w, "ratecard:", err)
		return
	}
	for _, field := range known.Fields {
		fmt.Fprintln(w, field)
	}
}

// server holds the flags of a command that calls the API.
type server struct {
	URL   string `help:"The server's address." env:"RATECARD_URL" default:"http://127.0.0.1:8111"`
	Token string `help:"A token with the scope pricing:write." env:"RATECARD_TOKEN"`
}

func (s server) client() client.Client { return client.Client{URL: s.URL, Token: s.Token} }

// version is set by the linker.
var version string

type versionCommand struct{}

func (versionCommand) Run(t Terminal) error {
	name := version
	if info, ok := debug.ReadBuildInfo(); ok && name == "" {
		name = info.Main.Version
	}
	_, err := fmt.Fprintln(t.Out, "ratecard", name, runtime.Version(), runtime.GOOS+"/"+runtime.GOARCH)
	return err
}
