// Package key compares the words by which rules find what they cover: regions, countries,
// tiers, segments, channels, categories, brands and tax classes. People and other systems type
// these, so letter case and outer spaces do not count. Ids are not keys: they are compared as written.
package key

import (
	"maps"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// Key is a word in the form in which it is compared. Make one with [Of].
type Key struct{ folded string }

// None is the key of a word that is empty, or all spaces.
var None Key

// Of returns the key of a word.
func Of(word string) Key {
	for i := range len(word) {
		if word[i] >= utf8.RuneSelf {
			return Key{fold(word)}
		}
	}
	return Key{strings.ToLower(strings.TrimSpace(word))}
}

// fold goes by way of capitals, which makes one letter of σ and ς, and of i, ı and İ.
func fold(word string) string {
	blank := func(r rune) bool { return unicode.IsSpace(r) || unicode.Is(unicode.Cf, r) }
	word = norm.NFC.String(strings.TrimFunc(word, blank))
	return strings.ReplaceAll(strings.ToLower(strings.ToUpper(word)), "ß", "ss")
}

// String returns the word as it is compared.
func (k Key) String() string { return k.folded }

// Exactly returns a key that equals only that of the same text, for an id that stands among keys.
func Exactly(id string) Key { return Key{id} }

// Same reports whether two words have the same key.
func Same(a, b string) bool { return a == b || Of(a) == Of(b) }

// Set is the keys of a list of words.
type Set []Key

// SetOf returns the keys of some words.
func SetOf(words []string) (set Set) {
	for _, word := range words {
		set = append(set, Of(word))
	}
	return set
}

// Has reports whether a key is in the set.
func (s Set) Has(k Key) bool { return slices.Contains(s, k) }

// Equal reports whether two sets have the same keys, in any order.
func (s Set) Equal(other Set) bool {
	return !slices.ContainsFunc(slices.Concat(s, other), func(k Key) bool { return s.Has(k) != other.Has(k) })
}

// Allows reports whether a set that narrows something lets a key through. An empty one narrows nothing.
func (s Set) Allows(k Key) bool { return len(s) == 0 || s.Has(k) }

// Find returns the name under which a map has a word: the word itself, or else the only one with its key.
func Find[T any](named map[string]T, word string) (name string, found bool) {
	if _, found := named[word]; found {
		return word, true
	}
	wanted := Of(word)
	alike := slices.DeleteFunc(slices.Collect(maps.Keys(named)), func(name string) bool { return Of(name) != wanted })
	if len(alike) != 1 {
		return word, false
	}
	return alike[0], true
}
