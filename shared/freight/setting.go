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

// bounds is the range of one sort of figure. All have at most 4 decimals.
type bounds struct{ low, high money.Decimal }

var (
	amounts    = bounds{zero, money.Limit()}
	factors    = bounds{money.MustParse("0.1"), money.Int(5)}
	caps       = bounds{one, money.Int(5)}
	scales     = bounds{zero, money.Int(5)}
	shares     = bounds{zero, one}
	percents   = bounds{zero, hundred}
	kilometres = bounds{zero, money.Int(MaxDistanceM / 1000)}
)

// of validates a figure.
func (b bounds) of(value money.Decimal, at fault.Check) figure {
	at.Between(value, b.low, b.high)
	at.Places(value, 4)
	return figure{value, at.Path().String()}
}

// or validates a figure that may be left out.
func (b bounds) or(usual string, set *money.Decimal, at fault.Check) figure {
	if set == nil {
		return figure{money.MustParse(usual), at.Path().String()}
	}
	return b.of(*set, at)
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
