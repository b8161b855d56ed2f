package quotes

import (
	"context"
	"crypto/rand"
	"strings"
	"time"

	"github.com/oklog/ulid/v2"

	"github.com/ratecard/ratecard/infra/function"
	"github.com/ratecard/ratecard/infra/records"
	"github.com/ratecard/ratecard/shared/promo"
	"github.com/ratecard/ratecard/shared/quote"
)

const idPrefix = "qte_"

// Service issues quotes and sees them through.
type Service struct {
	function.Platform
	// Bind, if set, puts a use under its promotion's limits as they are when its quote is
	// redeemed. Otherwise those that the quote was made under hold.
	Bind func(ctx context.Context, tenant string, kind quote.Kind, use promo.Use) (promo.Use, error)

	sweeper *records.Sweeper[due]
}

// New returns the service, to be kept for the life of the instance.
func New(p function.Platform) Service { return Service{Platform: p, sweeper: newSweeper()} }

// NewID returns an id that begins with the given time and cannot be guessed.
func NewID(prefix string, at time.Time) string {
	return prefix + ulid.MustNew(timestamp(at), rand.Reader).String()
}

func timestamp(t time.Time) uint64 { return min(uint64(max(t.UnixMilli(), 0)), ulid.MaxTime()) }

// Open gives a record's quote an id, its times and a token. It stores nothing.
func (s Service) Open(tenant string, r *Record, now time.Time, lifetime time.Duration) (err error) {
	q := &r.Quote
	q.ID, q.Status, q.CreatedAt, q.ExpiresAt = NewID(idPrefix, now), quote.Open, now, now.Add(lifetime)
	q.Token, err = s.sign(tenant, r.OrderID, *q)
	return err
}

// Issue adds to a batch an open quote, its event, and the counting of those of its uses that are
// held. Past a limit it fails with a [*promotions.Refusal]. Call it within [records.DB.Update].
func (s Service) Issue(ctx context.Context, b *records.Batch, tenant string, r Record) error {
	ref(tenant, r.Quote.ID).Absent().Save(b, r, s.KeepUntil(r.Quote))
	dueRef(r.Quote).Unread().Save(b, due{Tenant: tenant, ID: r.Quote.ID}, records.Forever)
	emit(b, tenant, r, r.Quote.CreatedAt)
	return s.hold(ctx, b, tenant, r)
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
