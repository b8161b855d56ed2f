package cli

import (
	"cmp"
	"context"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/ratecard/ratecard/functions/internal/cli/interrupt"
	"github.com/ratecard/ratecard/functions/internal/cli/pricelist"
	"github.com/ratecard/ratecard/functions/internal/demo"
	"github.com/ratecard/ratecard/functions/internal/retail/catalog"
	"github.com/ratecard/ratecard/infra/clock"
	"github.com/ratecard/ratecard/infra/function"
	"github.com/ratecard/ratecard/infra/records"
	"github.com/ratecard/ratecard/infra/store/sqlite"
	"github.com/ratecard/ratecard/shared/book"
	"github.com/ratecard/ratecard/shared/document"
	"github.com/ratecard/ratecard/shared/retail"
)

// cartInputs adds to a cart's inputs the facts of its lines, unless they have some. Base prices are not
// in a book, so they come from a price list or the demo, by way of a catalogue that is thrown away.
func (c quoteCommand) cartInputs(ctx context.Context, t Terminal, b book.Book, request, inputs []byte, now time.Time) (_ []byte, err error) {
	r, requestErr := document.Unmarshal[retail.Request](request)
	given, inputsErr := document.ParseJSON(inputs)
	switch err := cmp.Or(requestErr, inputsErr); {
	case err != nil || given.Child("items") != nil && c.Prices == "":
		return inputs, err
	case given.Child("items") != nil:
		return nil, errors.New("give the base prices in --prices or in the items of --inputs, not in both")
	case c.Prices == "" && !c.Demo:
		return nil, errors.New(`a book has no base prices; give --prices FILE, or --inputs '{"items": [{"base_price": 9.99}]}' with an entry for each line`)
	}
	pricer, err := book.CompileWith(b, *b.Retail, retail.Rules.Compile)
	if err != nil {
		return nil, err
	}
	drafts, err := c.basePrices(t, b, r, now)
	if err != nil {
		return nil, err
	}
	var found retail.Inputs
	err = withScratchCatalog(ctx, now, func(shop catalog.Catalog) (err error) {
		if c.Demo {
			err = demo.Stock(ctx, shop.Platform, b)
		}
		for lot := range slices.Chunk(drafts, catalog.MaxDrafts) {
			if err == nil {
				_, err = shop.Set(ctx, pricer, catalog.PriceList{Prices: lot}, "quote")
			}
		}
		lookup := shop.DB.NewLookup()
		facts := shop.Facts(lookup, r)
		err = cmp.Or(err, lookup.Run(ctx))
		found = facts(pricer, now)
		return err
	})
	known, encodeErr := document.From(found)
	if err := cmp.Or(err, encodeErr); err != nil {
		return nil, err
	}
	return document.Patch(known, given).JSON(), nil
}

// basePrices returns what the price list, if there is one, has for a cart's products.
func (c quoteCommand) basePrices(t Terminal, b book.Book, r retail.Request, now time.Time) ([]catalog.Draft, error) {
	if c.Prices == "" {
		return nil, nil
	}
	inCart := map[string]bool{}
	for _, item := range r.Items {
		inCart[item.ProductID] = true
	}
	list, err := importPricesCommand{File: c.Prices}.list(t, func() (pricelist.Seller, error) { return pricelist.NewSeller(b, now) })
	return list.Of(func(productID string) bool { return inCart[productID] }), err
}

func withScratchCatalog(ctx context.Context, now time.Time, use func(catalog.Catalog) error) (err error) {
	defer interrupt.Hold()()
	folder, err := os.MkdirTemp("", "ratecard-quote-")
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(folder)) }()
	db, err := sqlite.Open(ctx, filepath.Join(folder, "catalog.db"))
	if err != nil {
		return err
	}
	p := function.Idle()
	p.Clock = clock.Hold(now)
	p.DB = records.New(db, p.Clock, time.Minute)
	return errors.Join(use(catalog.Catalog{Platform: p, Tenant: demo.Tenant}), db.Close())
}
