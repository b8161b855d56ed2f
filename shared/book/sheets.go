package book

import (
	"cmp"
	"encoding/base64"
	"errors"
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/ratecard/ratecard/shared/document"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/formula"
)

// A table's file stands in the document at tables.NAME.csv, as plain CSV.

// Sheets reads and writes the spreadsheets of a book's tables.
type Sheets interface {
	// Read fails with a [*fault.Error] that names the file and its lines.
	Read(TableFile) (Sheet, error)
	// Write turns a [formula.Table.CSV] into a file that is safe to open in a spreadsheet.
	Write(csv string) string
}

// TableFile is a CSV or xlsx file, with what its table says of it.
type TableFile struct {
	// Name is its path in the book's folder.
	Name    string                  `json:"file"`
	Content string                  `json:"-"`
	Keys    []formula.Key           `json:"keys"`
	Types   map[string]formula.Type `json:"types,omitempty"`
	// These settle what the file leaves open. An empty one is detected.
	Decimal  string `json:"decimal,omitempty"`
	Dates    string `json:"dates,omitempty"`
	Encoding string `json:"encoding,omitempty"`
	Sheet    string `json:"sheet,omitempty"`
}

// fileFields are those of a [TableFile] that a [formula.Table] does not have.
var fileFields = []string{"file", "decimal", "dates", "encoding", "sheet"}

// Sheet is a table's file as it was read.
type Sheet struct {
	// CSV is as [formula.Table] has it, and Lines has the line of each of its rows in the file.
	CSV   string
	Lines []int
	// Notices tell of what was passed over.
	Notices []string
}

type sheetSource struct {
	name string
	Sheet
}

func isSheet(name string) bool {
	return slices.Contains([]string{".csv", ".tsv", ".xlsx"}, strings.ToLower(path.Ext(name)))
}

func cleanName(name string) string { return path.Clean(strings.ReplaceAll(name, `\`, "/")) }

func tablesOf(root *document.Node) []*document.Node {
	return cmp.Or(root.Child(formula.TablesSection), new(document.Node)).Children
}

// namedSheets lists the files that the tables name, as far as the YAML can be read.
func (f Files) namedSheets() (names []string) {
	root, _ := parseYAML(f) // parsing reports it
	for _, table := range tablesOf(root) {
		if file := table.Child("file"); file != nil {
			names = append(names, cleanName(file.Text))
		}
	}
	return names
}

// attachSheets puts the rows of each table's file in its place.
func (s *source) attachSheets(sheets Sheets) error {
	total := 0
	for _, table := range tablesOf(s.root) {
		if table.Child("file") == nil {
			continue
		}
		file, err := s.tableFile(table)
		if err != nil {
			return err
		}
		if sheets == nil {
			return failAt(table.File, table.Line, "this program cannot read %s; give the table rows, or csv", file.Name)
		}
		if total += len(file.Content); total > MaxFileSize {
			return failAt(table.File, table.Line, "the files of the book's tables are over %d MiB together", MaxFileSize>>20)
		}
		read, err := sheets.Read(file)
		if failure, ok := errors.AsType[*fault.Error](err); ok && len(failure.Fields) > 0 {
			return fault.InvalidBook.Of(failure.Fields...)
		} else if err != nil {
			return failAt(table.File, table.Line, "%v", err)
		}
		s.sheets[table.Name] = sheetSource{file.Name, read}
		for _, notice := range read.Notices {
			s.notices = append(s.notices, fault.Field{File: file.Name, Path: fault.Path{formula.TablesSection, table.Name}, Message: notice})
		}
		table.Children = append(slices.DeleteFunc(table.Children, func(n *document.Node) bool { return slices.Contains(fileFields, n.Name) }),
			&document.Node{Kind: document.String, Name: "csv", Text: read.CSV, File: file.Name})
	}
	return nil
}

func (s *source) tableFile(table *document.Node) (TableFile, error) {
	check := fault.NewCheck().At(formula.TablesSection, table.Name)
	if table.Child("rows") != nil || table.Child("csv") != nil {
		check.Failf("has a file, and so cannot have rows or csv too")
	}
	file := document.Decode[TableFile](table, check)
	file.Name = cleanName(file.Name)
	content, exists := s.files[file.Name]
	if !check.Failed() && (!exists || !isSheet(file.Name)) {
		check.At("file").Failf("the book's folder has no .csv, .tsv or .xlsx file %.100q; the path begins at the top of that folder", file.Name)
	}
	if raw, err := base64.StdEncoding.DecodeString(content); err == nil && strings.HasPrefix(content, "UEsD") { // as a zip file begins
		content = string(raw)
	}
	file.Content = content
	return file, s.locateError(check.Err(fault.InvalidBook))
}

// fileOut moves a table's csv out of the YAML and into a file, if that reads back the same.
func (c Codec) fileOut(e editor, files Files, name string, table formula.Table, file string) {
	if c.Sheets == nil || table.CSV == "" {
		return
	}
	const point = "point"
	written := TableFile{Name: file, Content: c.Sheets.Write(table.CSV), Keys: table.Keys, Types: table.Types, Decimal: point}
	if again, err := c.Sheets.Read(written); err != nil || again.CSV != table.CSV {
		return
	}
	at := fault.Path{formula.TablesSection, name}
	files[file] = written.Content
	e.apply(document.Change{Path: at.Key("file"), To: &document.Node{Kind: document.String, Text: file}})
	e.apply(document.Change{Path: at.Key("decimal"), To: &document.Node{Kind: document.String, Text: point}})
	e.apply(document.Change{Path: at.Key("csv")})
}

// freeName returns one for a table's file that no other file has.
func (f Files) freeName(table string) string {
	name := "tables/" + table + ".csv"
	for n := 2; f[name] != ""; n++ {
		name = fmt.Sprintf("tables/%s.%d.csv", table, n)
	}
	return name
}

// editSheets gives a file to each table whose csv some changes have set. A CSV file is written over
// if all of it was this table's. A workbook never is, and no file is taken away.
func (c Codec) editSheets(e editor, files Files, s *source, before Book, changes []document.Change) {
	root := Book{Tables: before.Tables}.Tree()
	for _, change := range changes {
		if change.Path[0] == formula.TablesSection && !slices.Contains(change.Path[min(2, len(change.Path)):], "rows") && (len(change.Path) < 4 || change.Path[2] == "types") {
			put(root, change.Path, change.To)
		}
	}
	for _, node := range tablesOf(root) {
		table, was := document.Decode[formula.Table](node, fault.NewCheck()), s.sheets[node.Name]
		if table.CSV == before.Tables[node.Name].CSV {
			continue
		}
		for _, field := range fileFields {
			e.apply(document.Change{Path: fault.Path{formula.TablesSection, node.Name, field}})
		}
		users := 0
		for _, other := range s.sheets {
			if other.name == was.name {
				users++
			}
		}
		file := was.name
		if users != 1 || was.Notices != nil || !strings.EqualFold(path.Ext(file), ".csv") {
			file = files.freeName(node.Name)
		}
		c.fileOut(e, files, node.Name, table, file)
	}
}
