package function

import (
	"context"
	"errors"
	"log/slog"
	"time"

	"github.com/ratecard/ratecard/infra/auth"
	"github.com/ratecard/ratecard/infra/httpapi"
	"github.com/ratecard/ratecard/infra/records"
	"github.com/ratecard/ratecard/infra/store"
	"github.com/ratecard/ratecard/shared/calendar"
	"github.com/ratecard/ratecard/shared/fault"
)

// Job is work that runs on a schedule for every tenant, and at
// POST /v1/jobs/NAME for the caller's. R reports what a run did.
type Job[R comparable] struct {
	Name, OperationID, Summary string
	Every                      time.Duration
	// Budget is how long a run goes on taking new work. What is left waits for the next.
	Budget time.Duration
	// Errors are the codes that a run can fail with, besides those of any route.
	Errors []fault.Code
	Run    func(context.Context, Run) (R, error)
	// Allowance, if set, is how often each tenant may ask for a run, within the time between two scheduled
	// ones. A job needs one if its work is not the caller's own, or uses up something that all tenants share.
	Allowance int
}

// Run is one run of a job.
type Run struct {
	tenant string
	stop   time.Time
}

// Covers reports whether the run should do a tenant's work.
func (r Run) Covers(tenant string) bool { return r.CoversAll() || r.tenant == tenant }

// CoversAll reports whether the run is for every tenant.
func (r Run) CoversAll() bool { return r.tenant == "" }

// For returns the run, for one tenant alone.
func (r Run) For(tenant string) Run { return Run{tenant, r.stop} }

// OutOfTime reports whether the run should stop rather than take more work.
func (r Run) OutOfTime() bool { return time.Now().After(r.stop) }

// Bound returns a context that ends when the run is out of time.
func (r Run) Bound(ctx context.Context) (context.Context, context.CancelFunc) {
	return context.WithDeadlineCause(ctx, r.stop, errors.New("no answer in the time that the run had"))
}

// wrapUp is the time that a run leaves itself, before the host's deadline, to finish what it has taken.
const wrapUp = 5 * time.Second

// NewRun starts a run for every tenant, which is out of time after a budget or shortly before ctx's deadline.
func NewRun(ctx context.Context, budget time.Duration) Run {
	run := Run{stop: time.Now().Add(budget)}
	if deadline, ok := ctx.Deadline(); ok && deadline.Add(-wrapUp).Before(run.stop) {
		run.stop = deadline.Add(-wrapUp)
	}
	return run
}

func (j Job[R]) run(ctx context.Context, log *slog.Logger, tenant string) (R, error) {
	report, err := j.Run(ctx, NewRun(ctx, j.Budget).For(tenant))
	var idle R
	level := slog.LevelInfo
	if report == idle {
		level = slog.LevelDebug
	}
	log.Log(ctx, level, "job", "job", j.Name, "report", report)
	return report, err
}

// asked is in the store, so that it is one count however many instances there are, with Redis or without.
const asked records.Table[window] = "job_runs"

// window counts a tenant's runs of a job, from its first.
type window struct {
	Runs int       `json:"runs"`
	Ends time.Time `json:"ends"`
}

// spend takes a run out of a tenant's allowance.
func (j Job[R]) spend(ctx context.Context, p Platform, tenant string) error {
	if j.Allowance == 0 {
		return nil
	}
	return p.DB.Update(ctx, func(b *records.Batch) error {
		row, err := asked.Ref(store.Hash(tenant, j.Name), "").Get(ctx, p.DB)
		w, now := row.Value, p.Clock.Now()
		if !now.Before(w.Ends) {
			w = window{Ends: now.Add(j.Every)}
		}
		if w.Runs++; w.Runs > j.Allowance {
			return httpapi.TooSoon(w.Ends.Sub(now), "a tenant may run %s %d times in %s", j.Name, j.Allowance, calendar.Duration(j.Every))
		}
		row.Save(b, w, w.Ends)
		return err
	})
}

// Triggers returns the job's schedule and route.
func (j Job[R]) Triggers(p Platform) Triggers {
	op := httpapi.Op{Pattern: "POST /v1/jobs/" + j.Name, ID: j.OperationID, Summary: j.Summary, Scope: auth.Write, Errors: j.Errors}
	return Triggers{
		Routes: []httpapi.Route{httpapi.Handle(op, func(ctx context.Context, call httpapi.Call[httpapi.None]) (report R, _ error) {
			if err := j.spend(ctx, p, call.Tenant); err != nil {
				return report, err
			}
			return j.run(ctx, p.Log, call.Tenant)
		})},
		Schedule: &Schedule{Every: j.Every, Run: func(ctx context.Context) error {
			_, err := j.run(ctx, p.Log, "")
			return err
		}},
	}
}
