package table

import (
	"strconv"
	"strings"
	"time"

	"github.com/ratecard/ratecard/shared/money"
)

// shownDigits is how many significant digits a spreadsheet shows. Those that it
// stores beyond them are the error of its binary arithmetic.
const shownDigits = 15

// cell returns what a stored number stands for in this format.
func (f format) cell(raw string, is1904 bool) cell {
	plain := roundShown(raw)
	if f.date {
		if text, ok := serialDate(plain, f.clock, is1904); ok {
			return cell{text: text}
		}
	}
	switch {
	case f.mask != "" && allDigits(plain):
		return cell{text: fillMask(f.mask, plain), kind: padded}
	case f.exponent:
		return cell{text: plain, kind: scientific}
	default:
		return cell{text: plain, kind: numeric}
	}
}

// roundShown writes a stored number in plain notation, rounded to shownDigits.
// It leaves alone what [money.Parse] would refuse.
func roundShown(raw string) string {
	if len(raw) <= shownDigits && !strings.ContainsAny(raw, "eE") && !strings.HasSuffix(raw, ".0") {
		return raw
	}
	mantissa, power, hasPower := strings.Cut(strings.ToUpper(raw), "E")
	unsigned := strings.TrimPrefix(mantissa, "-")
	whole, fraction, _ := strings.Cut(unsigned, ".")
	exponent, err := int64(0), error(nil)
	if hasPower {
		exponent, err = strconv.ParseInt(power, 10, 16)
	}
	if err != nil || !allDigits(whole+fraction) {
		return raw
	}
	digits, dropped := roundDigits(strings.TrimLeft(whole+fraction, "0"))
	sign := mantissa[:len(mantissa)-len(unsigned)]
	n, err := money.Parse(sign + digits + "e" + strconv.Itoa(int(exponent)+dropped-len(fraction)))
	if err != nil {
		return raw
	}
	return n.Add(money.Decimal{}).String() // a sum prints without trailing zeros
}

// roundDigits keeps shownDigits, ties away from zero, and counts those that it drops.
func roundDigits(digits string) (kept string, dropped int) {
	if len(digits) <= shownDigits {
		return "0" + digits, 0
	}
	n, _ := strconv.ParseUint(digits[:shownDigits+1], 10, 64) // 16 digits always fit
	return strconv.FormatUint((n+5)/10, 10), len(digits) - shownDigits
}

// The days from which the two date systems count.
var (
	epoch1900 = time.Date(1899, time.December, 30, 0, 0, 0, 0, time.UTC)
	epoch1904 = time.Date(1904, time.January, 1, 0, 0, 0, 0, time.UTC)
)

const secondsPerDay = 24 * 60 * 60

// serialDate writes a count of days as a date, with its time to the nearest second
// if it has or shows one. Counts below 61 are times of day or lengths of time.
func serialDate(plain string, showsClock, is1904 bool) (text string, ok bool) {
	days, err := money.Parse(plain)
	if err != nil || days.Less(money.Int(61)) || money.Int(3_000_000).Less(days) {
		return "", false
	}
	seconds, _ := strconv.ParseInt(days.Mul(money.Int(secondsPerDay)).Round(0).String(), 10, 64) // bounded above
	epoch, layout := epoch1900, time.DateOnly
	if is1904 {
		epoch = epoch1904
	}
	if showsClock || seconds%secondsPerDay != 0 {
		layout = time.DateTime
	}
	return time.Unix(epoch.Unix()+seconds, 0).UTC().Format(layout), true
}

// fillMask puts digits in place of a mask's zeros from the right. Any left over go before the first.
func fillMask(mask, digits string) string {
	shown := []byte(mask)
	for i := len(shown) - 1; i >= 0 && digits != ""; i-- {
		if shown[i] == '0' {
			shown[i], digits = digits[len(digits)-1], digits[:len(digits)-1]
		}
	}
	first := strings.IndexByte(mask, '0')
	return string(shown[:first]) + digits + string(shown[first:])
}
