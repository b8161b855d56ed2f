package freight

import (
	"maps"
	"slices"
	"strings"

	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/money"
)

var zero, one, hundred = money.Int(0), money.Int(1), money.Int(100)

// figure is a number and the place in the book that sets it, or would.
type figure struct {
	value money.Decimal
	rule  string
}

// span is the range of one sort of figure. All have at most 4 decimals.
type span struct{ low, high money.Decimal }

var (
	amounts    = span{zero, money.Limit()}
	factors    = span{money.MustParse("0.1"), money.Int(5)}
	caps       = span{one, money.Int(5)}
	scales     = span{zero, money.Int(5)}
	shares     = span{zero, one}
	percents   = span{zero, hundred}
	kilometres = span{zero, money.Int(MaxDistanceM / 1000)}
)

// of validates a figure.
func (s span) of(value money.Decimal, at fault.Check) figure {
	at.Between(value, s.low, s.high)
	at.Places(value, 4)
	return figure{value, at.Path().String()}
}

// or validates a figure that may be left out.
func (s span) or(usual string, set *money.Decimal, at fault.Check) figure {
	if set == nil {
		return figure{money.MustParse(usual), at.Path().String()}
	}
	return s.of(*set, at)
}

func lookUp[K comparable](m map[K]money.Decimal, key K) *money.Decimal {
	if value, set := m[key]; set {
		return &value
	}
	return nil
}

// among returns the position of a name in a fixed list. It reports one that is not there, and returns 0.
func among[K ~string](names []K, name K, at fault.Check) int {
	i := slices.Index(names, name)
	if i < 0 {
		texts := make([]string, len(names))
		for i, known := range names {
			texts[i] = string(known)
		}
		at.Failf("must be one of %s, not %.40q", strings.Join(texts, ", "), name)
	}
	return max(i, 0)
}

func keysAmong[K ~string, V any](names []K, m map[K]V, at fault.Check) {
	for _, name := range slices.Sorted(maps.Keys(m)) {
		among(names, name, at.At(string(name)))
	}
}
