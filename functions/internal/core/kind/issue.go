package kind

import (
	"context"
	"encoding/json"
	"errors"
	"slices"
	"time"

	"github.com/ratecard/ratecard/functions/internal/core/books"
	"github.com/ratecard/ratecard/functions/internal/core/promotions"
	"github.com/ratecard/ratecard/functions/internal/core/quotes"
	"github.com/ratecard/ratecard/infra/function"
	"github.com/ratecard/ratecard/infra/records"
	"github.com/ratecard/ratecard/infra/store"
	"github.com/ratecard/ratecard/shared/charge"
	"github.com/ratecard/ratecard/shared/fx"
	"github.com/ratecard/ratecard/shared/quote"
)

// Service prices one kind, and issues its quotes.
type Service[P, R, I, D any] struct {
	*issuer
	def  Definition[P, R, I, D]
	pins *books.Section[fx.Rules]
}

// New returns a kind's service, to be kept for the life of the instance. It does no I/O.
func New[P, R, I, D any](p function.Platform, def Definition[P, R, I, D]) *Service[P, R, I, D] {
	given := p.Counter("ratecard.quotes", "Quotes issued, by kind and by whether they were stored.")
	def.Refusals = slices.Concat(def.Refusals, charge.Refusals())
	return &Service[P, R, I, D]{&issuer{quotes.New(p), def.Name, given}, def, books.NewSection(p.DB, books.FXSection, books.WithoutTables(fx.Compile))}
}

// Offer is a request with its price. It is held for nobody until it is issued.
type Offer[R, I, D any] struct {
	Request R
	Inputs  I
	Details D
	// Record has the quote and its uses. Issuing fills in the rest.
	Record   quotes.Record
	LockTime time.Duration
}

// Quote prices a request and issues its quote. Call it within [Commit].
func (s *Service[P, R, I, D]) Quote(ctx context.Context, b *records.Batch, ask *Ask, r R) (Offer[R, I, D], error) {
	o, err := s.Offer(ctx, ask, r)
	if err == nil {
		err = s.Issue(ctx, b, ask, &o)
	}
	return o, err
}

// Preview is [Service.Quote] for a price that is only to be shown.
func (s *Service[P, R, I, D]) Preview(ctx context.Context, book books.Ref, r R) (Offer[R, I, D], error) {
	return s.Quote(ctx, nil, &Ask{Book: book, Now: s.quotes.Now(), Preview: true, issuer: s.issuer}, r)
}

// Offer loads the rules, gathers a request's inputs and prices it.
func (s *Service[P, R, I, D]) Offer(ctx context.Context, ask *Ask, r R) (Offer[R, I, D], error) {
	var inputs I
	edition, err := s.Load(ctx, ask.Book, r)
	if err == nil && s.def.Gather != nil {
		inputs, err = s.def.Gather(ctx, ask, edition.Pricer, r)
	}
	if err != nil {
		return Offer[R, I, D]{}, err
	}
	return s.Price(edition, r, inputs, ask.Now)
}

// Load returns a book's pricer for a request.
func (s *Service[P, R, I, D]) Load(ctx context.Context, book books.Ref, r R) (books.Edition[P], error) {
	return s.def.Load(ctx, book, r)
}

// Price is [Service.Offer] for a caller that has the rules and the inputs.
func (s *Service[P, R, I, D]) Price(edition books.Edition[P], r R, inputs I, at time.Time) (Offer[R, I, D], error) {
	result, err := s.def.Price(edition.Pricer, r, inputs, at, nil)
	o := Offer[R, I, D]{Request: r, Inputs: result.Inputs, Details: result.Details}
	o.Record = quotes.Record{Quote: quote.Quote{Kind: s.name, Price: result.Price, BookVersion: edition.Version}, Uses: result.Uses, Revision: len(s.def.Corrections)}
	if s.IsStored() {
		o.LockTime = s.def.LockTime(edition.Pricer, r)
	}
	return o, err
}

// Issue gives an offer an id and a token, and adds to a batch its quote, its event and its holds,
// so that there is never one without the others. A preview only meets the refusal that a hold would.
func (s *Service[P, R, I, D]) Issue(ctx context.Context, b *records.Batch, ask *Ask, o *Offer[R, I, D]) error {
	if ask.Preview || !s.IsStored() {
		return s.quotes.CheckHolds(ctx, ask.Book.Tenant, o.Record)
	}
	if err := s.open(ask, o); err != nil {
		return err
	}
	err := s.quotes.Issue(ctx, b, ask.Book.Tenant, o.Record)
	if refusal, ok := errors.AsType[*promotions.Refusal](err); ok {
		if _, isInput := ask.refused[refusal.Key]; isInput {
			ask.refused[refusal.Key] = &refusal.Usage
			return store.ErrConflict
		}
	}
	ask.issued++
	return err
}

// IssueUnstored gives an offer an id and a token though the store is down.
func (s *Service[P, R, I, D]) IssueUnstored(ctx context.Context, ask *Ask, o *Offer[R, I, D]) error {
	if ask.Preview {
		return nil
	}
	s.count(ctx, 1, false)
	return s.open(ask, o)
}

// open leaves alone an offer that has an id, since a commit that failed may still have stored it.
func (s *Service[P, R, I, D]) open(ask *Ask, o *Offer[R, I, D]) (err error) {
	if o.Record.Quote.ID != "" {
		return nil
	}
	if o.Record, err = o.encoded(); err != nil {
		return err
	}
	return s.quotes.Open(ask.Book.Tenant, &o.Record, ask.Now, o.LockTime)
}

// encoded returns the offer's record with its request, inputs and details.
func (o Offer[R, I, D]) encoded() (quotes.Record, error) {
	r, errs := o.Record, [3]error{}
	r.Request, errs[0] = json.Marshal(o.Request)
	r.Inputs, errs[1] = json.Marshal(o.Inputs)
	r.Details, errs[2] = json.Marshal(o.Details)
	return r, errors.Join(errs[:]...)
}
