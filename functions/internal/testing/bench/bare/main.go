// This is the reference for the benchmarks over HTTP: a handler with no tokens,
// logs or pricing.
//
//	bare echo
//	bare sqlite COMMIT.json FILE
//	bare firestore COMMIT.json
//
// The last two make the calls of a delivery's quote, with a real quote's writes under new keys.
package main

import (
	"context"
	"encoding/json"
	"errors"
	"io"
	"log"
	"net/http"
	"os"
	"slices"
	"time"

	"github.com/oklog/ulid/v2"

	"github.com/ratecard/ratecard/infra/emulator"
	"github.com/ratecard/ratecard/infra/hot"
	"github.com/ratecard/ratecard/infra/hot/redis"
	"github.com/ratecard/ratecard/infra/store"
	"github.com/ratecard/ratecard/infra/store/firestore"
	"github.com/ratecard/ratecard/infra/store/sqlite"
)

func main() {
	h, err := open(context.Background(), os.Args[1], os.Args[2:])
	if err == nil {
		err = (&http.Server{Addr: "127.0.0.1:" + os.Getenv("PORT"), Handler: h, ReadHeaderTimeout: time.Minute}).ListenAndServe()
	}
	log.Fatal(err)
}

type handler struct {
	store  store.Store
	hot    hot.State
	commit []store.Write
}

func open(ctx context.Context, mode string, args []string) (h handler, err error) {
	if mode == "echo" {
		return h, nil
	}
	text, err := os.ReadFile(args[0])
	if err := errors.Join(err, json.Unmarshal(text, &h.commit)); err != nil {
		return h, err
	}
	if mode == "sqlite" {
		h.store, err = sqlite.Open(ctx, args[1])
		return h, err
	}
	if h.hot, err = redis.Open(os.Getenv("RATECARD_REDIS_URL"), "", 5*time.Second); err == nil {
		h.store, err = firestore.Open(ctx, emulator.Project, emulator.Database)
	}
	return h, err
}

func (h handler) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	body, err := io.ReadAll(r.Body)
	if err == nil && h.store != nil {
		err = h.quote(r.Context(), ulid.Make().String())
	}
	if err != nil {
		http.Error(w, err.Error(), http.StatusInternalServerError)
		return
	}
	w.Header().Set("Content-Type", "application/json")
	_, _ = w.Write(body) // fails only if the caller has gone
}

func (h handler) quote(ctx context.Context, id string) error {
	writes, now := slices.Clone(h.commit), time.Now()
	for i := range writes {
		if key := &writes[i].Key; key.Sort == "" {
			key.Partition = store.Hash(id)
		} else {
			key.Partition, key.Sort = "bare"+store.Shard(id), id
		}
	}
	if h.hot == nil {
		return h.store.Commit(ctx, writes...)
	}
	_, limitErr := h.hot.Allow(ctx, now, "bare", 1e9, time.Minute)
	_, signalErr := h.hot.Sample(ctx, now, hot.Gauge{Key: "bare-surge", Demand: "bare-orders", Supply: "bare-drivers", Also: []string{id}})
	return errors.Join(limitErr, signalErr, h.store.Commit(ctx, writes...), h.hot.Put(ctx, now, id, string(writes[0].Value), now.Add(15*time.Minute)))
}
