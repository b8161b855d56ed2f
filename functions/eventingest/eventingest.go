// Package eventingest takes in events, from a topic, a queue or a POST. One that
// is malformed is kept as a dead letter and does not hold up the rest.
package eventingest

import (
	"context"
	"net/http"
	"net/url"
	"strings"

	"github.com/ratecard/ratecard/functions/internal/delivery/market"
	"github.com/ratecard/ratecard/infra/auth"
	"github.com/ratecard/ratecard/infra/bus"
	"github.com/ratecard/ratecard/infra/function"
	"github.com/ratecard/ratecard/infra/httpapi"
	"github.com/ratecard/ratecard/infra/telemetry"
	"github.com/ratecard/ratecard/shared/calendar"
	"github.com/ratecard/ratecard/shared/fault"
)

// Config holds the function's settings.
type Config struct {
	DeadLetterRetention calendar.Duration `envconfig:"RATECARD_DEAD_LETTER_RETENTION" default:"14d"`
}

// Function declares event-ingest.
var Function = function.Define("event-ingest", 0, func(p function.Platform, c Config) function.Triggers {
	h := handler{p, c, p.Counter("ratecard.events.received", "Events taken in, by whether they were accepted.")}
	return function.Triggers{
		Messages: h.message,
		Routes: []httpapi.Route{
			httpapi.Handle(httpapi.Op{
				Pattern: "POST /v1/events", ID: "sendEvents", Summary: "Send one CloudEvent, or an array of them",
				Scope: auth.Events, Status: http.StatusAccepted, Errors: []fault.Code{auth.CrossTenant, market.HotUnavailable},
			}, h.post),
			httpapi.List(httpapi.Op{
				Pattern: "GET /v1/events/dead-letters", ID: "listDeadLetters", Summary: "List the events that were refused, newest first", Scope: auth.Write,
			}, h.deadLetters),
		},
	}
})

const maxBatch = 10_000

type handler struct {
	function.Platform
	Config
	received telemetry.Counter
}

// Receipt says what became of the events that were sent.
type Receipt struct {
	// Accepted counts those that were well formed, repeats and outdated ones among them.
	Accepted int         `json:"accepted"`
	Rejected []Rejection `json:"rejected"`
}

// Rejection is an event of a batch that became a dead letter.
type Rejection struct {
	// Index is its place in the batch, from 0.
	Index  int    `json:"index"`
	Reason string `json:"reason"`
}

func (h handler) post(ctx context.Context, call httpapi.Call[httpapi.Raw[httpapi.OneOrMany[bus.Event]]]) (Receipt, error) {
	events, batch, err := messageOf(call.Body.Bytes, call.Request.Header).Split()
	if err != nil {
		return Receipt{}, err
	}
	if len(events) > maxBatch {
		return Receipt{}, fault.InvalidRequest.Errorf("send at most %d events at a time", maxBatch)
	}
	in := newIntake(h.Clock.Now(), call.Tenant, events)
	switch {
	case in.foreign != nil:
		return Receipt{}, in.foreign
	case !batch && len(in.refused) > 0:
		return Receipt{}, in.refused[0].cause
	}
	err = h.apply(ctx, in)
	receipt := Receipt{Accepted: in.accepted, Rejected: []Rejection{}}
	for _, r := range in.refused {
		receipt.Rejected = append(receipt.Rejected, Rejection{Index: r.index, Reason: r.cause.Error()})
	}
	return receipt, err
}

// messageOf reads the headers of CloudEvents' binary mode, which are percent-encoded.
func messageOf(body []byte, header http.Header) bus.Message {
	m := bus.Message{Body: body}
	m.Set("Content-Type", header.Get("Content-Type"))
	for name := range header {
		if value, err := url.PathUnescape(header.Get(name)); err == nil && strings.HasPrefix(name, "Ce-") {
			m.Set(name, value)
		}
	}
	return m
}

func (h handler) message(ctx context.Context, m bus.Message) error {
	events, _, err := m.Split()
	in := newIntake(h.Clock.Now(), "", events)
	if err != nil {
		in.refused = []refusal{{text: m.Body, cause: err}}
	}
	return h.apply(ctx, in)
}
