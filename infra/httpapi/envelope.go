package httpapi

import (
	"encoding/json"
	"strconv"
	"time"

	"github.com/ratecard/ratecard/infra/telemetry"
)

// Data is the usual envelope of an answer.
type Data[T any] struct {
	Data T `json:"data"`
}

// Stamped is the envelope of a route that has an [Op.Stamp].
type Stamped[T any] struct {
	// Success is always true: a failure is a problem, as on every route.
	Success bool `json:"success"`
	Data    T    `json:"data"`
	Meta    Meta `json:"meta"`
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
func encodeAnswer[In, Out any](op Op, call Call[In], out *Out, nextCursor string) ([]byte, error) {
	switch {
	case op.Stamp != nil:
		meta := Meta{telemetry.RequestID(call.Request.Context()), op.Stamp.Now().Truncate(time.Second), Elapsed(call.began), nextCursor}
		return json.Marshal(Stamped[*Out]{true, out, meta})
	case op.Bare:
		return json.Marshal(out)
	default:
		return json.Marshal(Data[*Out]{out})
	}
}

// Elapsed writes the time since a start as [Meta] has it.
func Elapsed(start time.Time) string {
	return strconv.FormatInt(time.Since(start).Milliseconds(), 10) + "ms"
}
