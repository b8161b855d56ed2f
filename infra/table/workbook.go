package table

import (
	"slices"
	"strings"
)

// workbook holds what the sheets of an xlsx file refer to.
//
// The file is read here rather than by excelize, whose row iterator gives neither
// a cell's type nor its format, and whose other ways in hold a whole sheet as a tree.
type workbook struct {
	archive archive
	strings sharedStrings
	formats []format
	is1904  bool
}

// workbookIndex is the part that lists the sheets.
type workbookIndex struct {
	Properties struct {
		Date1904 bool `xml:"date1904,attr"`
	} `xml:"workbookPr"`
	Sheets []sheetEntry `xml:"sheets>sheet"`
}

type sheetEntry struct {
	Name  string `xml:"name,attr"`
	State string `xml:"state,attr"`
	Link  string `xml:"id,attr"`
}

func (s sheetEntry) visible() bool { return s.State == "" || s.State == "visible" }

const maxSheets = 256

// sheetsOf returns the sheet of the given name or, without one, every sheet.
func sheetsOf(raw []byte, name string) ([]source, error) {
	a, err := openArchive(raw)
	if err != nil {
		return nil, err
	}
	index, links, err := a.index()
	if err != nil {
		return nil, err
	}
	sheets, err := chooseSheets(index.Sheets, name)
	if err != nil {
		return nil, err
	}
	w := &workbook{archive: a, is1904: index.Properties.Date1904}
	if w.formats, err = readFormats(a, links.ofType("styles")); err != nil {
		return nil, err
	}
	if err := w.strings.read(a, links.ofType("sharedStrings")); err != nil {
		return nil, err
	}
	return w.sources(sheets, links, name != "")
}

// sources refuses sheets that share a part, or the unzipped size would not bound the work.
func (w *workbook) sources(sheets []sheetEntry, l links, chosen bool) (sources []source, err error) {
	taken := make(map[string]bool)
	for _, sheet := range sheets {
		part := strings.ToLower(l.withID(sheet.Link))
		if taken[part] {
			return nil, damaged("two sheets share the part %s", quoted(part))
		}
		taken[part] = true
		sources = append(sources, source{sheet: sheet.Name, hidden: !chosen && !sheet.visible(), formats: w.formats, records: w.records(part)})
	}
	return sources, nil
}

// index returns the list of sheets, and the links from it to the other parts.
func (a archive) index() (index workbookIndex, l links, err error) {
	if l, err = a.links(""); err != nil {
		return index, nil, err
	}
	part := l.ofType("officeDocument")
	if err = a.unmarshal(part, &index); err != nil {
		return index, nil, err
	}
	l, err = a.links(part)
	return index, l, err
}

func chooseSheets(all []sheetEntry, name string) ([]sheetEntry, error) {
	if len(all) > maxSheets {
		return nil, failAt(0, "has more than %d sheets", maxSheets)
	}
	if name == "" && !slices.ContainsFunc(all, sheetEntry.visible) {
		return nil, damaged("it has no visible sheet")
	}
	chosen := slices.DeleteFunc(slices.Clone(all), func(s sheetEntry) bool { return name != "" && !strings.EqualFold(trim(s.Name), trim(name)) })
	if len(chosen) > 0 {
		return chosen, nil
	}
	names := make([]string, len(all))
	for i, sheet := range all {
		names[i] = quoted(sheet.Name)
	}
	return nil, failAt(0, "has no sheet %q; --sheet may be %s", name, strings.Join(names, ", "))
}
