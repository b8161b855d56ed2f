package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/ratecard/ratecard/functions/internal/cli/replica"
	"github.com/ratecard/ratecard/shared/book"
	"github.com/ratecard/ratecard/shared/document"
	"github.com/ratecard/ratecard/shared/fx"
	"github.com/ratecard/ratecard/shared/quote"
	"github.com/ratecard/ratecard/shared/stay"
)

// offlineFlags are those of quote that only a stay takes.
type offlineFlags struct {
	Offline   string `xor:"source" help:"Price a stay from a replica that sync made, and keep it for the next sync." placeholder:"FILE"`
	Reference string `xor:"keep" help:"With --offline: the booking that the stay was sold as." placeholder:"TEXT"`
	NoKeep    bool   `xor:"keep" help:"With --offline: only show the price."`
}

// shownStay is a stay's price as the API would answer it, before any quote is issued.
type shownStay struct {
	quote.Quote
	stay.Derivation
	// OfflineID is the id that the price will be pushed under.
	OfflineID   string `json:"offlineId,omitempty"`
	Provisional bool   `json:"provisional,omitempty"`
}

// Validate is called by the parser.
func (c quoteCommand) Validate() error {
	switch {
	case c.Offline != "" && c.Kind != stay.Kind:
		return errors.New("only a stay can be priced --offline")
	case c.Offline != "" && c.Inputs != "{}":
		return errors.New("--offline takes its inputs from the replica")
	case c.Offline == "" && c.offlineFlags != offlineFlags{}:
		return errors.New("--reference and --no-keep go with --offline")
	default:
		return nil
	}
}

// stay prices a stay, which unlike the other kinds may have a second currency to show.
func (c quoteCommand) stay(ctx context.Context, t Terminal, read func() (book.Book, error)) error {
	request, err := decodeArgument[stay.Request](c.Request, t)
	if err != nil {
		return err
	}
	var shown shownStay
	if now := cmp.Or(c.Now, time.Now()); c.Offline != "" {
		shown, err = c.stayOffline(ctx, request, now)
	} else {
		shown, err = c.stayFromBook(t, read, request, now)
	}
	if err != nil {
		return err
	}
	return shown.print(t, c.JSON)
}

func decodeArgument[T any](argument string, t Terminal) (value T, err error) {
	text, err := readJSON(argument, t)
	if err != nil {
		return value, err
	}
	return document.Unmarshal[T](text)
}

// stayFromBook converts at the book's own pins, unless the inputs have a rate.
func (c quoteCommand) stayFromBook(t Terminal, read func() (book.Book, error), r stay.Request, now time.Time) (shownStay, error) {
	b, bookErr := read()
	inputs, inputsErr := decodeArgument[stay.Inputs](c.Inputs, t)
	pricer, compileErr := stay.Prepare(b.StayRules(), b.CurrencySteps)
	if err := cmp.Or(bookErr, inputsErr, compileErr); err != nil {
		return shownStay{}, err
	}
	var result stay.Result
	var err error
	if inputs.FX == nil {
		result, err = pricer.Quote(r, fx.Set{Rules: *cmp.Or(b.FX, &fx.Rules{})}.Snapshot, cmp.Or(inputs.PricedAt, now))
	} else {
		result, err = pricer.Price(r, inputs, now)
	}
	return shownStay{Quote: quote.Quote{Kind: stay.Kind, Price: result.Price}, Derivation: result.Derivation}, err
}

func (c quoteCommand) stayOffline(ctx context.Context, r stay.Request, now time.Time) (shown shownStay, err error) {
	desk, err := replica.Open(ctx, c.Offline, false)
	if err != nil {
		return shown, err
	}
	defer func() { err = errors.Join(err, desk.Close()) }()
	result, price, err := desk.Price(ctx, r, now)
	shown = shownStay{Quote: quote.Quote{Kind: stay.Kind, Price: result.Price, BookVersion: price.BookVersion}, Derivation: result.Derivation, Provisional: true}
	if err != nil || c.NoKeep {
		return shown, err
	}
	price.Reference, shown.OfflineID = c.Reference, price.ID
	return shown, desk.Keep(ctx, price)
}

func (s shownStay) print(t Terminal, asJSON bool) error {
	if asJSON {
		return printJSON(t.Out, s)
	}
	err := printPrice(t.Out, s.Price)
	if rate := s.FXSnapshot; rate != nil {
		fmt.Fprintf(t.Out, "That is %s %s, at %s as of %s.\n", s.Display.Total, s.Display.Currency, rate.Rate, rate.CapturedAt.Format(time.RFC3339))
		if rate.Stale {
			fmt.Fprintln(t.Out, "The rate is stale.")
		}
	}
	if s.OfflineID != "" {
		fmt.Fprintf(t.Out, "Provisional, from version %s. Kept as %s: sync within 7 days to have it issued.\n", s.BookVersion, s.OfflineID)
	} else if s.Provisional {
		fmt.Fprintf(t.Out, "Provisional, from version %s.\n", s.BookVersion)
	}
	return err
}
