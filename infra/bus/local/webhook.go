package local

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"strconv"
	"sync"
	"time"

	standardwebhooks "github.com/standard-webhooks/standard-webhooks/libraries/go"

	"github.com/ratecard/ratecard/infra/bus"
	"github.com/ratecard/ratecard/infra/fetch"
	"github.com/ratecard/ratecard/infra/store"
)

// WebhookConfig says where to post events. CloudEvents allows batches only to a receiver that asks for them, so they have an address of their own.
type WebhookConfig struct {
	SingleURL string `envconfig:"RATECARD_WEBHOOK_URL"`
	BatchURL  string `envconfig:"RATECARD_EVENTS_URL"`
	// Token, if any, is sent as a bearer token.
	Token string `envconfig:"RATECARD_EVENTS_TOKEN"`
	// Secret, if any, signs each request as Standard Webhooks says.
	Secret string `envconfig:"RATECARD_EVENTS_SECRET"`
}

// HasWebhook reports whether the settings name a receiver.
func (c WebhookConfig) HasWebhook() bool { return c.SingleURL != "" || c.BatchURL != "" }

// Webhook posts events. Any 2xx answer accepts them.
type Webhook struct {
	config WebhookConfig
	signer *standardwebhooks.Webhook
	// accepted has the ids of events that went before others of their call failed. Without
	// it a receiver that takes only so many a minute would get the same first few for ever.
	accepted sync.Map
}

// NewWebhook checks the settings.
func NewWebhook(c WebhookConfig) (_ *Webhook, err error) {
	if c.SingleURL != "" && c.BatchURL != "" {
		return nil, errors.New("set RATECARD_WEBHOOK_URL for single events or RATECARD_EVENTS_URL for batches, not both")
	}
	w := &Webhook{config: c}
	if c.Secret != "" {
		if w.signer, err = standardwebhooks.NewWebhook(c.Secret); err != nil {
			return nil, errors.New("RATECARD_EVENTS_SECRET must be whsec_ followed by a key in base64")
		}
	}
	return w, nil
}

const timeout = 10 * time.Second

// Publish implements [bus.Publisher].
func (w *Webhook) Publish(ctx context.Context, events []bus.Event) error {
	if w.config.BatchURL != "" {
		return w.postBatch(ctx, events)
	}
	for _, e := range events {
		if err := w.postOnce(ctx, e); err != nil {
			return err
		}
	}
	for _, e := range events {
		w.accepted.Delete(e.ID)
	}
	return nil
}

func (w *Webhook) postBatch(ctx context.Context, events []bus.Event) error {
	body, err := json.Marshal(events)
	if err != nil {
		return err
	}
	return w.post(ctx, "batch_"+store.Hash(string(body)), "application/cloudevents-batch+json", body)
}

func (w *Webhook) postOnce(ctx context.Context, e bus.Event) error {
	if _, done := w.accepted.Load(e.ID); done {
		return nil
	}
	body, err := json.Marshal(e)
	if err == nil {
		err = w.post(ctx, e.ID, "application/cloudevents+json", body)
	}
	if err == nil {
		w.accepted.Store(e.ID, true)
	}
	return err
}

func (w *Webhook) post(ctx context.Context, id, contentType string, body []byte) error {
	ctx, cancel := context.WithTimeout(ctx, timeout)
	defer cancel()
	request := fetch.Request{URL: cmp.Or(w.config.SingleURL, w.config.BatchURL), Header: http.Header{"Content-Type": {contentType}}, Body: body, Direct: true}
	if err := w.authenticate(request.Header, id, body); err != nil {
		return fmt.Errorf("webhook: %w", err)
	}
	switch status, _, err := request.Do(ctx); {
	case err != nil:
		return fmt.Errorf("webhook: %w", err)
	case status/100 != 2:
		return fmt.Errorf("webhook: answered %d %s", status, http.StatusText(status))
	default:
		return nil
	}
}

func (w *Webhook) authenticate(header http.Header, id string, body []byte) error {
	if w.config.Token != "" {
		header.Set("Authorization", "Bearer "+w.config.Token)
	}
	if w.signer == nil {
		return nil
	}
	now := time.Now()
	signature, err := w.signer.Sign(id, now, body)
	header.Set(standardwebhooks.HeaderWebhookID, id)
	header.Set(standardwebhooks.HeaderWebhookTimestamp, strconv.FormatInt(now.Unix(), 10))
	header.Set(standardwebhooks.HeaderWebhookSignature, signature)
	return err
}
