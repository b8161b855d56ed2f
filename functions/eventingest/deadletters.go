package eventingest

import (
	"cmp"
	"context"
	"strings"
	"time"

	"github.com/ratecard/ratecard/infra/httpapi"
	"github.com/ratecard/ratecard/infra/records"
	"github.com/ratecard/ratecard/infra/store"
)

const (
	// noTenant holds the dead letters that name no tenant.
	noTenant      = "_unknown"
	maxLetterText = 16 << 10

	deadLetters records.Table[DeadLetter] = "dead_letters"
)

// DeadLetter is an event that was refused.
type DeadLetter struct {
	ReceivedAt time.Time `json:"received_at"`
	Reason     string    `json:"reason"`
	// Message is the event's text, up to 16 KiB of it.
	Message string `json:"message"`
}

func (h handler) deadLetter(ctx context.Context, in *intake) error {
	if len(in.refused) == 0 {
		return nil
	}
	first := in.refused[0]
	h.Log.WarnContext(ctx, "dead letters", "count", len(in.refused), "tenant", first.tenant, "reason", first.cause.Error())
	_, err := h.DB.CommitEach(ctx, records.Each(in.refused, func(r refusal, b *records.Batch) {
		text := strings.ToValidUTF8(string(r.text[:min(len(r.text), maxLetterText)]), "\ufffd")
		ref := deadLetters.Ref(store.Hash(cmp.Or(r.tenant, noTenant)), store.Descending(in.now.UnixMicro())+store.Hash(text))
		ref.Unread().Save(b, DeadLetter{ReceivedAt: in.now, Reason: r.cause.Error(), Message: text}, in.now.Add(h.DeadLetterRetention.Std()))
	}))
	return err
}

func (h handler) deadLetters(ctx context.Context, call httpapi.Listing) (httpapi.Page[DeadLetter], error) {
	letters, next, err := deadLetters.List(ctx, h.DB, store.Range{Partition: store.Hash(call.Tenant), After: call.After, Limit: call.Limit})
	return httpapi.NewPage(letters, next), err
}
