package book

import (
	"io"
	"io/fs"
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/ratecard/ratecard/shared/document"
	"github.com/ratecard/ratecard/shared/fault"
)

// MaxFileSize is the size in bytes of the largest file of a book.
const MaxFileSize = 64 << 20

// Files holds a book's YAML, GeoJSON and spreadsheets by file name. The files are parts of one
// document, split up however their editors like. An xlsx file may be given in base64.
type Files map[string]string

// ReadFiles gathers the .yaml, .yml and .geojson files of a folder and the folders
// inside it, leaving out names that begin with a dot, and the spreadsheets that its tables name.
func ReadFiles(folder fs.FS) (Files, error) {
	files, sheets := Files{}, map[string]bool{}
	err := fs.WalkDir(folder, ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || name == "." {
			return err
		}
		hidden, extension := strings.HasPrefix(entry.Name(), "."), strings.ToLower(path.Ext(name))
		switch {
		case hidden && entry.IsDir():
			return fs.SkipDir
		case !hidden && !entry.IsDir() && (extension == ".yaml" || extension == ".yml" || isGeoJSON(name)):
			files[name], err = readFile(folder, name)
		case !hidden && !entry.IsDir() && isSheet(name):
			sheets[name] = true
		}
		return err
	})
	if err != nil || len(sheets) == 0 {
		return files, err
	}
	for _, name := range files.namedSheets() {
		if sheets[name] && err == nil {
			files[name], err = readFile(folder, name)
		}
	}
	return files, err
}

func readFile(folder fs.FS, name string) (string, error) {
	file, err := folder.Open(name)
	if err != nil {
		return "", err
	}
	defer file.Close()
	text, err := io.ReadAll(io.LimitReader(file, MaxFileSize+1))
	if len(text) > MaxFileSize {
		return "", failAt(name, 0, "is over %d MiB; split it", MaxFileSize>>20)
	}
	return string(text), err
}

// Read is [ReadFiles] and then [Parse].
func Read(folder fs.FS) (Book, error) {
	files, err := ReadFiles(folder)
	if err != nil {
		return Book{}, err
	}
	return Parse(files)
}

// Codec turns files into a book and back. The zero Codec has no spreadsheets, so it refuses a table with a file.
type Codec struct{ Sheets Sheets }

// Parse is [Codec.Parse] for files without spreadsheets.
func Parse(files Files) (Book, error) { return Codec{}.Parse(files) }

// Parse reads and validates a book as [Decode] does, naming the file and line
// of each thing that is wrong, and the column too in a formula.
func (c Codec) Parse(files Files) (Book, error) {
	s, err := c.read(files)
	if err != nil {
		return Book{}, err
	}
	b, err := Decode(s.root)
	return b, s.locateError(err)
}

func (c Codec) read(files Files) (*source, error) {
	root, err := parseYAML(files)
	if err != nil {
		return nil, err
	}
	s := &source{root: root, files: files, sheets: map[string]sheetSource{}}
	if err := attachMaps(root, files); err != nil {
		return nil, err
	}
	return s, s.attachSheets(c.Sheets)
}

func parseYAML(files Files) (*document.Node, error) {
	root, c := &document.Node{Kind: document.Object}, &converter{doubts: map[*document.Node]string{}}
	for _, name := range files.names(isYAML) {
		parts, err := c.parseFile(name, files[name])
		if err != nil {
			return nil, err
		}
		for _, part := range parts {
			if err := merge(root, part, nil); err != nil {
				return nil, err
			}
		}
	}
	if len(root.Children) == 0 {
		return nil, fault.InvalidBook.Errorf("the book is empty: no .yaml file sets anything")
	}
	return root, c.refuseCutFormulas(root)
}

// HasYAML reports whether there is any file but GeoJSON and spreadsheets.
func (f Files) HasYAML() bool { return len(f.names(isYAML)) > 0 }

func isYAML(name string) bool { return !isGeoJSON(name) && !isSheet(name) }

func (f Files) names(wanted func(string) bool) []string {
	return slices.DeleteFunc(slices.Sorted(maps.Keys(f)), func(name string) bool { return !wanted(name) })
}

// merge adds the members of part to whole. Objects may be spread over files,
// but no value may be set in two places.
func merge(whole, part *document.Node, at fault.Path) error {
	known := whole.Members()
	for _, member := range part.Children {
		switch first := known[member.Name]; {
		case first == nil:
			whole.Children = append(whole.Children, member)
		case member.Kind == document.Null:
		case first.Kind == document.Null:
			*first = *member
		case first.Kind == document.Object && member.Kind == document.Object:
			if err := merge(first, member, at.Key(member.Name)); err != nil {
				return err
			}
		default:
			return failAt(member.File, member.Line, "%s is already set at %s:%d", at.Key(member.Name), first.File, first.Line)
		}
	}
	return nil
}
