package bookapi

import (
	"slices"

	"github.com/ratecard/ratecard/functions/internal/core/books"
	"github.com/ratecard/ratecard/shared/book"
	"github.com/ratecard/ratecard/shared/document"
)

// Folder is a version with its content as YAML and GeoJSON, by file name.
type Folder struct {
	books.Version
	Files book.Files `json:"files"`
}

// Difference is a version beside another.
type Difference struct {
	books.Version
	// From is the other version. It is absent where the first is compared with nothing.
	From    string   `json:"from,omitempty"`
	Changes []Change `json:"changes"`
}

// Merge asks to bring into some files what has been published since they were begun.
type Merge struct {
	Files book.Files `json:"files"`
	// BaseVersion is the version that the files were made from. Leave it out for files begun from nothing.
	BaseVersion string `json:"base_version,omitempty"`
}

// Merged is a draft that has been brought up to the version in force.
type Merged struct {
	// BaseVersion is the version in force.
	BaseVersion string     `json:"base_version"`
	Files       book.Files `json:"files"`
	// Clashes are the published changes that were left out, since the files change the same values.
	Clashes []Change `json:"clashes"`
}

// Incoming lists the changes from base to theirs that mine has yet to make,
// apart from those that clash with its own.
func Incoming(base, mine, theirs book.Book) (incoming, clashing []document.Change) {
	own := book.Diff(base, mine)
	for _, change := range book.Diff(base, theirs) {
		switch {
		case slices.ContainsFunc(own, change.Same):
		case slices.ContainsFunc(own, change.Overlaps):
			clashing = append(clashing, change)
		default:
			incoming = append(incoming, change)
		}
	}
	return incoming, clashing
}

// NewChanges gives changes the form that the API has them in.
func NewChanges(changes []document.Change) []Change {
	list := make([]Change, len(changes))
	for i, change := range changes {
		change = change.Short()
		list[i] = Change{Path: change.Path.String(), From: change.From, To: change.To}
	}
	return list
}
