// Package gallery holds complete price books for different trades, to read and to start from.
package gallery

import (
	"embed"
	"fmt"
	"io/fs"
	"slices"
	"strings"

	"github.com/ratecard/ratecard/shared/book"
)

//go:embed books
var books embed.FS

// Names lists the books, in order.
func Names() (names []string) {
	folders, _ := books.ReadDir("books") // it is embedded
	for _, folder := range folders {
		names = append(names, folder.Name())
	}
	return names
}

// Files returns those of one book.
func Files(name string) (book.Files, error) {
	if !slices.Contains(Names(), name) {
		return nil, fmt.Errorf("there is no example %q; choose from %s", name, strings.Join(Names(), ", "))
	}
	folder, err := fs.Sub(books, "books/"+name)
	if err != nil {
		return nil, err
	}
	return book.ReadFiles(folder)
}
