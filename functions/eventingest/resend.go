package eventingest

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/ratecard/ratecard/infra/auth"
	"github.com/ratecard/ratecard/infra/function"
	"github.com/ratecard/ratecard/infra/httpapi"
	"github.com/ratecard/ratecard/infra/records"
	"github.com/ratecard/ratecard/infra/store"
	"github.com/ratecard/ratecard/shared/document"
)

// resendBudget is how long one request goes on sending letters again.
const resendBudget = 15 * time.Second

// Resent says what came of sending a dead letter again.
type Resent struct {
	ID string `json:"id"`
	// Accepted says that the event was taken in, if only as a repeat or as outdated, and that the letter is gone.
	Accepted bool `json:"accepted"`
	// Reason is why it was refused again. The letter stays, with this as its reason.
	Reason string `json:"reason,omitempty"`
}

func (h handler) resendOne(ctx context.Context, call httpapi.Bodiless) (Resent, error) {
	return h.resend(ctx, call.Tenant, call.Path("id"))
}

// resendAll goes oldest first, since an event may need an earlier one, and of two with one time the later stands.
func (h handler) resendAll(ctx context.Context, call httpapi.Listing) (page httpapi.Page[Resent], _ error) {
	run := function.NewRun(ctx, resendBudget)
	waiting, err := h.positionsAfter(ctx, call.Tenant, call.After)
	if err != nil {
		return page, err
	}
	var results []Resent
	for i, position := range waiting {
		if i == call.Limit || i > 0 && run.OutOfTime() {
			return httpapi.NewPage(results, waiting[i-1]), nil
		}
		_, id, _ := strings.Cut(position, ":")
		switch result, err := h.resend(ctx, call.Tenant, id); {
		case err == nil:
			results = append(results, result)
		case !errors.Is(err, letterNotFound): // else another request has just dealt with it
			return page, err
		}
	}
	return httpapi.NewPage(results, ""), nil
}

// positionsAfter lists letters in order of arrival, each as a text that ends with a colon and its id.
func (h handler) positionsAfter(ctx context.Context, tenant, after string) (positions []string, _ error) {
	for row, err := range deadLetters.Rows(ctx, h.DB, store.Range{Partition: store.Hash(tenant), Limit: 200}) {
		if err != nil {
			return nil, err
		}
		if position := fmt.Sprintf("%016x%016x:%s", row.Value.ReceivedAt.UnixMicro(), row.Value.Arrival, row.Key.Sort); position > after {
			positions = append(positions, position)
		}
	}
	slices.Sort(positions)
	return positions, nil
}

// resend removes a letter only once its event is applied. If it stops in between, the event's id makes the next try harmless.
func (h handler) resend(ctx context.Context, tenant, id string) (Resent, error) {
	row, err := h.findLetter(ctx, tenant, id)
	if err != nil {
		return Resent{}, err
	}
	l := row.Value
	reason, err := h.applyAgain(ctx, tenant, l)
	if err != nil {
		return Resent{}, err
	}
	var b records.Batch
	if reason == "" {
		row.Discard(&b)
	} else if reason != l.Reason {
		l.Reason = reason
		row.Save(&b, l, row.Expires)
	}
	_, err = h.DB.CommitEach(ctx, []*records.Batch{&b}) // a conflict is another request's word on the same letter
	return Resent{ID: id, Accepted: reason == "", Reason: reason}, err
}

// applyAgain takes a letter's event in as of its first arrival, and with its first sender's rights. It returns why it is refused, if it is.
func (h handler) applyAgain(ctx context.Context, tenant string, l letter) (reason string, _ error) {
	event, unreadable := document.ParseJSON([]byte(l.text()))
	switch {
	case tenant == noTenant:
		return l.Reason, nil
	case unreadable != nil:
		return "only the start of the event was kept; its sender must send it again", nil //nolint:nilerr // it is the letter's fault, not the request's
	}
	sender := auth.Principal{Tenant: tenant, Scopes: l.Scopes}
	if l.Scopes == nil {
		sender.Scopes = publisher.Scopes
	}
	in := newIntake(sender, l.ReceivedAt, h.Clock.Now(), []*document.Node{event})
	if in.forbidden != nil {
		return "its sender may not send it: " + in.forbidden.Error(), nil //nolint:nilerr // as above
	}
	if err := h.apply(ctx, in); err != nil || len(in.refused) == 0 {
		return "", err
	}
	return in.refused[0].cause.Error(), nil
}
