package exact

import (
	"fmt"
	"math/big"
	"regexp"
	"strings"
	"sync"

	"github.com/ratecard/ratecard/shared/money"
)

// decimal has an exponent short enough to be worked out at once.
var decimal = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d{1,3})?$`) })

// Parse reads a decimal such as "12", "-0.5" or "1.5e3".
func Parse(text string) (Number, error) {
	if d, err := money.Parse(text); err == nil {
		return Of(d), nil
	}
	if len(text) > 2*MaxDigits+2 || !decimal().MatchString(text) {
		return Number{}, fmt.Errorf("%.40q is %w", text, money.ErrSyntax)
	}
	r, _ := new(big.Rat).SetString(text) // it has matched
	if !withinLimit(r) {
		return Number{}, fmt.Errorf("%.40s is %w", text, ErrTooLarge)
	}
	return narrow(r), nil
}

// String writes a decimal. One that has no end is cut short, as in "3.333333…".
func (n Number) String() string {
	const shown = 6
	r := n.Rat()
	repeatsFrom, ends := r.FloatPrec()
	if ends {
		return r.FloatString(repeatsFrom)
	}
	whole, fraction, _ := strings.Cut(r.FloatString(4*MaxDigits), ".")
	zeros := len(fraction) - len(strings.TrimLeft(fraction, "0"))
	return whole + "." + fraction[:zeros+shown] + "…"
}
