package suggestions

import (
	"cmp"
	"context"
	"regexp"
	"strings"
	"time"

	"github.com/ratecard/ratecard/functions/internal/core/inbox"
	"github.com/ratecard/ratecard/functions/internal/core/outbox"
	"github.com/ratecard/ratecard/infra/function"
	"github.com/ratecard/ratecard/infra/records"
	"github.com/ratecard/ratecard/infra/store"
	"github.com/ratecard/ratecard/shared/calendar"
	"github.com/ratecard/ratecard/shared/fault"
)

// The codes of this package.
var (
	NotFound   = fault.Code{Kind: fault.NotFound, Name: "SUGGESTION_NOT_FOUND"}
	NotPending = fault.Code{Kind: fault.Conflict, Name: "SUGGESTION_NOT_PENDING"}
)

const (
	// table is in order of night, which an id begins with.
	table records.Table[Suggestion] = "stay_suggestions"
	// newest has the id of the last suggestion for each room type and night.
	newest records.Table[inbox.Latest[string]] = "stay_newest_suggestions"

	// keptAfter is how many days after its night a suggestion is kept, unless it was accepted.
	keptAfter = 90
	// maxScanned bounds the work of one page of a filtered list.
	maxScanned = 2000
)

var idForm = regexp.MustCompile(`^dps_\d{8}_[0-9a-f]{16}$`)

// Row is a stored suggestion as it was read.
type Row = records.Row[Suggestion]

func ref(tenant, id string) records.Ref[Suggestion] { return table.Ref(store.Hash(tenant), id) }

func idPrefix(night calendar.Date) string {
	return "dps_" + strings.ReplaceAll(night.String(), "-", "")
}

func keepUntil(night calendar.Date) time.Time {
	until, _ := time.Parse(time.DateOnly, night.AddDays(keptAfter).String()) // zero, which is for good, past the year 9999
	return until
}

// Take stores advice as a pending suggestion, in place of any earlier one for its room type and night.
func (a Advice) Take(ctx context.Context, p function.Platform, o inbox.Origin) error {
	s := Suggestion{ID: idPrefix(a.Date) + "_" + o.ID[:16], Status: Pending, Advice: a, ReceivedAt: o.Received.Truncate(time.Second)}
	return o.Update(ctx, p.DB, func(b *records.Batch) error {
		slot, err := newest.Ref(store.Hash(o.Tenant, a.PropertyID, a.RoomTypeID, a.Date.String()), "").Get(ctx, p.DB)
		last := slot.Value.Value
		if slot.Value.Take(o, s.ID); err != nil || slot.Value.Value == last {
			return err
		}
		slot.Save(b, slot.Value, keepUntil(a.Date))
		Save(b, o.Tenant, ref(o.Tenant, s.ID).Unread(), s, s.ReceivedAt)
		if last == "" {
			return nil
		}
		row, err := ref(o.Tenant, last).Get(ctx, p.DB)
		if earlier := row.Value; earlier.Status == Pending {
			earlier.Status = Superseded
			Save(b, o.Tenant, row, earlier, s.ReceivedAt)
		}
		return err
	})
}

// Save adds to a batch a suggestion's new state, and the event that tells of it.
func Save(b *records.Batch, tenant string, row Row, s Suggestion, now time.Time) {
	verb, until := string(s.Status), keepUntil(s.Date)
	if s.Status == Pending {
		verb = "generated"
	}
	if s.Status == Accepted {
		until = records.Forever
	}
	row.Save(b, s, until)
	outbox.Type[Suggestion]("pricing.dynamic_suggestion."+verb+".v1").Emit(b, outbox.About{Tenant: tenant, Subject: s.ID, Time: now}, s)
}

// Get reads a suggestion as it is stored, or fails with [NotFound].
func Get(ctx context.Context, db *records.DB, tenant, id string) (row Row, err error) {
	if idForm.MatchString(id) {
		row, err = ref(tenant, id).Get(ctx, db)
	}
	if err == nil && !row.Found {
		err = NotFound.Errorf("there is no suggestion %.60q", id)
	}
	return row, err
}

// Query selects suggestions. A field that is not set selects all.
type Query struct {
	Status     Status
	PropertyID string
	// From is the first night.
	From calendar.Date
	// Position is the next of an earlier call.
	Position string
	Limit    int
}

// List returns suggestions in order of night. A page may be short and yet have a next.
func List(ctx context.Context, p function.Platform, tenant string, q Query) (list []Suggestion, next string, _ error) {
	within := store.Range{Partition: store.Hash(tenant), After: q.Position, Limit: q.Limit}
	if q.From != (calendar.Date{}) {
		within.After = max(within.After, idPrefix(q.From))
	}
	return records.Select(ctx, p.DB, table, within, maxScanned, func(s Suggestion) (Suggestion, bool) {
		s = s.At(p.Clock.Now())
		return s, cmp.Or(q.Status, s.Status) == s.Status && cmp.Or(q.PropertyID, s.PropertyID) == s.PropertyID
	})
}
