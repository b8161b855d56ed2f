package kind

import (
	"context"

	"github.com/ratecard/ratecard/functions/internal/core/books"
	"github.com/ratecard/ratecard/functions/internal/core/quotes"
	"github.com/ratecard/ratecard/shared/charge"
	"github.com/ratecard/ratecard/shared/quote"
)

// ByCorrection is the reason of a replay that differs because the pricer has been corrected since.
const ByCorrection = "correction"

// Replay is a quote priced again.
type Replay struct {
	// Identical is true if every line and the total came out the same.
	Identical bool `json:"identical"`
	// Quote has the lines and the total of the replay. Where that is refused, it is as it was stored.
	Quote quote.Quote `json:"quote"`
	// Reason is correction where the replay differs and the pricer has been corrected since. The stored quote keeps its price.
	Reason string `json:"reason,omitempty"`
	// Corrections are those made to this kind of price since the quote.
	Corrections []string `json:"corrections,omitempty"`
	// Refusal says why the corrected pricer gives the request no price.
	Refusal string `json:"refusal,omitempty"`
}

// Replay implements [Kind].
func (s *Service[P, R, I, D]) Replay(ctx context.Context, book books.Ref, stored quotes.Record, trace *charge.Trace) (Replay, error) {
	r, in, err := decode[R, I](stored)
	if err != nil {
		return Replay{}, err
	}
	edition, err := s.Load(ctx, book, r)
	if err != nil {
		return Replay{}, err
	}
	again, since := Replay{Quote: stored.Quote}, s.def.Corrections[min(stored.Revision, len(s.def.Corrections)):]
	switch result, err := s.def.Price(edition.Pricer, r, in, stored.Quote.CreatedAt, trace); {
	case err == nil:
		again.Quote.Price, again.Identical = result.Price, result.Equal(stored.Quote.Price)
	case isVerdict(err) && len(since) > 0:
		again.Refusal = err.Error()
	default:
		return Replay{}, err
	}
	if !again.Identical && len(since) > 0 {
		again.Reason, again.Corrections = ByCorrection, since
	}
	return again, nil
}
