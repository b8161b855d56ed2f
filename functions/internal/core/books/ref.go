package books

import "github.com/ratecard/ratecard/shared/document"

// Ref names a book to price with: one of a tenant's versions, or a book that has not been published.
type Ref struct {
	Tenant string
	// Version is empty, or [Latest], for the one in force.
	Version string

	unpublished *Part
}

// InMemory returns a book that no store holds.
func InMemory(content *document.Node) Ref { return origin{}.reader().empty().With(content).Ref() }

// Ref returns the book, with what was left unread of it, without storing it.
func (s Sparse) Ref() Ref {
	from := s.Left.origin
	from.unsaved = nodeSet{}
	top := from.unsaved.addObject(s.Content, s.Left.gaps)
	return Ref{Tenant: from.tenant, unpublished: &Part{reader{origin: from}, link{Node: top}}}
}

// IsPublished reports whether the book is one of the tenant's versions.
func (r Ref) IsPublished() bool { return r.unpublished == nil }
