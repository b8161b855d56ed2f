package httpapi

import (
	"bytes"
	"cmp"
	"compress/gzip"
	"crypto/sha256"
	"encoding/hex"
	"io"
	"net/http"
	"strconv"
	"strings"

	"github.com/ratecard/ratecard/infra/zip"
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

const gzipAbove = 64 << 10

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

func (op Op) writeAnswer(w http.ResponseWriter, r *http.Request, body []byte) int {
	if op.Tagged && hasAlready(w, r, body) {
		w.WriteHeader(http.StatusNotModified)
		return http.StatusNotModified
	}
	if len(body) > gzipAbove && takesGzip(r) {
		w.Header().Set("Content-Encoding", "gzip")
		return write(w, cmp.Or(op.Status, http.StatusOK), "application/json", zip.Pack(body))
	}
	return write(w, cmp.Or(op.Status, http.StatusOK), "application/json", append(body, '\n'))
}

// hasAlready sets an answer's ETag, and reports whether the caller has sent it. It is weak, since the body may be gzipped.
func hasAlready(w http.ResponseWriter, r *http.Request, body []byte) bool {
	sum := sha256.Sum256(body)
	tag, known := `"`+hex.EncodeToString(sum[:16])+`"`, strings.Join(r.Header.Values("If-None-Match"), ",")
	w.Header().Set("ETag", "W/"+tag)
	return known == "*" || strings.Contains(known, tag)
}

func takesGzip(r *http.Request) bool {
	for offer := range strings.SplitSeq(r.Header.Get("Accept-Encoding"), ",") {
		if name, weight, _ := strings.Cut(offer, ";"); strings.TrimSpace(name) == "gzip" {
			q, err := strconv.ParseFloat(strings.TrimPrefix(strings.TrimSpace(weight), "q="), 32)
			return err != nil || q > 0
		}
	}
	return false
}

func write(w http.ResponseWriter, status int, contentType string, body []byte) int {
	h := w.Header()
	h.Set("Content-Type", contentType)
	h.Set("Content-Length", strconv.Itoa(len(body)))
	h.Set("Cache-Control", cmp.Or(h.Get("Cache-Control"), "no-store"))
	h.Set("X-Content-Type-Options", "nosniff")
	w.WriteHeader(status)
	_, _ = w.Write(body) // fails only if the caller has gone
	return status
}
