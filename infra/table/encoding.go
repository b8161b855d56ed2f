package table

import (
	"bytes"
	"regexp"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/transform"
)

var byteOrderMarks = []struct {
	mark     string
	encoding encoding.Encoding
}{
	{"\xef\xbb\xbf", unicode.UTF8},
	{"\xff\xfe\x00\x00", utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)},
	{"\x00\x00\xfe\xff", utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)},
	{"\xff\xfe", unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)},
	{"\xfe\xff", unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)},
}

// decoding says how far the letters of a file can be trusted.
type decoding uint8

const (
	exact     decoding = iota // no byte was replaced, so a U+FFFD was written as one
	converted                 // a U+FFFD may stand for bytes that did not fit
	assumed                   // and the text was taken for Windows-1252 only because it is not Unicode
)

// decode turns a file into UTF-8 by its byte-order mark, the name given or its
// looks, in that order. Bytes that do not fit are left for misread to find.
func decode(raw []byte, name string) (text []byte, how decoding, err error) {
	from, how := declaredEncoding(raw, name), converted
	if from == nil {
		if from = detectEncoding(raw); from == charmap.Windows1252 {
			how = assumed
		}
	}
	if from == unicode.UTF8 {
		return bytes.TrimLeft(raw, "\ufeff"), exact, nil
	}
	text, err = readAll(transform.NewReader(bytes.NewReader(raw), from.NewDecoder()), int64(len(raw)))
	return bytes.TrimLeft(text, "\ufeff"), how, err
}

func declaredEncoding(raw []byte, name string) encoding.Encoding {
	for _, known := range byteOrderMarks {
		if bytes.HasPrefix(raw, []byte(known.mark)) {
			return known.encoding
		}
	}
	named, _ := htmlindex.Get(name) // nil without a name; Options.check refuses a wrong one
	return named
}

// detectEncoding knows UTF-16 by the zero byte of each ASCII character.
func detectEncoding(raw []byte) encoding.Encoding {
	head := raw[:min(len(raw), 4096)]
	var zeros [2]int
	for i, b := range head {
		if b == 0 {
			zeros[i%2]++
		}
	}
	switch {
	case zeros[0] > max(zeros[1], len(head)/16):
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	case zeros[1] > len(head)/16:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case utf8.Valid(raw) || mostlyUTF8(raw):
		return unicode.UTF8
	default:
		return charmap.Windows1252
	}
}

// mostlyUTF8 tells UTF-8 with stray bytes from a code page.
func mostlyUTF8(raw []byte) bool {
	balance := 0
	for _, r := range string(raw) {
		if r == utf8.RuneError {
			balance--
		} else if r >= utf8.RuneSelf {
			balance++
		}
	}
	return balance >= 0
}

// foreign matches what other encodings look like when read as Windows-1252: a
// run of accented letters, a sign inside a word, a UTF-8 pair or an unassigned byte.
var foreign = regexp.MustCompile(`[À-ÿ]{3}|[¡-¿ƒ†‡ˆ‰]{3}|\pL[£¥¯±³¹¼¾¿ƒ]\pL|[ÂÃ][¡-¿]|â€|[\x{80}-\x{9f}]`)

// misread reports whether a cell shows that the file was decoded wrongly.
func misread(text string, how decoding) bool {
	unusual, last := 0, rune(0)
	for _, r := range text {
		if r == 0 || r == utf8.RuneError && how != exact {
			return true
		}
		if r >= utf8.RuneSelf {
			unusual, last = unusual+1, r
		}
	}
	atMostOneAccent := unusual == 0 || unusual == 1 && 'À' <= last && last <= 'ÿ'
	return unusual > 0 && !utf8.ValidString(text) || how == assumed && !atMostOneAccent && foreign.MatchString(text)
}
