package table

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"sync"
	"unicode"

	"golang.org/x/text/currency"
	"golang.org/x/text/width"

	"github.com/ratecard/ratecard/shared/money"
)

// symbol names a currency beside a number or in a header: €, R$, zł or USD. It is in upper case.
type symbol string

// symbols holds the currencies that each symbol may stand for.
var symbols = sync.OnceValue(func() map[symbol][]money.Code {
	known := map[symbol][]money.Code{ // those in use that x/text lacks
		"₨": {"INR", "LKR", "MUR", "NPR", "PKR", "SCR"}, "RS": {"INR"}, "﷼": {"IRR", "OMR", "QAR", "SAR", "YER"},
		"؋": {"AFN"}, "₵": {"GHS"}, "֏": {"AMD"}, "₼": {"AZN"}, "円": {"JPY"}, "元": {"CNY", "TWD"}, "Đ": {"VND"},
		"£": {"EGP"}, "C$": {"CAD"}, "AU$": {"AUD"}, "S$": {"SGD"}, "FR": {"CHF"}, "TL": {"TRY"}, "KD": {"KWD"},
	}
	for all := currency.Query(); all.Next(); {
		for _, style := range []currency.Formatter{currency.Symbol, currency.NarrowSymbol} {
			// One letter, as in 5K, is more often no currency.
			if s := symbolOf(fmt.Sprint(style(all.Unit()))); len(s) > 1 || s == "$" {
				known[s] = append(known[s], money.Code(all.Unit().String()))
			}
		}
	}
	return known
})

func symbolOf(text string) symbol { return symbol(strings.ToUpper(strings.Trim(text, ". "))) }

// code returns the symbol if it is an ISO 4217 code.
func (s symbol) code() (code money.Code) {
	if len(s) != 3 || code.UnmarshalText([]byte(s)) != nil {
		return ""
	}
	return code
}

func (s symbol) isSign() bool {
	return s != "" && !strings.ContainsFunc(string(s), func(r rune) bool { return !unicode.Is(unicode.Sc, r) })
}

func (s symbol) known() bool { return s.isSign() || s.code() != "" || symbols()[s] != nil }

func (s symbol) fits(code money.Code) bool {
	return s == "" || s == symbol(code) || slices.Contains(symbols()[s], code)
}

// agrees reports whether two symbols may stand for one currency.
func (s symbol) agrees(other symbol) bool {
	return s == other || other.fits(s.code()) || slices.ContainsFunc(symbols()[s], other.fits)
}

var (
	symbolBefore = regexp.MustCompile(`^(?:\pL{0,3}\p{Sc}|\pL+\.?)`)
	symbolAfter  = regexp.MustCompile(`(?:\pL{0,3}\p{Sc}|\pL+\.?)$`)
	headerWord   = regexp.MustCompile(`\p{Lu}{0,3}\p{Sc}|\p{Lu}?\p{Ll}+|\p{Lu}+|\pL+`)
)

// isBare reports whether a number has nothing before or after it.
func isBare(text string) bool {
	return text == "" || isDigit(rune(text[0])) && isDigit(rune(text[len(text)-1]))
}

// cutSymbol takes a currency off either end of a number. It leaves the cent sign, which changes what a number means.
func cutSymbol(text string) (rest string, s symbol) {
	if text = strings.Trim(text, " "); isBare(text) {
		return text, ""
	}
	before, after := symbolBefore.FindString(text), symbolAfter.FindString(text)
	if s := symbolOf(after); s != "¢" && s.known() {
		return strings.TrimRight(strings.TrimSuffix(text, after), " "), s
	}
	if s := symbolOf(before); s != "¢" && s.known() {
		return strings.TrimLeft(text[len(before):], " "), s
	}
	return text, ""
}

// headerSymbol finds the currency in a header such as "Price (€)", "USD price" or "price_usd", but not in "Price per cup".
func headerSymbol(header string) (rest string, s symbol) {
	header = width.Fold.String(header)
	words := headerWord.FindAllStringIndex(header, -1)
	for i, at := range words {
		word := header[at[0]:at[1]]
		if i > 0 && strings.EqualFold(header[words[i-1][0]:words[i-1][1]], "per") {
			continue
		}
		s := symbolOf(word)
		isCode := s.code() != "" && len(words) > 1 && (word == string(s) || i == len(words)-1)
		if isCode || s.known() && (strings.HasSuffix(header, "("+word+")") || strings.ContainsFunc(word, unicode.IsSymbol)) {
			return header[:at[0]] + header[at[1]:], s
		}
	}
	return header, ""
}

// WithoutCurrency returns a header without the currency that it names, if it names one.
func WithoutCurrency(header string) string {
	rest, _ := headerSymbol(header)
	return rest
}
