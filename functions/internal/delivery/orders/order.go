package orders

import (
	"context"

	"github.com/ratecard/ratecard/functions/internal/core/quotes"
)

// Last returns the last quote that an order was given, whatever has become of it.
func (s *Service) Last(ctx context.Context, tenant, orderID string) (quotes.Record, error) {
	_, held, err := s.current(ctx, tenant, orderID)
	if err == nil && !held.Found {
		err = OrderNotFound.At("order_id", "the order has not been quoted")
	}
	return held.Value, err
}
