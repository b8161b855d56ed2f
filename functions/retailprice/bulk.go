package retailprice

import (
	"context"
	"errors"

	"golang.org/x/sync/errgroup"

	"github.com/ratecard/ratecard/functions/internal/core/idempotency"
	"github.com/ratecard/ratecard/functions/internal/core/kind"
	"github.com/ratecard/ratecard/infra/httpapi"
	"github.com/ratecard/ratecard/shared/document"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/retail"
)

const (
	maxCarts     = 100
	maxBulkLines = 4000 // so that the answer fits Lambda's limit
	cartsAtOnce  = 8
)

// Carts asks for several prices.
type Carts struct {
	Carts []Attempt `json:"carts"`
}

// Attempt is a cart that may not be valid.
type Attempt struct {
	retail.Request
	invalid error
}

// Decode keeps what is wrong with the cart to itself.
func (a *Attempt) Decode(n *document.Node, _ fault.Check) {
	own := fault.NewCheck()
	a.Request = document.Decode[retail.Request](n, own)
	a.invalid = own.Err(fault.InvalidRequest)
}

// Validate checks the number of carts and lines.
func (c Carts) Validate(check fault.Check) {
	lines := 0
	for _, cart := range c.Carts {
		lines += min(len(cart.Items), retail.MaxLines)
	}
	if len(c.Carts) < 1 || len(c.Carts) > maxCarts || lines > maxBulkLines {
		check.At("carts").Failf("must have from 1 to %d carts, with at most %d lines in all", maxCarts, maxBulkLines)
	}
}

// Results has what became of each cart, in the request's order.
type Results struct {
	Results   []Result `json:"results"`
	Succeeded int      `json:"succeeded"`
	Failed    int      `json:"failed"`
}

// Result has a cart's price, or the problem that it would have met alone.
type Result struct {
	Success bool             `json:"success"`
	Data    *Cart            `json:"data,omitempty"`
	Error   *httpapi.Problem `json:"error,omitempty"`
}

func (h handler) calculateMany(ctx context.Context, call httpapi.Call[Carts]) (Results, error) {
	whole := kind.AskOf(h.carts, call)
	carts, lookup := call.Body.Carts, h.DB.NewLookup()
	for _, cart := range carts {
		if cart.invalid == nil {
			h.catalog(call.Tenant).Facts(lookup, cart.Request) // each cart then finds its facts at hand
		}
	}
	if err := lookup.Run(ctx); err != nil {
		return Results{}, err
	}
	out, pricing := Results{Results: make([]Result, len(carts))}, new(errgroup.Group)
	pricing.SetLimit(cartsAtOnce)
	for i, cart := range carts {
		pricing.Go(func() (err error) {
			ask := *whole
			ask.Key = whole.Key.Part(i)
			out.Results[i], err = h.attempt(ctx, &ask, cart)
			return err
		})
	}
	err := pricing.Wait()
	for _, result := range out.Results {
		if result.Success {
			out.Succeeded++
		}
	}
	out.Failed = len(carts) - out.Succeeded
	return out, err
}

// attempt fails only for what is wrong with the request as a whole.
func (h handler) attempt(ctx context.Context, ask *kind.Ask, a Attempt) (Result, error) {
	cart, err := Cart{}, a.invalid
	if err == nil {
		cart, err = h.quote(ctx, ask, a.Request)
	}
	if err == nil || errors.Is(err, idempotency.Conflict) {
		return Result{Success: true, Data: &cart}, err
	}
	problem := httpapi.NewProblem(ctx, err)
	if problem.Status >= 500 {
		h.Log.ErrorContext(ctx, "cart not priced", "error", err)
	}
	return Result{Error: &problem}, nil
}
