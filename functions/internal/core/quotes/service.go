package quotes

import (
	"context"
	"crypto/rand"
	"strings"
	"time"

	"github.com/oklog/ulid/v2"

	"github.com/ratecard/ratecard/infra/function"
	"github.com/ratecard/ratecard/infra/records"
	"github.com/ratecard/ratecard/infra/telemetry"
	"github.com/ratecard/ratecard/shared/promo"
	"github.com/ratecard/ratecard/shared/quote"
)

const idPrefix = "qte_"

// Service issues quotes and sees them through.
type Service struct {
	function.Platform
	// Limits, if set, gives a promotion's limits as they are when a quote is
	// redeemed. Otherwise those that the quote was made under hold.
	Limits func(ctx context.Context, tenant string, use promo.Use) (promo.Limits, error)

	sweeper *records.Sweeper[due]
}

// New returns the service, to be kept for the life of the instance.
func New(p function.Platform) Service { return Service{Platform: p, sweeper: newSweeper()} }

// NewCounter returns the metric of quotes given, whose labels are kind and stored.
func NewCounter(p function.Platform) telemetry.Counter {
	return p.Counter("ratecard.quotes", "Quotes given, by kind and by whether they were stored.")
}

// Now returns the time to price at. It is a whole second, as the times in a token are.
func (s Service) Now() time.Time { return s.Clock.Now().Truncate(time.Second) }

// NewID returns an id that begins with the given time and cannot be guessed.
func NewID(prefix string, at time.Time) string {
	return prefix + ulid.MustNew(timestamp(at), rand.Reader).String()
}

func timestamp(t time.Time) uint64 { return min(uint64(max(t.UnixMilli(), 0)), ulid.MaxTime()) }

// Open turns a price into an open quote with an id and a token. It stores nothing.
func (s Service) Open(tenant, orderID string, q quote.Quote, now time.Time, lifetime time.Duration) (_ quote.Quote, err error) {
	q.ID, q.Status, q.CreatedAt, q.ExpiresAt = NewID(idPrefix, now), quote.Open, now, now.Add(lifetime)
	q.Token, err = s.sign(tenant, orderID, q)
	return q, err
}

// Issue adds to a batch the storing of an open quote. One that uses promotions needs [Service.Hold] first.
func (s Service) Issue(b *records.Batch, tenant string, r Record) {
	ref(tenant, r.Quote.ID).Absent().Save(b, r, s.KeepUntil(r.Quote))
	dueRef(r.Quote).Unread().Save(b, due{Tenant: tenant, ID: r.Quote.ID}, records.Forever)
	emit(b, tenant, r, r.Quote.CreatedAt)
}

// KeepUntil returns when a quote's records may go, which is never before the sweep has had a day to expire it.
func (s Service) KeepUntil(q quote.Quote) time.Time {
	if s.Retention == 0 {
		return records.Forever
	}
	return q.CreatedAt.Add(max(s.Retention, q.ExpiresAt.Sub(q.CreatedAt)+24*time.Hour))
}

// Get reads a quote as it is stored, or fails with [NotFound].
func (s Service) Get(ctx context.Context, tenant, id string) (row Row, err error) {
	if IsID(id) {
		row, err = ref(tenant, id).Get(ctx, s.DB)
	}
	if err == nil && !row.Found {
		err = NotFound.Errorf("there is no quote %.60q", id)
	}
	return row, err
}

// IsID reports whether a text has the form of a quote's id.
func IsID(id string) bool {
	rest, prefixed := strings.CutPrefix(id, idPrefix)
	_, err := ulid.ParseStrict(rest)
	return prefixed && err == nil
}
