package table

import (
	"iter"
	"strconv"
	"strings"
)

// sheet reads the rows of one sheet.
type sheet struct {
	*workbook
	tags    *tags
	row     record
	column  int // of the last cell, counted from 1
	content content
}

func (w *workbook) records(part string) iter.Seq2[record, error] {
	return func(yield func(record, error) bool) {
		file, err := w.archive.open(part, MaxUnzippedBytes)
		if err == nil {
			defer file.Close()
			s := sheet{workbook: w, tags: newTags(file)}
			err = s.read(func(r record) bool { return yield(r, nil) })
		}
		if err != nil {
			yield(record{}, err)
		}
	}
}

// read goes on to the end of the part, where its checksum is tested.
func (s *sheet) read(yield func(record) bool) error {
	complete := true // a chart's sheet has no data at all
	for t := s.tags; t.next(); {
		switch string(t.name) {
		case "row":
			if t.opens {
				s.startRow()
			}
			if t.closes && !yield(s.row) {
				return nil
			}
		case "c":
			if err := s.addCell(); err != nil {
				return err
			}
		case "sheetData":
			complete = t.closes
		}
	}
	if !complete || s.tags.scanner.Err() != nil {
		return s.tags.err()
	}
	return nil
}

func (s *sheet) startRow() {
	s.row.line = max(s.row.line+1, wholeNumber(s.tags.attribute('r')))
	s.row.cells, s.column = s.row.cells[:0], 0
}

func (s *sheet) addCell() error {
	s.column = max(s.column+1, columnOf(s.tags.attribute('r')))
	c, err := s.readCell()
	switch {
	case err != nil || c.empty():
		return err
	case s.column > MaxColumns:
		return tooManyColumns(s.row.line)
	}
	for len(s.row.cells) < s.column-1 {
		s.row.cells = append(s.row.cells, cell{})
	}
	s.row.cells = append(s.row.cells, c)
	return nil
}

func (s *sheet) readCell() (cell, error) {
	cellType, style := string(s.tags.attribute('t')), wholeNumber(s.tags.attribute('s'))
	if err := s.content.read(s.tags, "c"); err != nil {
		return cell{}, err
	}
	switch raw := s.content.text; {
	case len(raw) == 0 && s.content.formula && (cellType != "str" || !s.content.hasValue):
		return cell{kind: uncomputed}, nil
	case len(raw) == 0:
		return cell{}, nil
	case cellType == "s":
		text, err := s.strings.at(raw)
		return cell{text: text}, err
	case cellType == "b":
		return cell{text: strings.ToUpper(strconv.FormatBool(raw[0] == '1'))}, nil
	case cellType == "" || cellType == "n":
		return s.number(trim(string(raw)), style), nil
	default:
		return cell{text: s.content.String()}, nil
	}
}

// columnOf returns 28 for AB7, and 0 without a reference.
func columnOf(reference []byte) (column int) {
	for _, b := range reference {
		if b < 'A' || b > 'Z' || column > MaxColumns {
			break
		}
		column = column*26 + int(b-'A') + 1
	}
	return column
}

// wholeNumber reads the number of a row or a style, and is 0 without one.
func wholeNumber(text []byte) int {
	if len(text) > 9 {
		return 0
	}
	return max(atoi(string(text)), 0)
}
