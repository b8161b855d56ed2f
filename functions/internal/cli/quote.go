package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"slices"
	"strings"
	"text/tabwriter"
	"time"

	"github.com/ratecard/ratecard/functions/internal/cli/folder"
	"github.com/ratecard/ratecard/functions/internal/core/books"
	"github.com/ratecard/ratecard/functions/internal/core/kind"
	"github.com/ratecard/ratecard/functions/internal/demo"
	"github.com/ratecard/ratecard/functions/internal/kinds"
	"github.com/ratecard/ratecard/infra/function"
	"github.com/ratecard/ratecard/infra/httpapi"
	"github.com/ratecard/ratecard/shared/book"
	"github.com/ratecard/ratecard/shared/charge"
	"github.com/ratecard/ratecard/shared/document"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/quote"
	"github.com/ratecard/ratecard/shared/retail"
	"github.com/ratecard/ratecard/shared/tariff"
)

type quoteCommand struct {
	Kind    quote.Kind    `arg:"" enum:"${kinds}" help:"What to price: ${enum}."`
	Request string        `arg:"" default:"-" help:"The request as the API takes it: JSON, a file, or - for standard input."`
	Tariff  string        `help:"For a tariff: its id, where the book has several." placeholder:"ID"`
	Book    folder.Folder `xor:"source" help:"The book's folder: book unless set." placeholder:"DIR"`
	Demo    bool          `xor:"source" help:"Use the demo's book."`
	Inputs  string        `default:"{}" help:"The facts to price with, as a stored quote's inputs: JSON or a file."`
	Prices  string        `help:"For a cart: a price list to take its base prices from, as import prices reads it." placeholder:"FILE"`
	Now     time.Time     `help:"The time to price at (RFC 3339)." placeholder:"TIME"`
	JSON    bool          `help:"Print the quote as JSON."`
	Explain bool          `help:"Show each formula with its values filled in, and why a rule did not apply."`
	offlineFlags
}

// allKinds can price only what needs no look-ups.
func allKinds() kind.List { return kinds.All(function.Idle(), kinds.Config{}) }

// shown is a price as the command prints it.
type shown struct {
	kind.Worked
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
	var trace *charge.Trace
	if c.Explain {
		trace = &charge.Trace{Steps: []charge.Step{}}
	}
	s, err := price(ctx, t, kind.Case{Request: request, At: cmp.Or(c.Now, time.Now()), Trace: trace})
	switch {
	case err != nil:
		printSteps(t.Err, trace)
		return err
	case c.JSON:
		return s.printJSON(t.Out, trace)
	}
	err = printPrice(t.Out, s.Quote.Price)
	for _, remark := range s.Remarks {
		fmt.Fprintln(t.Out, remark)
	}
	printSteps(t.Out, trace)
	return err
}

func (c quoteCommand) fromBook(ctx context.Context, t Terminal, asked kind.Case) (s shown, _ error) {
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
	switch asked.Inputs = inputs; c.Kind {
	case retail.Kind:
		asked.Inputs, err = c.cartInputs(ctx, t, b, asked.Request, inputs, asked.At)
	case tariff.Kind:
		asked.Request, err = c.underTariff(b.Tariffs, asked.Request)
	}
	if err == nil {
		s.Worked, err = k.Work(ctx, books.InMemory(tree).Ref(), asked)
	}
	return s, err
}

// underTariff names the tariff in a request, as the route's path does. A stored quote's request has it already.
func (c quoteCommand) underTariff(all tariff.Rules, request []byte) ([]byte, error) {
	body, err := document.ParseJSON(request)
	if err != nil || body.Kind != document.Object {
		return request, err
	}
	id, ids := c.Tariff, slices.Sorted(maps.Keys(all))
	switch named := body.Child("tariff"); {
	case named != nil && id != "" && named.Text != id:
		return nil, fmt.Errorf("--tariff is %s, but the request names %s", id, named.Text)
	case named != nil:
		return request, nil
	case id == "" && len(ids) > 1:
		return nil, fmt.Errorf("the book has %d tariffs; name one with --tariff, such as %s", len(ids), ids[0])
	case id == "":
		id = ids[0]
	}
	body.Children = append(body.Children, &document.Node{Kind: document.String, Name: "tariff", Text: id})
	return body.JSON(), nil
}

// printJSON prints one object: the quote's fields, and beside them those of the details and of any trace.
func (s shown) printJSON(w io.Writer, trace *charge.Trace) error {
	all, quoteErr := document.From(s.Quote)
	details, detailsErr := document.ParseJSON(s.Details)
	note, noteErr := document.From(s.offline)
	steps, stepsErr := document.From(trace)
	if err := errors.Join(quoteErr, detailsErr, noteErr, stepsErr); err != nil {
		return err
	}
	for _, field := range slices.Concat(details.Children, note.Children, steps.Children) {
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
