package stay

import (
	"strings"
	"unicode"

	"github.com/ratecard/ratecard/shared/internal/key"
)

// ribaWords name interest or usury, and little else, in the languages of the markets that ask for compliant plans.
var ribaWords = key.SetOf([]string{
	"riba", "ribawi", "usury", "interest", // English, Malay and Indonesian
	"ربا", "الربا", "ربوي", "ربوية", "ربوی", // Arabic, Persian, Pashto and Urdu
	"faiz", "faizi", "риба", "рибо", // Turkish, Russian and Tajik
})

var (
	// denialsBefore and denialsAfter stand beside such a word to say that there is none.
	denialsBefore = key.SetOf([]string{"no", "non", "zero", "without", "tanpa", "bebas", "بدون", "بلا", "غير", "без"})
	denialsAfter  = key.SetOf([]string{"free"})
	// sights are the things "of interest" that have nothing to do with money.
	sights = key.SetOf([]string{"point", "points", "place", "places", "site", "sites", "area", "areas"})
)

// speaksOfRiba reports whether a text names interest, as "Interest on late payment" does and "Points of interest tour" does not.
func speaksOfRiba(text string) bool {
	words := wordsOf(text)
	at := func(i int) key.Key {
		if i < 0 || i >= len(words) {
			return key.None
		}
		return words[i]
	}
	for i, word := range words {
		sightseeing := word == key.Of("interest") && (at(i-1) == key.Of("special") || at(i-1) == key.Of("of") && sights.Has(at(i-2)))
		if ribaWords.Has(word) && !sightseeing && !denialsBefore.Has(at(i-1)) && !denialsAfter.Has(at(i+1)) {
			return true
		}
	}
	return false
}

// wordsOf leaves out the marks that Arabic may be written with or without.
func wordsOf(text string) key.Set {
	const tatweel = '\u0640'
	bare := strings.Map(func(r rune) rune {
		if unicode.Is(unicode.Mn, r) || r == tatweel {
			return -1
		}
		return r
	}, text)
	return key.SetOf(strings.FieldsFunc(bare, func(r rune) bool { return !unicode.IsLetter(r) }))
}
