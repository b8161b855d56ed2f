package httpapi

import (
	"bytes"
	"compress/gzip"
	"io"
	"net/http"
	"strings"

	"github.com/ratecard/ratecard/infra/auth"

	"github.com/ratecard/ratecard/shared/fault"
)

// The limits on a request's body. Lambda carries at most 6 MB either way.
const (
	MaxBody     = 1 << 20
	MaxBulkBody = 4 << 20
	// MaxUnzipped bounds a bulk body that was sent gzipped.
	MaxUnzipped = 32 << 20
)

// GzipType is the content type of a gzipped body. API Gateway spoils one that is sent
// as application/json with a Content-Encoding, since it takes that for text.
const GzipType = "application/gzip"

func readBody(r *http.Request, op Op) ([]byte, error) {
	limit := MaxBody
	if op.Bulk {
		limit = MaxBulkBody
	}
	body, err := readAtMost(r.Body, limit)
	encoding := r.Header.Get("Content-Encoding")
	if strings.EqualFold(r.Header.Get("Content-Type"), GzipType) {
		encoding = "gzip"
	}
	switch {
	case err != nil || encoding == "" || encoding == "identity":
		return body, err
	case encoding != "gzip" || !op.Bulk:
		return nil, fault.InvalidRequest.Errorf("this route does not take a body encoded as %.20q", encoding)
	}
	unzipped, err := gzip.NewReader(bytes.NewReader(body))
	if err != nil {
		return nil, fault.InvalidRequest.Errorf("the body is not gzip; if it was when it was sent, send it with Content-Type: %s", GzipType)
	}
	return readAtMost(unzipped, MaxUnzipped)
}

func readAtMost(r io.Reader, limit int) ([]byte, error) {
	body, err := io.ReadAll(io.LimitReader(r, int64(limit)+1))
	if err != nil {
		return nil, fault.InvalidRequest.Errorf("the body could not be read to its end")
	}
	if len(body) > limit {
		return nil, BodyTooLarge.Errorf("the body must be at most %d MiB", limit>>20)
	}
	return body, nil
}

// The limits on the values in a body. Each takes a hundred bytes or more once it is parsed, however short its text.
const (
	maxValues = 150_000
	// maxBookValues is for the bulk routes of those who may change the rules.
	maxBookValues = 4_000_000
)

// checkValues counts what can begin a value, within texts too, since a text may be a file of YAML or GeoJSON.
func checkValues(body []byte, op Op) error {
	limit, count := maxValues, 0
	if op.Bulk && op.Scope == auth.Write {
		limit = maxBookValues
	}
	if len(body) <= limit {
		return nil
	}
	for _, mark := range []string{",", "[", "{", `\n`} {
		count += bytes.Count(body, []byte(mark))
	}
	if count > limit {
		return BodyTooLarge.Errorf("the body must hold at most %d values", limit)
	}
	return nil
}
