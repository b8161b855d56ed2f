// Package quotes keeps quotes of every kind through their life: issued, then
// redeemed, released or expired. It knows no pricer.
package quotes

import (
	"encoding/json"
	"time"

	"github.com/ratecard/ratecard/functions/internal/core/outbox"
	"github.com/ratecard/ratecard/infra/records"
	"github.com/ratecard/ratecard/infra/store"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/promo"
	"github.com/ratecard/ratecard/shared/quote"
)

// The codes of this package.
var (
	NotFound        = fault.Code{Kind: fault.NotFound, Name: "QUOTE_NOT_FOUND"}
	AlreadyRedeemed = fault.Code{Kind: fault.Conflict, Name: "QUOTE_ALREADY_REDEEMED"}
	NotOpen         = fault.Code{Kind: fault.Conflict, Name: "QUOTE_NOT_OPEN"}
	Expired         = fault.Code{Kind: fault.Gone, Name: "QUOTE_EXPIRED"}
)

// Record is a quote with all that it takes to price it again.
type Record struct {
	Quote quote.Quote `json:"quote"`
	// OrderID is the order whose price the quote locks, if any.
	OrderID string `json:"order_id,omitempty"`
	// Request is what was priced. Compare it with what is being bought.
	Request json.RawMessage `json:"request"`
	// Inputs are the facts that were looked up for it.
	Inputs json.RawMessage `json:"inputs"`
	// Details are what the pricer's own route answered besides the quote.
	Details json.RawMessage `json:"details,omitempty"`
	// Uses are those of the promotions in its price.
	Uses []promo.Use `json:"uses,omitempty"`
	// Revision counts the corrections that the kind's pricer had had when it made the price.
	Revision int `json:"pricer_revision,omitempty"`
	// Reference is the one that the quote was redeemed with.
	Reference string `json:"reference,omitempty"`
	// ReplacedBy is the quote that took its place when its order was priced again.
	ReplacedBy string `json:"replaced_by,omitempty"`
	// FirstQuote is the order's first quote, where this is a later one.
	FirstQuote string `json:"first_quote,omitempty"`
	// ClosedAt is when it stopped being open.
	ClosedAt time.Time `json:"closed_at,omitzero"`
}

// Row is a stored quote as it was read.
type Row = records.Row[Record]

// due is an entry of the index of open quotes, which is ordered by expiry.
type due struct {
	Tenant string `json:"tenant"`
	ID     string `json:"id"`
}

const (
	table  records.Table[Record] = "quotes"
	expiry records.Table[due]    = "quote_expiry"
)

// An id begins with its time, so each of a tenant's shards is in order of time.
func ref(tenant, id string) records.Ref[Record] {
	return table.Ref(store.Join(tenant, store.Shard(id)), id)
}

func dueRef(q quote.Quote) records.Ref[due] {
	return expiry.Ref(store.Shard(q.ID), store.Ascending(q.ExpiresAt)+q.ID)
}

// emit tells of a quote's new status. The token is left out, since it is for the caller alone.
func emit(b *records.Batch, tenant string, r Record, now time.Time) {
	verb := string(r.Quote.Status)
	if r.Quote.Status == quote.Open {
		verb = "created"
	}
	r.Quote.Token = ""
	outbox.Type[Record]("pricing.quote."+verb+".v1").Emit(b, outbox.About{Tenant: tenant, Subject: r.Quote.ID, Time: now}, r)
}
