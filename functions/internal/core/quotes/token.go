package quotes

import (
	"time"

	"github.com/golang-jwt/jwt/v5"

	"github.com/ratecard/ratecard/shared/money"
	"github.com/ratecard/ratecard/shared/quote"
)

// claims are what a quote's token states. Its jti is the quote's id.
type claims struct {
	jwt.RegisteredClaims
	Tenant   string        `json:"tenant"`
	OrderID  string        `json:"order_id,omitempty"`
	Total    money.Decimal `json:"total"`
	Currency money.Code    `json:"currency"`
}

func (s Service) sign(tenant, orderID string, q quote.Quote) (string, error) {
	return s.QuoteKeys.Sign(claims{
		RegisteredClaims: jwt.RegisteredClaims{ID: q.ID, ExpiresAt: jwt.NewNumericDate(q.ExpiresAt)},
		Tenant:           tenant, OrderID: orderID, Total: q.Total, Currency: q.Currency,
	})
}

// Verdict is what a token was found to state. It cannot know of a release or a redemption.
type Verdict struct {
	Valid bool `json:"valid"`
	// Reason is "expired", or "invalid" for anything else. Nothing more is told of a token that is not valid.
	Reason    string         `json:"reason,omitempty"`
	QuoteID   string         `json:"quote_id,omitempty"`
	OrderID   string         `json:"order_id,omitempty"`
	Total     *money.Decimal `json:"total,omitempty"`
	Currency  money.Code     `json:"currency,omitempty"`
	ExpiresAt time.Time      `json:"expires_at,omitzero"`
}

// Verify judges a token with no store.
func (s Service) Verify(tenant, token string) Verdict {
	var c claims
	if err := s.QuoteKeys.Open(token, &c); err != nil || c.Tenant != tenant || c.ExpiresAt == nil {
		return Verdict{Reason: "invalid"}
	}
	if s.Clock.Now().After(c.ExpiresAt.Time) {
		return Verdict{Reason: "expired"}
	}
	return Verdict{Valid: true, QuoteID: c.ID, OrderID: c.OrderID, Total: &c.Total, Currency: c.Currency, ExpiresAt: c.ExpiresAt.UTC()}
}
