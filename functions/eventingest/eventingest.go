// Package eventingest takes in events, from a topic, a queue or a POST. One that
// is malformed is kept as a dead letter and does not hold up the rest.
package eventingest

import (
	"context"
	"errors"
	"net/http"
	"net/url"
	"strings"

	"go.opentelemetry.io/otel/attribute"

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
				Pattern: "POST /v1/events", ID: "sendEvents", Summary: "Send one event, or an array of them",
				Scope: auth.Events, Status: http.StatusAccepted, Errors: []fault.Code{auth.CrossTenant, market.HotUnavailable},
			}, h.post),
			httpapi.List(httpapi.Op{
				Pattern: "GET /v1/events/dead-letters", ID: "listDeadLetters", Summary: "List the events that were refused, newest first", Scope: auth.Write,
			}, h.deadLetters),
			httpapi.List(httpapi.Op{
				Pattern: "POST /v1/events/dead-letters/resend", ID: "resendDeadLetters", Summary: "Send the dead letters again, oldest first and a page at a time",
				Scope: auth.Write, Errors: []fault.Code{market.HotUnavailable},
			}, h.resendAll),
			httpapi.Handle(httpapi.Op{
				Pattern: "POST /v1/events/dead-letters/{id}/resend", ID: "resendDeadLetter", Summary: "Send a dead letter again",
				Scope: auth.Write, Errors: []fault.Code{letterNotFound, market.HotUnavailable},
			}, h.resendOne),
			httpapi.Handle(httpapi.Op{
				Pattern: "DELETE /v1/events/dead-letters/{id}", ID: "discardDeadLetter", Summary: "Throw a dead letter away",
				Scope: auth.Write, Errors: []fault.Code{letterNotFound},
			}, h.discard),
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
	// DeadLetter is the id under which it is kept.
	DeadLetter string `json:"dead_letter"`
}

func (h handler) post(ctx context.Context, call httpapi.Call[httpapi.Raw[httpapi.OneOrMany[bus.Event]]]) (Receipt, error) {
	events, batch, err := messageOf(call.Body.Bytes, call.Request.Header).Split()
	if err != nil {
		return Receipt{}, err
	}
	if len(events) > maxBatch {
		return Receipt{}, fault.InvalidRequest.Errorf("send at most %d events at a time", maxBatch)
	}
	now := h.Clock.Now()
	in := newIntake(call.Principal, now, now, events)
	switch {
	case in.forbidden != nil:
		return Receipt{}, in.forbidden
	case !batch && len(in.refused) > 0:
		return Receipt{}, in.refused[0].cause
	}
	err = h.take(ctx, in)
	receipt := Receipt{Accepted: in.accepted, Rejected: []Rejection{}}
	for _, r := range in.refused {
		receipt.Rejected = append(receipt.Rejected, Rejection{Index: r.index, Reason: r.cause.Error(), DeadLetter: in.letter(r).id()})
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
	now := h.Clock.Now()
	in := newIntake(publisher, now, now, events)
	if err != nil {
		in.refused = []refusal{{text: m.Body, cause: err}}
	}
	return h.take(ctx, in)
}

// take applies events that have just arrived, and keeps those that it refuses.
func (h handler) take(ctx context.Context, in *intake) error {
	err := errors.Join(h.apply(ctx, in), h.deadLetter(ctx, in))
	if err == nil {
		h.received.Add(ctx, in.accepted, attribute.Bool("accepted", true))
		h.received.Add(ctx, len(in.refused), attribute.Bool("accepted", false))
	}
	return err
}
