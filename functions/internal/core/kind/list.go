package kind

import (
	"slices"

	"github.com/ratecard/ratecard/functions/internal/core/books"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/quote"
)

// List is some kinds.
type List []Kind

// Find returns the kind with a name. Any other name is a fault of the field kind.
func (l List) Find(name quote.Kind) (Kind, error) {
	for _, k := range l {
		if k.About().Name == name {
			return k, nil
		}
	}
	return nil, fault.InvalidRequest.At("kind", "must be one of %v", l.Names())
}

// Names returns the kinds' names, in order.
func (l List) Names() (names []string) {
	for _, k := range l {
		names = append(names, string(k.About().Name))
	}
	return slices.Sorted(slices.Values(names))
}

// Where returns the kinds that meet a condition.
func (l List) Where(keep func(Kind) bool) List {
	return slices.DeleteFunc(slices.Clone(l), func(k Kind) bool { return !keep(k) })
}

// Guards returns those of the kinds' sections.
func (l List) Guards() (guards []books.Guard) {
	for _, k := range l {
		if guard := k.About().Guard; guard != nil {
			guards = append(guards, guard)
		}
	}
	return guards
}

// Refusals returns the codes with which any of the kinds refuses a request.
func (l List) Refusals() (codes []fault.Code) {
	for _, k := range l {
		codes = append(codes, k.About().Refusals...)
	}
	return codes
}
