package admin

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"slices"

	"github.com/ratecard/ratecard/functions/internal/core/books"
	"github.com/ratecard/ratecard/functions/internal/fx/fxstore"
	"github.com/ratecard/ratecard/infra/httpapi"
	"github.com/ratecard/ratecard/shared/book"
	"github.com/ratecard/ratecard/shared/document"
	"github.com/ratecard/ratecard/shared/fx"
	"github.com/ratecard/ratecard/shared/stay"
)

// warnings returns those of a valid book, by file and line if it came as files.
func (h handler) warnings(ctx context.Context, content *document.Node, files book.Files) ([]httpapi.FieldProblem, error) {
	var b book.Book
	tables, err := fxstore.Current.Recent(ctx, h.DB)
	if err := cmp.Or(err, json.Unmarshal(content.JSON(), &b)); err != nil {
		return nil, err
	}
	found := b.Warnings(func(pair fx.Pair) bool {
		_, err := fx.Set{Tables: tables.Value}.Snapshot(pair.Base, pair.Quote, h.Now())
		return !errors.Is(err, fx.RateUnavailable)
	})
	return httpapi.NewFieldProblems(files.Locate(found)), nil
}

// changedSections leaves out of a book the pricers' sections that a change does not bear on,
// since it can take seconds to look over a large map.
func changedSections(c *books.Change) *document.Node {
	differs := func(name string) bool {
		return len(document.Diff(c.Before.Content.Child(name), c.Book.Content.Child(name))) > 0
	}
	all, rates := differs(books.StepsSection), differs(books.FXSection)
	return &document.Node{Kind: document.Object, Children: slices.DeleteFunc(slices.Clone(c.Book.Content.Children), func(section *document.Node) bool {
		needed := section.Name == books.StepsSection || section.Name == books.FXSection || rates && section.Name == stay.Section
		return !all && !needed && !differs(section.Name)
	})}
}
