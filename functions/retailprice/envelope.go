package retailprice

import (
	"context"
	"slices"
	"strconv"
	"time"

	"github.com/ratecard/ratecard/functions/internal/retail/retailapi"
	"github.com/ratecard/ratecard/infra/httpapi"
	"github.com/ratecard/ratecard/infra/telemetry"
)

// route is [httpapi.Handle] with retail's envelope.
func route[In, Out any](h handler, op httpapi.Op, serve func(context.Context, httpapi.Call[In]) (Out, error)) httpapi.Route {
	op.Bare = true
	return httpapi.Handle(op, func(ctx context.Context, call httpapi.Call[In]) (retailapi.Answer[Out], error) {
		start := time.Now()
		out, err := serve(ctx, call)
		return retailapi.Answer[Out]{Success: true, Data: out, Meta: h.meta(ctx, start, "")}, err
	})
}

// listing is [route] for a list.
func listing[T any](h handler, op httpapi.Op, serve func(context.Context, bodiless) (httpapi.Page[T], error)) httpapi.Route {
	op.Bare, op.Query = true, slices.Concat(op.Query, httpapi.PageParams)
	return httpapi.Handle(op, func(ctx context.Context, call bodiless) (retailapi.Listing[T], error) {
		start := time.Now()
		page, err := serve(ctx, call)
		return retailapi.Listing[T]{Success: true, Data: page.Data, Meta: h.meta(ctx, start, page.NextCursor)}, err
	})
}

func (h handler) meta(ctx context.Context, start time.Time, next string) retailapi.Meta {
	return retailapi.Meta{RequestID: telemetry.RequestID(ctx), Timestamp: h.Now(), ProcessingTime: elapsed(start), NextCursor: next}
}

func elapsed(start time.Time) string {
	return strconv.FormatInt(time.Since(start).Milliseconds(), 10) + "ms"
}
