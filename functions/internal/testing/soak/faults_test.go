package soak

import (
	"context"
	"io"
	"math/rand/v2"
	"net"
	"syscall"
	"time"

	"github.com/ratecard/ratecard/infra/emulator"
)

const (
	// A fault lasts from one spell to two, and up to one passes before the next of its deck.
	spell   = 400 * time.Millisecond
	maxSkew = 10 * time.Minute
)

// fault breaks something, waits, and mends it.
type fault struct {
	name   string
	strike func(t turn)
}

// turn is one striking of a fault.
type turn struct {
	*cluster
	ctx    context.Context
	dice   *rand.Rand
	server *instance
}

func (t turn) wait() { time.Sleep(spell + time.Duration(t.dice.Int64N(int64(spell)))) }

// deck holds faults that come one at a time. Those of different decks overlap.
type deck []fault

var decks = []deck{
	{
		{"server killed", func(t turn) { t.server.signal(syscall.SIGKILL); t.wait() }},
		{"server shut down", func(t turn) { t.server.signal(syscall.SIGTERM); t.wait() }},
		{"server frozen", func(t turn) { t.server.signal(syscall.SIGSTOP); t.wait(); t.server.signal(syscall.SIGCONT) }},
	},
	{ofStore(storeDown), ofStore(commitFails), ofStore(answerLost), ofStore(commitLate), ofStore(crashAfterCommit)},
	{
		{"Redis stopped", restartRedis},
		{"Redis hung", func(t turn) { t.redis.Signal(syscall.SIGSTOP); t.wait(); t.redis.Signal(syscall.SIGCONT) }},
		{"Redis emptied", emptyRedis},
	},
	{
		{"clock ahead", func(t turn) { t.skew(+1) }},
		{"clock behind", func(t turn) { t.skew(-1) }},
		{"subscriber refuses events", func(t turn) { t.sink.refuses.Store(true); t.wait(); t.sink.refuses.Store(false) }},
		{"subscriber takes events, but says not", func(t turn) { t.sink.denies.Store(true); t.wait(); t.sink.denies.Store(false) }},
	},
}

// deal goes through the deck, shuffled, until done, and tells when it has been through.
func (d deck) deal(ctx context.Context, c *cluster, dice *rand.Rand, done <-chan struct{}, through func()) {
	for ; ; through() {
		for _, i := range dice.Perm(len(d)) {
			select {
			case <-done:
				return
			case <-time.After(time.Duration(dice.Int64N(int64(spell)))):
				c.history.change(func() { c.history.Faults[d[i].name]++ })
				d[i].strike(turn{c, ctx, dice, pick(dice, c.servers)})
			}
		}
	}
}

func ofStore(f storeFault) fault {
	return fault{string(f), func(t turn) {
		t.server.fault.Store(f)
		t.wait()
		t.server.fault.Store(storeFault(""))
	}}
}

// skew leaves a server's clock wrong until its next turn.
func (t turn) skew(sign int64) {
	t.server.skew.Store(sign * t.dice.Int64N(int64(maxSkew)))
	t.wait()
}

func restartRedis(t turn) {
	t.redis.Kill()
	t.wait()
	again, err := emulator.Redis(context.WithoutCancel(t.ctx), t.redis.Address)
	if err != nil {
		t.fail(err)
		return
	}
	t.redis = again
}

func emptyRedis(t turn) {
	conn, err := new(net.Dialer).DialContext(t.ctx, "tcp", t.redis.String())
	if err == nil {
		defer conn.Close()
		_, err = io.WriteString(conn, "FLUSHALL\r\n")
	}
	if err == nil {
		_, err = conn.Read(make([]byte, len("+OK\r\n")))
	}
	if err != nil {
		t.fail(err)
	}
}
