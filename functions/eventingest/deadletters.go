package eventingest

import (
	"cmp"
	"context"
	"regexp"
	"strings"
	"time"

	"github.com/ratecard/ratecard/functions/internal/core/inbox"
	"github.com/ratecard/ratecard/infra/auth"
	"github.com/ratecard/ratecard/infra/httpapi"
	"github.com/ratecard/ratecard/infra/records"
	"github.com/ratecard/ratecard/infra/store"
	"github.com/ratecard/ratecard/shared/fault"
)

const (
	// noTenant holds the dead letters that name no tenant.
	noTenant = "_unknown"
	// maxShown is how much of an event's text a list shows, and maxKept how much is kept to send again.
	maxShown = 16 << 10
	maxKept  = httpapi.MaxBody

	deadLetters records.Table[letter] = "dead_letters"
)

var (
	letterNotFound = fault.Code{Kind: fault.NotFound, Name: "DEAD_LETTER_NOT_FOUND"}
	letterIDForm   = regexp.MustCompile(`^[0-9a-f]{48}$`)
)

// DeadLetter is an event that was refused.
type DeadLetter struct {
	ID         string    `json:"id"`
	ReceivedAt time.Time `json:"received_at"`
	Reason     string    `json:"reason"`
	// Message is the event's text, up to 16 KiB of it.
	Message string `json:"message"`
	// Sender is the subject of the token that sent it, if that is known.
	Sender string `json:"sender,omitempty"`
}

// letter is a dead letter as it is stored.
type letter struct {
	ReceivedAt time.Time `json:"received_at"`
	Reason     string    `json:"reason"`
	Message    string    `json:"message"`
	// Whole is the event's text, where Message is only the start of it.
	Whole  string `json:"whole,omitempty"`
	Sender string `json:"sender,omitempty"`
	// Scopes are those that the sender had, if it could not send every type of event. They bind whoever sends it again.
	Scopes []auth.Scope `json:"scopes,omitempty"`
	// Arrival orders letters that were received at one time.
	Arrival int64 `json:"arrival,omitempty"`
}

func (l letter) text() string { return cmp.Or(l.Whole, l.Message) }

func (l letter) id() string {
	return store.Descending(l.ReceivedAt.UnixMicro()) + store.Hash(l.text())
}

func (l letter) shown() DeadLetter {
	return DeadLetter{ID: l.id(), ReceivedAt: l.ReceivedAt, Reason: l.Reason, Message: l.Message, Sender: l.Sender}
}

func letterRef(tenant, id string) records.Ref[letter] { return deadLetters.Ref(store.Hash(tenant), id) }

func (in *intake) letter(r refusal) letter {
	l := letter{
		ReceivedAt: in.now, Reason: r.cause.Error(), Message: strings.ToValidUTF8(string(r.text[:min(len(r.text), maxShown)]), "\ufffd"),
		Sender: in.sender.Subject, Scopes: in.sender.LimitedTo(auth.Events), Arrival: inbox.NextArrival(),
	}
	if len(r.text) > maxShown && len(r.text) <= maxKept {
		l.Whole = string(r.text)
	}
	return l
}

func (h handler) deadLetter(ctx context.Context, in *intake) error {
	if len(in.refused) == 0 {
		return nil
	}
	first := in.refused[0]
	h.Log.WarnContext(ctx, "dead letters", "count", len(in.refused), "tenant", first.tenant, "reason", first.cause.Error())
	_, err := h.DB.CommitEach(ctx, records.Each(in.refused, func(r refusal, b *records.Batch) {
		l := in.letter(r)
		letterRef(cmp.Or(r.tenant, noTenant), l.id()).Unread().Save(b, l, in.now.Add(h.DeadLetterRetention.Std()))
	}))
	return err
}

func (h handler) deadLetters(ctx context.Context, call httpapi.Listing) (httpapi.Page[DeadLetter], error) {
	within := store.Range{Partition: store.Hash(call.Tenant), After: call.After, Limit: call.Limit}
	letters, next, err := records.Select(ctx, h.DB, deadLetters, within, call.Limit, func(l letter) (DeadLetter, bool) { return l.shown(), true })
	return httpapi.NewPage(letters, next), err
}

func (h handler) findLetter(ctx context.Context, tenant, id string) (row records.Row[letter], err error) {
	if letterIDForm.MatchString(id) {
		row, err = letterRef(tenant, id).Get(ctx, h.DB)
	}
	if err == nil && !row.Found {
		err = letterNotFound.Errorf("there is no dead letter %.60q; it may have been sent again or thrown away", id)
	}
	return row, err
}

func (h handler) discard(ctx context.Context, call httpapi.Bodiless) (DeadLetter, error) {
	row, err := h.findLetter(ctx, call.Tenant, call.Path("id"))
	if err != nil {
		return DeadLetter{}, err
	}
	var b records.Batch
	row.Discard(&b)
	return row.Value.shown(), h.DB.Commit(ctx, &b)
}
