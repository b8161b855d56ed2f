package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/ratecard/ratecard/functions/internal/cli/replica"
	"github.com/ratecard/ratecard/functions/internal/core/promotions"
	"github.com/ratecard/ratecard/functions/internal/stay/stayapi"
)

type syncCommand struct {
	File     string  `arg:"" default:"desk.db" help:"The replica, a SQLite file."`
	URL      string  `help:"The server's address: the last one unless set, or at first http://127.0.0.1:8111." env:"RATECARD_URL"`
	Token    string  `help:"A token with the scopes pricing:read and pricing:redeem." env:"RATECARD_TOKEN"`
	Property *string `help:"Keep only this property's plans, from now on. Empty is all." placeholder:"ID"`
	Pushed   bool    `help:"Only list what became of the prices pushed so far."`
}

func (c syncCommand) Run(ctx context.Context, t Terminal) (err error) {
	desk, err := replica.Open(ctx, c.File, !c.Pushed)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, desk.Close()) }()
	if c.Pushed {
		return desk.Pushed(ctx, func(s replica.Settled) { printSettled(t.Out, s) })
	}
	last, err := desk.Origin(ctx)
	if err != nil {
		return err
	}
	api, troubled := server{cmp.Or(c.URL, last.URL, "http://127.0.0.1:8111"), c.Token}.client(), 0
	sold := buyers{}
	pushErr := desk.Push(ctx, api, func(s replica.Settled) {
		if printSettled(t.Out, s); sold.needsAttention(s) {
			troubled++
		}
	})
	pulled, err := desk.Pull(ctx, api, *cmp.Or(c.Property, &last.PropertyID))
	switch {
	case err != nil:
		return err
	case pulled.Changed:
		fmt.Fprintf(t.Out, "%s now has version %s. Plans on sale: %d.\n", c.File, pulled.BookVersion, pulled.Plans)
	default:
		fmt.Fprintf(t.Out, "%s is up to date at version %s.\n", c.File, pulled.BookVersion)
	}
	switch {
	case pushErr != nil:
		return fmt.Errorf("prices are still waiting to be pushed: %s", pushErr.Error())
	case troubled > 0:
		return fmt.Errorf("offline prices that need attention: %d; sync --pushed lists them again", troubled)
	default:
		return nil
	}
}

// buyers are the guests whose sales have been confirmed.
type buyers map[string]bool

// needsAttention is asked of the sales first. An enquiry that has lost its promotion to its own guest's sale needs none.
func (b buyers) needsAttention(s replica.Settled) bool {
	fine, guest := s.Report.Outcome == stayapi.Confirmed && s.Report.Code == "", s.Price.GuestKeys()
	if s.Price.Reference == "" {
		return !fine && (s.Report.Code != promotions.Overobligation.Name || !slices.ContainsFunc(guest, func(key string) bool { return b[key] }))
	}
	for _, key := range guest {
		b[key] = b[key] || fine
	}
	return !fine
}

func printSettled(w io.Writer, s replica.Settled) {
	r, stay := s.Report, s.Price.Request
	fmt.Fprintf(w, "%s (%s, from %s): ", r.ID, cmp.Or(s.Price.Reference, "not sold"), stay.StayWindow.Start)
	switch r.Outcome {
	case stayapi.Confirmed:
		fmt.Fprintf(w, "confirmed at %s %s; %s is %s\n", r.Quote.Total, r.Quote.Currency, r.Quote.ID, r.Quote.Status)
	case stayapi.PriceDiffers:
		fmt.Fprintf(w, "PRICE DIFFERS: the desk gave %s, and the server %s %s; %s is open at the latter\n", r.DeskTotal, r.Quote.Total, r.Quote.Currency, r.Quote.ID)
	default:
		fmt.Fprintf(w, "REFUSED at %s\n", r.DeskTotal)
	}
	if r.Code != "" {
		fmt.Fprintf(w, "  %s: %s\n", r.Code, r.Detail)
	}
	if r.TotalWithoutPromo != nil {
		fmt.Fprintf(w, "  without the code %q it costs %s\n", stay.PromoCode, r.TotalWithoutPromo)
	}
	if r.CurrentTotal != nil {
		fmt.Fprintf(w, "  the newest rates would have given %s\n", r.CurrentTotal)
	}
}
