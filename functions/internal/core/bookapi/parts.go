package bookapi

import (
	"github.com/ratecard/ratecard/functions/internal/core/books"
	"github.com/ratecard/ratecard/shared/document"
	"github.com/ratecard/ratecard/shared/fault"
)

// Upload is a part of a book that is too large for one request.
type Upload struct {
	// Patch is a JSON merge patch (RFC 7396) to the parts before it.
	Patch *document.Node `json:"patch"`
	// Onto is the answer to the part before. Leave it out for the first.
	Onto string `json:"onto,omitempty"`
}

// Validate checks that the patch is one to a book.
func (u Upload) Validate(check fault.Check) {
	if u.Patch == nil || u.Patch.Kind != document.Object {
		check.At("patch").Failf("must be an object")
	}
}

// Stage is the parts of a book so far.
type Stage struct {
	// Staged names them for a day, as the onto of the next part or as a draft.
	Staged string `json:"staged"`
}

// Download is a part of a version's book.
type Download struct {
	books.Version
	// Patch is a JSON merge patch. Applied in turn to an empty object, the parts make the book.
	Patch *document.Node `json:"patch"`
	// NextCursor is absent from the last part.
	NextCursor string `json:"next_cursor,omitempty"`
}
