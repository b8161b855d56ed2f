package kinds

import (
	"github.com/ratecard/ratecard/functions/internal/core/books"
	"github.com/ratecard/ratecard/functions/internal/core/kind"
	"github.com/ratecard/ratecard/functions/internal/fx/fxstore"
	"github.com/ratecard/ratecard/functions/internal/stay/staybook"
	"github.com/ratecard/ratecard/shared/book"
	"github.com/ratecard/ratecard/shared/document"
)

// Vetting returns what a whole book must pass, given [All] the kinds.
func Vetting(all kind.List) books.Vetting {
	return books.Vetting{
		Valid: func(given books.Sparse) (books.Sparse, error) {
			valid, err := book.Decode(given.Content)
			return given.With(valid.Tree()), err
		},
		Guards: append(all.Guards(), fxstore.Guard),
		Schema: document.SchemaOf[book.Book]().At,
		Skip:   staybook.Unmixed,
	}
}
