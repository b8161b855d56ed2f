package cli

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"
	"text/tabwriter"
	"time"

	"github.com/ratecard/ratecard/functions/internal/cli/folder"
	"github.com/ratecard/ratecard/functions/internal/demo"
	"github.com/ratecard/ratecard/functions/internal/kinds"
	"github.com/ratecard/ratecard/infra/httpapi"
	"github.com/ratecard/ratecard/shared/book"
	"github.com/ratecard/ratecard/shared/quote"
	"github.com/ratecard/ratecard/shared/stay"
)

type quoteCommand struct {
	Kind    quote.Kind    `arg:"" enum:"${kinds}" help:"What to price: ${enum}."`
	Request string        `arg:"" default:"-" help:"The request as the API takes it: JSON, a file, or - for standard input."`
	Book    folder.Folder `xor:"source" help:"The book's folder: book unless set." placeholder:"DIR"`
	Demo    bool          `xor:"source" help:"Use the demo's book."`
	Inputs  string        `default:"{}" help:"The facts to price with, as a stored quote's inputs: JSON or a file."`
	Now     time.Time     `help:"The time to price at (RFC 3339)." placeholder:"TIME"`
	JSON    bool          `help:"Print the quote as JSON."`
	offlineFlags
}

func (c quoteCommand) Run(ctx context.Context, t Terminal) error {
	read := cmp.Or(c.Book, "book").Book
	if c.Demo {
		read = demo.Book
	}
	if c.Kind == stay.Kind {
		return c.stay(ctx, t, read)
	}
	b, err := read()
	if err != nil {
		return err
	}
	price, err := c.price(b, t)
	if err != nil {
		return err
	}
	if !c.JSON {
		return printPrice(t.Out, price)
	}
	return printJSON(t.Out, quote.Quote{Kind: c.Kind, Price: price})
}

func (c quoteCommand) price(b book.Book, t Terminal) (quote.Price, error) {
	pricer, compileErr := kinds.All[c.Kind].Compile(b)
	request, requestErr := readJSON(c.Request, t)
	inputs, inputsErr := readJSON(c.Inputs, t)
	if err := cmp.Or(compileErr, requestErr, inputsErr); err != nil {
		return quote.Price{}, err
	}
	return pricer.Asked(request, inputs, cmp.Or(c.Now, time.Now()))
}

// readJSON returns the text of an argument that is JSON, the name of a file of it, or "-".
func readJSON(argument string, t Terminal) (raw []byte, err error) {
	switch raw = []byte(argument); {
	case argument == "-":
		raw, err = io.ReadAll(io.LimitReader(t.In, httpapi.MaxBulkBody))
	case !strings.HasPrefix(strings.TrimSpace(argument), "{"):
		raw, err = os.ReadFile(argument)
	}
	if err != nil {
		return nil, err
	}
	text, err := book.DecodeText(argument, string(raw))
	return []byte(text), err
}

func printPrice(w io.Writer, p quote.Price) error {
	rows := append(slices.Clone(p.Lines), quote.Line{Label: "Total", Amount: p.Total, Rule: string(p.Currency)})
	for _, line := range p.Included {
		line.Label = "  of which " + line.Label
		rows = append(rows, line)
	}
	width := 0
	for _, row := range rows {
		width = max(width, len(row.Amount.String()))
	}
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	for _, row := range rows {
		fmt.Fprintf(table, "%s\t%*s\t%s\n", row.Label, width, row.Amount, row.Rule)
	}
	return table.Flush()
}
