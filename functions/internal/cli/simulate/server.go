package simulate

import (
	"context"
	"crypto/rand"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"time"

	"github.com/ratecard/ratecard/functions/internal/cli/client"
	"github.com/ratecard/ratecard/functions/internal/delivery/market"
	"github.com/ratecard/ratecard/functions/internal/delivery/orders"
	"github.com/ratecard/ratecard/functions/internal/demo/city"
	"github.com/ratecard/ratecard/infra/bus"
	"github.com/ratecard/ratecard/shared/delivery"
	"github.com/ratecard/ratecard/shared/fault"
)

// server is a [city.Service] on the public API.
type server struct {
	client.Client
	areaID string
	// held says that its clock can be moved.
	held bool
	last city.Market
}

// unread is an answer whose status is all that matters.
type unread = json.RawMessage

func (s *server) moveClock(ctx context.Context, to time.Time) error {
	_, err := client.Send[unread](ctx, s.Client, http.MethodPut, "/v1/demo/clock", map[string]time.Time{"now": to})
	return err
}

// probeClock asks for a move that a held clock refuses, and that any other server has no route for.
func (s *server) probeClock(ctx context.Context) error {
	err := s.moveClock(ctx, time.Time{})
	if _, answered := errors.AsType[*fault.Error](err); answered {
		s.held = errors.Is(err, fault.InvalidRequest)
		return nil
	}
	return err
}

func (s *server) Report(ctx context.Context, m city.Market) error {
	if s.held {
		if err := s.moveClock(ctx, m.At); err != nil {
			return err
		}
	}
	return s.tell(ctx, m)
}

func (s *server) tell(ctx context.Context, m city.Market) error {
	news := m.Since(s.last, s.areaID)
	events := appendEvents(nil, "weather.observed", news.Weather)
	events = appendEvents(events, "driver.heartbeat", news.Online...)
	events = appendEvents(events, "driver.offline", news.Offline...)
	events = appendEvents(events, "order.status.changed", news.Orders...)
	// Until this is known to have arrived, either market may be the one to undo.
	s.last.Drivers, s.last.Orders = max(s.last.Drivers, m.Drivers), max(s.last.Orders, m.Orders)
	_, err := client.Post[unread](ctx, s.Client, "/v1/events", events)
	if err == nil {
		s.last = m
	}
	return err
}

func appendEvents[Data any](events []bus.Event, eventType string, all ...Data) []bus.Event {
	for _, data := range all {
		text, _ := json.Marshal(data) // it holds only text and decimals
		events = append(events, bus.Event{SpecVersion: bus.SpecVersion, ID: rand.Text(), Source: "ratecard-simulate", Type: eventType, Data: text})
	}
	return events
}

func (s *server) Quote(ctx context.Context, r delivery.Request) (city.Offer, error) {
	fee, err := client.Post[orders.Fee](ctx, s.Client, "/api/v1/delivery-fee", r)
	return city.Offer{QuoteID: fee.Quote.ID, OrderID: fee.OrderID, Fee: fee.Quote.Total}, err
}

func (s *server) Redeem(ctx context.Context, o city.Offer) error {
	_, err := client.Post[unread](ctx, s.Client, fmt.Sprintf("/v1/quotes/%s/redeem", url.PathEscape(o.QuoteID)), map[string]string{"reference": o.OrderID})
	return err
}

func (s *server) signals(ctx context.Context) (market.AreaMarket, error) {
	return client.Data[market.AreaMarket](ctx, s.Client, "/admin/signals/-?area_id="+url.QueryEscape(s.areaID))
}

func (s *server) runJob(ctx context.Context, name string) error {
	_, err := client.Post[unread](ctx, s.Client, "/v1/jobs/"+name, struct{}{})
	return err
}
