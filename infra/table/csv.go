package table

import (
	"bytes"
	"encoding/csv"
	"errors"
	"io"
	"iter"
	"regexp"
	"strings"
)

const delimiters = ",;\t|"

// sepLine is the first line by which a file tells Excel its delimiter.
var sepLine = regexp.MustCompile(`(?i)^"?sep=([^"\r\n])"?[,;\t ]*\r?\n`)

// splitsOf returns a text file split at each delimiter that it may have.
func splitsOf(raw []byte, encoding string) ([]source, error) {
	text, how, err := decode(raw, encoding)
	if err != nil {
		return nil, err
	}
	mendLineEnds(text)
	candidates := delimiters
	if sep := sepLine.FindSubmatch(text); sep != nil {
		candidates = string(sep[1])
		text = text[len(sep[0])-1:] // its line end stays, so that lines keep their numbers
	}
	var sources []source
	s := source{decoding: how, lines: bytes.Count(text, []byte("\n")), bytes: len(text)}
	for _, delimiter := range candidates {
		s.delimiter, s.records = delimiter, csvRecords(text, delimiter)
		sources = append(sources, s)
	}
	return sources, nil
}

// mendLineEnds turns each lone CR outside quotation marks into LF.
func mendLineEnds(text []byte) {
	inQuotes := false
	for i, b := range text {
		switch {
		case b == '"':
			inQuotes = !inQuotes && (i == 0 || strings.IndexByte(delimiters+"\n \"", text[i-1]) >= 0)
		case b == '\r' && !inQuotes && (i+1 == len(text) || text[i+1] != '\n'):
			text[i] = '\n'
		}
	}
}

func csvRecords(text []byte, delimiter rune) iter.Seq2[record, error] {
	return func(yield func(record, error) bool) {
		budget := &io.LimitedReader{R: bytes.NewReader(text)}
		reader := newReader(budget, delimiter)
		var r record
		for {
			budget.N = maxRowBytes
			err := readRecord(reader, text, &r)
			if budget.N == 0 {
				yield(r, failAt(r.line, "starts a row of more than %d MiB; is a quotation mark left open?", maxRowBytes>>20))
				return
			}
			if errors.Is(err, io.EOF) || !yield(r, err) {
				return
			}
		}
	}
}

func newReader(text io.Reader, delimiter rune) *csv.Reader {
	reader := csv.NewReader(text)
	reader.Comma, reader.FieldsPerRecord, reader.ReuseRecord = delimiter, -1, true
	reader.TrimLeadingSpace = delimiter != '\t' // or it would swallow empty cells
	return reader
}

// readRecord reads the next row of a text into r.
func readRecord(reader *csv.Reader, text []byte, r *record) error {
	start := reader.InputOffset()
	fields, err := reader.Read()
	r.cells = r.cells[:0]
	syntax, stray := errors.AsType[*csv.ParseError](err)
	switch {
	case stray && reader.Comma == '\t' && errors.Is(err, csv.ErrBareQuote): // feeds with tabs write 5" nail as it is
		lenient := newReader(bytes.NewReader(text[start:reader.InputOffset()]), reader.Comma)
		r.line, lenient.LazyQuotes = syntax.StartLine, true
		if fields, err = lenient.Read(); err != nil {
			return err
		}
	case stray:
		r.line = syntax.StartLine
		return failAt(r.line, `has a stray or unclosed quotation mark; write 5" nail as "5"" nail"`)
	case err != nil:
		return io.EOF // text in memory has no other way to fail, short of a delimiter that cannot be one
	default:
		r.line, _ = reader.FieldPos(0)
	}
	for _, field := range fields {
		r.cells = append(r.cells, cell{text: field})
	}
	if r.width() > MaxColumns {
		return tooManyColumns(r.line)
	}
	return nil
}
