// Package bookapi holds the bodies of the price book's routes, for the function
// that serves them and the commands that call them.
package bookapi

import (
	"time"

	"github.com/ratecard/ratecard/functions/internal/core/books"
	"github.com/ratecard/ratecard/infra/httpapi"
	"github.com/ratecard/ratecard/shared/book"
	"github.com/ratecard/ratecard/shared/document"
	"github.com/ratecard/ratecard/shared/fault"
)

const maxMessage = 1000

// Edition is a version with its content.
type Edition struct {
	books.Version
	Book book.Book `json:"book"`
}

// Draft is a book to be checked or published, given in exactly one of four ways.
type Draft struct {
	// Book is the whole book, in the shape of the schema Book.
	Book *document.Node `json:"book,omitempty"`
	// Files is the whole book as YAML, by file name. Errors then name file and line.
	Files book.Files `json:"files,omitzero"`
	// Patch is a JSON merge patch (RFC 7396) to the newest version.
	Patch *document.Node `json:"patch,omitempty"`
	// Staged is the whole book as it was sent in parts: the answer to the last.
	Staged string `json:"staged,omitempty"`
}

// Validate checks that the draft is given one way.
func (d Draft) Validate(check fault.Check) {
	ways := 0
	for _, given := range []bool{d.Book != nil, d.Files != nil, d.Patch != nil, d.Staged != ""} {
		if given {
			ways++
		}
	}
	if ways != 1 {
		check.At("book").Failf("give exactly one of book, files, patch and staged")
	}
}

// Publication asks for a new version.
type Publication struct {
	Draft
	// BaseVersion is the version that the draft was made from. If another has come
	// since, nothing is published. Only a patch, or the first version, can do without it.
	// A scheduled book may name the waiting version that it follows, and then undoes that where they differ.
	BaseVersion string `json:"base_version,omitempty"`
	// Force publishes whatever has come since.
	Force   bool   `json:"force,omitempty"`
	Message string `json:"message,omitempty"`
	// EffectiveAt schedules the version to take effect later.
	EffectiveAt time.Time `json:"effective_at,omitzero"`
}

// Validate checks the draft and the message.
func (p Publication) Validate(check fault.Check) {
	p.Draft.Validate(check)
	validateMessage(p.Message, check)
}

// Rollback asks for an earlier version's content again.
type Rollback struct {
	// Version is the one to bring back.
	Version string `json:"version"`
	// BaseVersion, if set, must still be the newest.
	BaseVersion string `json:"base_version,omitempty"`
	Message     string `json:"message,omitempty"`
}

// Validate checks the message.
func (r Rollback) Validate(check fault.Check) { validateMessage(r.Message, check) }

func validateMessage(message string, check fault.Check) {
	if len(message) > maxMessage {
		check.At("message").Failf("must be at most %d bytes long", maxMessage)
	}
}

// Published is a version that has just been published.
type Published struct {
	books.Version
	// Warnings are those of the sections that it changes.
	Warnings []httpapi.FieldProblem `json:"warnings,omitzero"`
	// NotRestored has, of a rollback, the paths of the plans that have been published since.
	// They are archived, rather than made drafts again or dropped.
	NotRestored []string `json:"not_restored,omitempty"`
}

// Schedule is what is in force, now and later.
type Schedule struct {
	// InForce is absent before the first version.
	InForce string `json:"in_force,omitempty"`
	// Waiting has the versions that have yet to take effect, in the order in which they will.
	Waiting []books.Traced `json:"waiting"`
}

// Comparison is a valid draft beside the newest version.
type Comparison struct {
	// BaseVersion is the newest version. It is absent before the first.
	BaseVersion string   `json:"base_version,omitempty"`
	Changes     []Change `json:"changes"`
	// Warnings tell of what the draft allows, but its author is unlikely to mean. They stop nothing.
	Warnings []httpapi.FieldProblem `json:"warnings"`
}

// Change is one difference between two books.
type Change struct {
	Path string `json:"path"`
	// From is absent for something added.
	From *document.Node `json:"from,omitempty"`
	// To is absent for something removed.
	To *document.Node `json:"to,omitempty"`
}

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
