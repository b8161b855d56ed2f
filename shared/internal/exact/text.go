package exact

import (
	"fmt"
	"math/big"
	"strings"

	"github.com/ratecard/ratecard/shared/money"
)

// Parse reads a decimal such as "12", "-0.5" or "1.5e3".
func Parse(text string) (Number, error) {
	if d, err := money.Parse(text); err == nil {
		return Of(d), nil
	}
	mantissa, exponent, scaled := strings.Cut(strings.ToLower(text), "e")
	if !isDigits(strings.Replace(unsigned(mantissa), ".", "", 1)) || scaled && !isDigits(unsigned(exponent)) {
		return Number{}, fmt.Errorf("%.40q is %w", text, money.ErrSyntax)
	}
	if len(mantissa) <= 2*MaxDigits+2 && len(unsigned(exponent)) <= 3 { // so that it is worked out at once
		if r, _ := new(big.Rat).SetString(text); withinLimit(r) {
			return narrow(r), nil
		}
	}
	return Number{}, fmt.Errorf("%.40s is %w", text, ErrTooLarge)
}

func unsigned(text string) string {
	if rest, negative := strings.CutPrefix(text, "-"); negative {
		return rest
	}
	return strings.TrimPrefix(text, "+")
}

func isDigits(text string) bool { return text != "" && strings.Trim(text, "0123456789") == "" }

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
