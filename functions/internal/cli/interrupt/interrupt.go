// Package interrupt ends the process at the first SIGINT or SIGTERM, whatever
// it is computing, but not while it holds something that must not be left half done.
package interrupt

import (
	"context"
	"fmt"
	"io"
	"os"
	"os/signal"
	"sync"
	"syscall"
	"time"
)

// grace is how long a command has to return by itself, after the signal or after its last hold.
const grace = 200 * time.Millisecond

// holds is one for the process, as its signals are.
var holds struct {
	sync.Mutex
	taken, released int
}

// Watch returns a context that the first signal cancels. The process then exits with 128 plus
// the signal's number, unless it ends sooner. A second signal ends it at once, held or not.
func Watch(log io.Writer) context.Context {
	ctx, cancel := context.WithCancel(context.Background())
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	go func() {
		number, _ := (<-signals).(syscall.Signal)
		signal.Stop(signals)
		cancel()
		lockWhenIdle()
		time.AfterFunc(grace, func() { os.Exit(128 + int(number)) }) // in case nothing reads the log
		fmt.Fprintln(log, "ratecard: interrupted")
		os.Exit(128 + int(number))
	}()
	return ctx
}

// lockWhenIdle returns once nothing has been held for a whole grace, and lets nothing be held again.
func lockWhenIdle() {
	for holds.Lock(); ; {
		before := holds.released
		holds.Unlock()
		time.Sleep(grace)
		if holds.Lock(); holds.taken == before {
			return
		}
	}
}

// Hold keeps the first signal from ending the process until it is released.
func Hold() (release func()) {
	holds.Lock()
	defer holds.Unlock()
	holds.taken++
	return func() {
		holds.Lock()
		defer holds.Unlock()
		holds.released++
	}
}
