package quotes

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/ratecard/ratecard/functions/internal/core/promotions"
	"github.com/ratecard/ratecard/infra/function"
	"github.com/ratecard/ratecard/infra/records"
	"github.com/ratecard/ratecard/infra/store"
	"github.com/ratecard/ratecard/shared/promo"
)

// reclaimEvery bounds how often, and for how long, a tenant's refused holds sweep for holds that have lapsed.
const reclaimEvery = time.Second

// CheckHolds fails as [Service.Issue] would for a promotion's limit, and changes nothing.
func (s Service) CheckHolds(ctx context.Context, tenant string, r Record) (err error) {
	for _, use := range r.Uses {
		if use.Held && use.Limits.Any() && err == nil {
			err = s.counter(tenant, use).Check(ctx, use)
		}
	}
	return err
}

func (s Service) hold(ctx context.Context, b *records.Batch, tenant string, r Record) error {
	for _, use := range r.Uses {
		if !use.Held {
			continue
		}
		err := s.counter(tenant, use).Count(ctx, b, r.Quote.ID, use)
		if errors.Is(err, promotions.Overobligation) && s.Reclaim(ctx, tenant) {
			return store.ErrConflict
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// Reclaim expires the quotes that are due, so that a hold that has lapsed need not
// wait for the schedule. It reports whether it closed any.
func (s Service) Reclaim(ctx context.Context, tenant string) bool {
	if wait, err := s.Hot.Allow(ctx, s.Clock.Now(), "reclaim_holds:"+store.Join(tenant), 1, reclaimEvery); wait > 0 || err != nil {
		return false
	}
	// A sweep for all starts where the last one ended, and so is the quicker, unless others' quotes use up its time.
	run := function.NewRun(ctx, reclaimEvery)
	closed, _ := s.ExpireDue(ctx, run) // what fails is left to the schedule
	if run.OutOfTime() {
		own, _ := s.ExpireDue(ctx, function.NewRun(ctx, reclaimEvery).For(tenant))
		closed += own
	}
	return closed > 0
}

// countUses counts the uses that were not held.
func (s Service) countUses(ctx context.Context, b *records.Batch, tenant string, r Record) (err error) {
	for _, use := range r.Uses {
		if use.Held {
			continue
		}
		if s.Bind != nil {
			if use, err = s.Bind(ctx, tenant, r.Quote.Kind, use); err != nil {
				return err
			}
		}
		if err := s.counter(tenant, use).Count(ctx, b, r.Quote.ID, use); err != nil {
			return err
		}
	}
	return nil
}

func (s Service) giveBack(ctx context.Context, b *records.Batch, tenant string, r Record) (err error) {
	for _, use := range r.Uses {
		if use.Held && err == nil {
			err = s.counter(tenant, use).GiveBack(ctx, b, r.Quote.ID, use)
		}
	}
	return err
}

func (s Service) counter(tenant string, use promo.Use) promotions.Counter {
	return promotions.Counter{DB: s.DB, Tenant: tenant, Key: use.Key}
}

func (r Record) holds() bool {
	return slices.ContainsFunc(r.Uses, func(use promo.Use) bool { return use.Held })
}
