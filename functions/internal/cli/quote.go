package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"
	"text/tabwriter"
	"time"

	"github.com/ratecard/ratecard/functions/internal/cli/folder"
	"github.com/ratecard/ratecard/functions/internal/core/books"
	"github.com/ratecard/ratecard/functions/internal/core/kind"
	"github.com/ratecard/ratecard/functions/internal/core/quotes"
	"github.com/ratecard/ratecard/functions/internal/demo"
	"github.com/ratecard/ratecard/functions/internal/kinds"
	"github.com/ratecard/ratecard/infra/function"
	"github.com/ratecard/ratecard/infra/httpapi"
	"github.com/ratecard/ratecard/shared/book"
	"github.com/ratecard/ratecard/shared/document"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/quote"
	"github.com/ratecard/ratecard/shared/retail"
)

type quoteCommand struct {
	Kind    quote.Kind    `arg:"" enum:"${kinds}" help:"What to price: ${enum}."`
	Request string        `arg:"" default:"-" help:"The request as the API takes it: JSON, a file, or - for standard input."`
	Book    folder.Folder `xor:"source" help:"The book's folder: book unless set." placeholder:"DIR"`
	Demo    bool          `xor:"source" help:"Use the demo's book."`
	Inputs  string        `default:"{}" help:"The facts to price with, as a stored quote's inputs: JSON or a file."`
	Prices  string        `help:"For a cart: a price list to take its base prices from, as import prices reads it." placeholder:"FILE"`
	Now     time.Time     `help:"The time to price at (RFC 3339)." placeholder:"TIME"`
	JSON    bool          `help:"Print the quote as JSON."`
	offlineFlags
}

// allKinds can price only what needs no look-ups.
func allKinds() kind.List { return kinds.All(function.Idle(), kinds.Config{}) }

// shown is a price as the command prints it.
type shown struct {
	quotes.Record
	remarks []string
	offline offlineNote
}

func (c quoteCommand) Run(ctx context.Context, t Terminal) error {
	request, err := readJSON(c.Request, t)
	if err != nil {
		return err
	}
	price := c.fromBook
	if c.Offline != "" {
		price = c.fromReplica
	}
	s, err := price(ctx, t, request, cmp.Or(c.Now, time.Now()))
	if err != nil {
		return err
	}
	if c.JSON {
		return s.printJSON(t.Out)
	}
	err = printPrice(t.Out, s.Quote.Price)
	for _, remark := range s.remarks {
		fmt.Fprintln(t.Out, remark)
	}
	return err
}

func (c quoteCommand) fromBook(ctx context.Context, t Terminal, request []byte, now time.Time) (s shown, _ error) {
	read := cmp.Or(c.Book, "book").Book
	if c.Demo {
		read = demo.Book
	}
	b, bookErr := read()
	inputs, inputsErr := readJSON(c.Inputs, t)
	k, err := allKinds().Find(c.Kind)
	if err := cmp.Or(bookErr, inputsErr, err); err != nil {
		return s, err
	}
	tree := b.Tree()
	if section := k.About().Section; tree.Child(section) == nil {
		return s, fault.InvalidBook.Errorf("the book has no %s section", section)
	}
	if c.Kind == retail.Kind {
		if inputs, err = c.cartInputs(ctx, t, b, request, inputs, now); err != nil {
			return s, err
		}
	}
	s.Record, s.remarks, err = k.Work(ctx, books.InMemory(tree), request, inputs, now)
	return s, err
}

// printJSON prints one object: the quote's fields, and beside them those of the details.
func (s shown) printJSON(w io.Writer) error {
	all, quoteErr := document.From(s.Quote)
	details, detailsErr := document.ParseJSON(s.Details)
	note, noteErr := document.From(s.offline)
	if err := errors.Join(quoteErr, detailsErr, noteErr); err != nil {
		return err
	}
	for _, field := range slices.Concat(details.Children, note.Children) {
		if all.Child(field.Name) == nil {
			all.Children = append(all.Children, field)
		}
	}
	return printJSON(w, all)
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
