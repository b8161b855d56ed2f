package retail

import (
	"cmp"
	"slices"

	"github.com/ratecard/ratecard/shared/money"
	"github.com/ratecard/ratecard/shared/promo"
)

// The steps in this file work on the cart as a whole: a discount is rounded once and spread.

// candidates returns the promotions that cover any line, in the order in which they apply.
func (c *cart) candidates(promotions index[offer]) (found []*entry[offer]) {
	for _, l := range c.sorted {
		found = append(found, promotions.covering(l, nil)...)
	}
	slices.SortFunc(found, inOrder)
	return slices.Compact(found)
}

func (c *cart) applyPromotions(promotions index[offer]) {
	for _, e := range c.candidates(promotions) {
		c.explainRefusal(&e.head, ByPromotion, c.applyOffer(e, ByPromotion))
	}
}

func (c *cart) applyCoupons(offers map[string]*entry[offer]) {
	c.pricing.RejectedCoupons = []Rejected{}
	for _, code := range c.request.Coupons() {
		refused := promo.NotFound
		if e, known := offers[CouponKey(code)]; known {
			refused = c.applyOffer(e, ByCoupon)
			c.explainRefusal(&e.head, ByCoupon, refused)
		} else {
			c.explainRefusal(&head{name: code, rule: string(Kind) + ".coupons"}, ByCoupon, refused)
		}
		if refused != "" {
			c.pricing.RejectedCoupons = append(c.pricing.RejectedCoupons, Rejected{Code: code, Reason: refused})
		}
	}
}

func (c *cart) applyOffer(e *entry[offer], kind string) promo.Reason {
	covered, lines := make([]*line, 0, len(c.sorted)), make([]promo.Line, 0, len(c.sorted))
	for _, l := range c.sorted {
		if e.covers(l) && c.allows(&e.head, kind, l) {
			covered, lines = append(covered, l), append(lines, promo.Line{Product: l.ProductID, Quantity: l.Quantity, Price: l.total})
		}
	}
	if len(covered) == 0 {
		return c.whyNotCovered(e)
	}
	terms, back := c.convertedTerms(e.body.Terms, covered)
	shares, refused, err := c.stack.Apply(terms, c.inputs.Usage[e.body.key], lines)
	if c.err = cmp.Or(c.err, err); refused != "" || err != nil {
		return refused
	}
	own := c.ownShares(e.body.Terms, covered, shares)
	for i, share := range shares {
		if share.Sign() != 0 {
			c.discount(covered[i], &e.head, kind, share, e.body.Percent)
		}
		if c.keepsOwn(covered[i]) {
			covered[i].own = append(covered[i].own, ownDiscount{kind, own[i]})
		}
	}
	c.settle()
	c.uses = append(c.uses, promo.Use{
		Key: e.body.key, Customer: c.request.CustomerID, Discount: back(money.Sum(shares...)), Currency: cmp.Or(e.body.Currency, c.currency.Code()),
		Held: e.body.Hold, Limits: e.body.Limits,
	})
	return ""
}

func (c *cart) whyNotCovered(e *entry[offer]) promo.Reason {
	switch local := c.sorted[0].local; {
	case e.period.Ended(local):
		return promo.Expired
	case !e.period.Started(local):
		return promo.NotStarted
	default:
		return promo.NotApplicable
	}
}
