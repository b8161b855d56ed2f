package httpapi

import (
	"cmp"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"net/http"
	"strconv"
	"strings"
	"time"

	"github.com/ratecard/ratecard/infra/telemetry"
	"github.com/ratecard/ratecard/infra/zip"
)

// Data is the usual envelope of an answer.
type Data[T any] struct {
	Data     T              `json:"data"`
	Warnings []FieldProblem `json:"warnings,omitempty"`
}

// Stamped is the envelope of a route that has an [Op.Stamp].
type Stamped[T any] struct {
	// Success is always true: a failure is a problem, as on every route.
	Success  bool           `json:"success"`
	Data     T              `json:"data"`
	Meta     Meta           `json:"meta"`
	Warnings []FieldProblem `json:"warnings,omitempty"`
}

// Meta tells of the request.
type Meta struct {
	RequestID      string    `json:"requestId"`
	Timestamp      time.Time `json:"timestamp"`
	ProcessingTime string    `json:"processingTime"`
	// NextCursor is set on every page of a list but the last.
	NextCursor string `json:"nextCursor,omitempty"`
}

// encodeAnswer takes an address, so that no field is copied to be asked for its text.
func encodeAnswer[In, Out any](op Op, call Call[In], out *Out, nextCursor string, warnings []FieldProblem) ([]byte, error) {
	switch {
	case op.Stamp != nil:
		meta := Meta{telemetry.RequestID(call.Request.Context()), op.Stamp.Now().Truncate(time.Second), Elapsed(call.began), nextCursor}
		return json.Marshal(Stamped[*Out]{true, out, meta, warnings})
	case op.Bare:
		return json.Marshal(out)
	default:
		return json.Marshal(Data[*Out]{out, warnings})
	}
}

// Elapsed writes the time since a start as [Meta] has it.
func Elapsed(start time.Time) string {
	return strconv.FormatInt(time.Since(start).Milliseconds(), 10) + "ms"
}

const gzipAbove = 64 << 10

func (op Op) writeAnswer(w http.ResponseWriter, r *http.Request, body []byte) int {
	return op.send(w, r, "application/json", append(body, '\n'), gzipAbove)
}

func (op Op) send(w http.ResponseWriter, r *http.Request, contentType string, body []byte, gzipAbove int) int {
	if op.Tagged && hasAlready(w, r, body) {
		w.WriteHeader(http.StatusNotModified)
		return http.StatusNotModified
	}
	if len(body) > gzipAbove && takesGzip(r) {
		w.Header().Set("Content-Encoding", "gzip")
		body = zip.Pack(body)
	}
	return write(w, cmp.Or(op.Status, http.StatusOK), contentType, body)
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
