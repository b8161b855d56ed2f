package quotes

import (
	"context"
	"slices"
	"time"

	"github.com/ratecard/ratecard/infra/httpapi"
)

const (
	// RecentCount is how many quotes [Service.Recent] returns.
	RecentCount = 20
	// stretchLimit is the most that is read of one stretch of time.
	stretchLimit = 3 * RecentCount
	// reach is how far back the search goes, and growth how fast.
	reach  = 5 * 365 * 24 * time.Hour
	growth = 16
)

// Recent returns a tenant's newest quotes, the newest first. Those of one second are in no order.
// They are [RecentCount], or as many as fit a page.
//
// The store scans only forwards, so it reads back in stretches of time. They grow
// until one has too many quotes to read whole, and that one is then halved.
func (s Service) Recent(ctx context.Context, tenant string) ([]Record, error) {
	recent, until := []Record{}, s.Now().Add(time.Second)
	var crowded time.Time // the start of a stretch that has all the rest
	for span := time.Minute; span < reach && until.After(crowded); {
		since := until.Add(-span)
		stretch, more, err := s.List(ctx, tenant, Period{Since: since, Until: until}, "", stretchLimit)
		if err != nil {
			return nil, err
		}
		if more != "" && span > time.Second {
			crowded = since
		} else {
			slices.Reverse(stretch)
			if recent, until = append(recent, stretch...), since; len(stretch) > 0 && isFull(recent) {
				break
			}
		}
		if span *= growth; !crowded.IsZero() {
			span = max(time.Second, (until.Sub(crowded) / 2).Truncate(time.Second))
		}
	}
	return recent[:httpapi.Fitting(recent, RecentCount)], nil
}

func isFull(recent []Record) bool {
	return len(recent) >= RecentCount || httpapi.Fitting(recent, RecentCount) < len(recent)
}
