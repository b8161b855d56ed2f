// Package idempotency gives a repeated POST its first answer. The answer is
// stored in the same atomic write as what the request made, so there is never
// one without the other.
package idempotency

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"strconv"
	"time"

	"github.com/ratecard/ratecard/infra/function"
	"github.com/ratecard/ratecard/infra/httpapi"
	"github.com/ratecard/ratecard/infra/records"
	"github.com/ratecard/ratecard/infra/store"
	"github.com/ratecard/ratecard/shared/fault"
)

const lifetime = 24 * time.Hour

// Conflict is the code of a key that comes again with another request.
var Conflict = fault.Code{Kind: fault.Conflict, Name: "IDEMPOTENCY_CONFLICT"}

// Key identifies a request. The zero Key is that of a request without the header.
type Key struct{ id, fingerprint string }

// KeyOf returns a call's key. Spacing and the order of members do not make a body another.
func KeyOf[In any](call httpapi.Call[In]) Key {
	key := call.Request.Header.Get(httpapi.IdempotencyHeader)
	if key == "" {
		return Key{}
	}
	body, _ := json.Marshal(call.Body) // it was read from JSON
	return Key{id: store.Hash(call.Tenant, call.Request.URL.Path, key), fingerprint: store.Hash(string(body))}
}

// Part returns the key of one of several things that a request makes, each in a write of its own.
func (k Key) Part(i int) Key {
	if k != (Key{}) {
		k.id = store.Hash(k.id, strconv.Itoa(i))
	}
	return k
}

type entry struct {
	Fingerprint string          `json:"fingerprint"`
	Answer      json.RawMessage `json:"answer"`
}

const table records.Table[entry] = "idempotency"

// Update is [records.DB.Update] for a request with an answer. If the key has
// been used, fill is not called and the first answer is returned.
func Update[Out any](ctx context.Context, p function.Platform, key Key, fill func(*records.Batch) (Out, error)) (answer Out, err error) {
	err = p.DB.Update(ctx, func(b *records.Batch) (err error) {
		if key == (Key{}) {
			answer, err = fill(b)
			return err
		}
		used, err := table.Ref(key.id, "").Get(ctx, p.DB)
		if err != nil {
			return err
		}
		if used.Found {
			answer, err = firstAnswer[Out](used.Value, key)
			return err
		}
		if answer, err = fill(b); err != nil {
			return cmp.Or(key.stillUnused(ctx, p.DB, err), err)
		}
		text, err := json.Marshal(answer)
		used.Save(b, entry{Fingerprint: key.fingerprint, Answer: text}, p.Clock.Now().Add(lifetime))
		return err
	})
	return answer, err
}

// stillUnused conflicts if the key has been used since it was read: a refusal may be for what this very request made.
func (k Key) stillUnused(ctx context.Context, db *records.DB, refusal error) error {
	if errors.Is(refusal, store.ErrConflict) || errors.Is(refusal, records.Unavailable) {
		return nil
	}
	used, err := table.Ref(k.id, "").Get(ctx, db)
	if used.Found {
		return store.ErrConflict
	}
	return err
}

func firstAnswer[Out any](first entry, key Key) (answer Out, err error) {
	if first.Fingerprint != key.fingerprint {
		return answer, Conflict.At(httpapi.IdempotencyHeader, "was used for a different request; send a new key")
	}
	err = json.Unmarshal(first.Answer, &answer)
	return answer, err
}
