package httpapi

import (
	"cmp"
	"io/fs"
	"maps"
	"net/http"
	"path"
	"strings"

	"github.com/ratecard/ratecard/infra/auth"
)

const gzipFilesAbove = 1 << 10

// siteTypes are all text, which Lambda carries as it is. The system's own table
// is not asked, since it differs between machines.
var siteTypes = map[string]string{
	".html": "text/html; charset=utf-8",
	".css":  "text/css; charset=utf-8",
	".js":   "text/javascript; charset=utf-8",
	".txt":  "text/plain; charset=utf-8",
	".svg":  "image/svg+xml",
}

// Site declares a public route that serves a web page's files, with the given headers,
// under a prefix that ends in a slash. It reads nothing until it is asked for a file.
func Site(prefix string, files fs.FS, headers http.Header) Route {
	s := site{prefix, files, headers}
	return Route{Op: Op{Pattern: "GET " + prefix}, serve: s.read, write: s.write}
}

type site struct {
	prefix  string
	files   fs.FS
	headers http.Header
}

func (s site) file(r *http.Request) (name, contentType string) {
	name = cmp.Or(strings.TrimPrefix(r.URL.Path, s.prefix), "index.html")
	return name, siteTypes[path.Ext(name)]
}

func (s site) read(r *http.Request, _ auth.Principal) ([]byte, error) {
	name, contentType := s.file(r)
	body, err := fs.ReadFile(s.files, name)
	if err != nil || contentType == "" {
		return nil, RouteNotFound.Errorf("there is no such file under %s", s.prefix)
	}
	return body, nil
}

// write has browsers ask each time whether a file has changed, so that they never mix two releases.
func (s site) write(w http.ResponseWriter, r *http.Request, body []byte) int {
	h := w.Header()
	maps.Copy(h, s.headers)
	h.Set("Cache-Control", "no-cache")
	h.Set("Vary", "Accept-Encoding")
	_, contentType := s.file(r)
	return Op{Tagged: true}.send(w, r, contentType, body, gzipFilesAbove)
}
