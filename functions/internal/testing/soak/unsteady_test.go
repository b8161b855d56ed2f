package soak

import (
	"context"
	"math/rand/v2"
	"os"
	"sync/atomic"
	"time"

	"github.com/ratecard/ratecard/infra/store"
	"github.com/ratecard/ratecard/infra/store/storetest"
)

// storeFault is a way for one server's store to fail. Those of commits strike every other one.
type storeFault string

const (
	storeDown        storeFault = "store down"
	commitFails      storeFault = "commit fails"
	answerLost       storeFault = "commit made, but reported as failed"
	commitLate       storeFault = "commit reported as failed, and made later"
	crashAfterCommit storeFault = "server dies just after a commit"
)

const (
	maxLateness = 100 * time.Millisecond
	exitCrashed = 86
)

// unsteady is a real store that fails as it is told to.
type unsteady struct {
	store.Store
	fault atomic.Value // a storeFault
}

func (s *unsteady) Get(ctx context.Context, keys ...store.Key) ([]store.Record, error) {
	if s.fault.Load() == storeDown {
		return nil, storetest.ErrInjected
	}
	return s.Store.Get(ctx, keys...)
}

func (s *unsteady) Scan(ctx context.Context, r store.Range) ([]store.Record, error) {
	if s.fault.Load() == storeDown {
		return nil, storetest.ErrInjected
	}
	return s.Store.Scan(ctx, r)
}

func (s *unsteady) Commit(ctx context.Context, writes ...store.Write) error {
	fault := s.fault.Load()
	if fault != storeDown && rand.N(2) == 0 {
		return s.Store.Commit(ctx, writes...)
	}
	switch fault {
	case storeDown, commitFails:
	case answerLost:
		_ = s.Store.Commit(ctx, writes...) // the caller is not to know
	case commitLate:
		time.AfterFunc(rand.N(maxLateness), func() { _ = s.Store.Commit(context.WithoutCancel(ctx), writes...) })
	case crashAfterCommit:
		_ = s.Store.Commit(ctx, writes...)
		os.Exit(exitCrashed)
	default:
		return s.Store.Commit(ctx, writes...)
	}
	return storetest.ErrInjected
}
