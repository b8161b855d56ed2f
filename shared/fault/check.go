package fault

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/ratecard/ratecard/shared/money"
)

const (
	// MaxID is the length in bytes of the longest id or name.
	MaxID = 256
	// MaxFields is the most fields that one check reports.
	MaxFields = 100
)

// Check gathers everything that is wrong with a document, so that one answer
// can list it all. A Check stands at a place; those made from it with
// [Check.At] and [Check.Index] report into the same list.
type Check struct {
	path Path
	// last, if set, is one more step, kept apart since most checks never need their path.
	last  string
	found *[]Field
}

// NewCheck returns a check that stands at the top of a document.
func NewCheck() Check { return Check{found: new([]Field)} }

// At returns the check of a member.
func (c Check) At(names ...string) Check {
	if len(names) == 1 && names[0] != "" {
		return Check{c.Path(), names[0], c.found}
	}
	return Check{c.Path().Key(names...), "", c.found}
}

// Index returns the check of a list's item.
func (c Check) Index(i int) Check { return Check{c.Path().Index(i), "", c.found} }

// Path returns where the check stands.
func (c Check) Path() Path {
	if c.last == "" {
		return c.path
	}
	return c.path.Key(c.last)
}

// Failf reports the place where the check stands. Saying the same twice counts once.
func (c Check) Failf(format string, args ...any) {
	if len(*c.found) < MaxFields {
		c.Add(Field{Message: fmt.Sprintf(format, args...)})
	}
}

// Add is [Check.Failf] for a field whose path begins where the check stands.
func (c Check) Add(field Field) {
	if len(*c.found) == MaxFields {
		return
	}
	field.Path = c.Path().Key(field.Path...)
	for _, known := range *c.found {
		if known.Message == field.Message && slices.Equal(known.Path, field.Path) {
			return
		}
	}
	*c.found = append(*c.found, field)
}

// Between checks that low ≤ value ≤ high.
func (c Check) Between(value, low, high money.Decimal) {
	if value.Less(low) || high.Less(value) {
		c.Failf("must be from %s to %s, not %s", low, high, value)
	}
}

// Places checks that value has at most so many decimals.
func (c Check) Places(value money.Decimal, places uint8) {
	if !value.Round(places).Equal(value) {
		c.Failf("may have at most %d decimals, not %s", places, value)
	}
}

// Amount checks a sum of money in a price book, before its currency is known.
func (c Check) Amount(value money.Decimal) {
	c.Between(value, money.Int(0), money.Limit())
	c.Places(value, 4)
}

// Percent checks a percentage from low to high.
func (c Check) Percent(value money.Decimal, low, high int64) {
	c.Between(value, money.Int(low), money.Int(high))
	c.Places(value, 4)
}

// Count checks that low ≤ value ≤ high.
func (c Check) Count(value, low, high int) {
	if value < low || value > high {
		c.Failf("must be from %d to %d, not %d", low, high, value)
	}
}

// OneOf checks that exactly one of some fields is given. Its map says which are.
func (c Check) OneOf(given map[string]bool) {
	count := 0
	for _, is := range given {
		if is {
			count++
		}
	}
	if count != 1 {
		c.Failf("needs exactly one of %s", strings.Join(slices.Sorted(maps.Keys(given)), ", "))
	}
}

// OptionalID is [Check.ID] for a field that may be left out.
func (c Check) OptionalID(value string) {
	if value != "" {
		c.ID(value)
	}
}

// ID checks an id or a name: free text on one line, neither blank nor over [MaxID] bytes.
func (c Check) ID(value string) {
	switch {
	case strings.TrimSpace(value) == "":
		c.Failf("must not be empty")
	case len(value) > MaxID:
		c.Failf("must be at most %d bytes long, not %d", MaxID, len(value))
	case !utf8.ValidString(value) || strings.ContainsFunc(value, unicode.IsControl):
		c.Failf("must be UTF-8 text without control characters")
	}
}

// Failed reports whether anything was found, anywhere in the document.
func (c Check) Failed() bool { return len(*c.found) > 0 }

// Found returns what was found, anywhere in the document, for a check that gathers warnings.
func (c Check) Found() []Field { return *c.found }

// Err returns what was found as an [*Error] of the given code, or nil.
func (c Check) Err(code Code) error {
	if !c.Failed() {
		return nil
	}
	return code.Of(*c.found...)
}
