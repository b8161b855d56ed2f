package formula

import (
	"iter"

	"github.com/ratecard/ratecard/shared/fault"
)

// speller suggests near names, until it has compared so many letters that no one can be reading them all.
type speller struct{ compared int }

// suggest is [fault.Suggest], or nothing.
func (s *speller) suggest(typed string, known iter.Seq[string]) string {
	const mostCompared, perName = 10_000_000, 100
	if s.compared > mostCompared {
		return ""
	}
	for name := range known {
		s.compared += perName + len(typed)*len(name)
	}
	return fault.Suggest(typed, known)
}
