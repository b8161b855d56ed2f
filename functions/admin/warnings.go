package admin

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"slices"

	"github.com/ratecard/ratecard/functions/internal/core/bookfiles"
	"github.com/ratecard/ratecard/functions/internal/core/books"
	"github.com/ratecard/ratecard/functions/internal/core/examples"
	"github.com/ratecard/ratecard/functions/internal/fx/fxstore"
	"github.com/ratecard/ratecard/infra/httpapi"
	"github.com/ratecard/ratecard/shared/book"
	"github.com/ratecard/ratecard/shared/document"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/formula"
	"github.com/ratecard/ratecard/shared/fx"
	"github.com/ratecard/ratecard/shared/stay"
)

// review runs the examples of a change, and returns the warnings of those of its sections that are kept, by file and line if it came as files.
// It refuses a change that breaks an example, unless that is a rollback.
func (h handler) review(ctx context.Context, c *books.Change, kept func(section string) bool, files book.Files) ([]httpapi.FieldProblem, error) {
	caused, inherited, err := examples.Broken(ctx, h.kinds, c)
	if err != nil {
		return nil, err
	}
	if len(caused) > 0 && c.Version.RollbackOf == "" {
		return nil, bookfiles.Codec.Refusal(files, caused[:min(len(caused), fault.MaxFields)])
	}
	b, bookErr := sections(c.Book, kept)
	before, beforeErr := sections(c.Before, kept)
	rates, err := fxstore.Current.Recent(ctx, h.DB)
	if err := cmp.Or(bookErr, beforeErr, err); err != nil {
		return nil, err
	}
	found := b.Warnings(func(pair fx.Pair) bool {
		_, err := fx.Set{Tables: rates.Value}.Snapshot(pair.Base, pair.Quote, h.Now())
		return !errors.Is(err, fx.RateUnavailable)
	})
	return httpapi.NewFieldProblems(bookfiles.Codec.Locate(files, slices.Concat(caused, inherited, b.Since(before), found))), nil
}

// sections returns some of a valid book's.
func sections(whole books.Sparse, kept func(section string) bool) (b book.Book, err error) {
	some := slices.DeleteFunc(slices.Clone(whole.Content.Children), func(section *document.Node) bool { return !kept(section.Name) })
	err = json.Unmarshal((&document.Node{Kind: document.Object, Children: some}).JSON(), &b)
	return b, err
}

func everySection(string) bool { return true }

// changedSections keeps only the pricers' sections that a change bears on, since it can take seconds to look over a large map.
func changedSections(c *books.Change) func(section string) bool {
	changed := map[string]bool{}
	for _, change := range document.Diff(c.Before.Content, c.Book.Content) {
		changed[change.Path[0]] = true
	}
	all, rates := changed[books.StepsSection] || changed[formula.TablesSection], changed[books.FXSection]
	return func(name string) bool {
		needed := name == books.StepsSection || name == books.FXSection || name == formula.TablesSection || rates && name == stay.Section
		return all || needed || changed[name]
	}
}
