package stay

import (
	"cmp"
	"strconv"

	"github.com/ratecard/ratecard/shared/charge"
	"github.com/ratecard/ratecard/shared/internal/key"
	"github.com/ratecard/ratecard/shared/money"
	"github.com/ratecard/ratecard/shared/promo"
	"github.com/ratecard/ratecard/shared/quote"
)

// wording says why a code is refused.
func wording(r promo.Reason) string {
	switch r {
	case promo.NotApplicable:
		return "does not cover this stay"
	case promo.CustomerRequired:
		return "needs a guestId"
	default:
		return r.Wording()
	}
}

// applyPromotion takes the code's discount off. Whether its limits leave room is
// not the pricer's to say: that is settled when the use is counted.
func (w *working) applyPromotion() {
	if w.code() == "" {
		return
	}
	changes, refused := w.promotionChanges()
	if refused != "" {
		w.fail(PromoInvalid.At("promoCode", "%q %s (%s)", w.code(), wording(refused), refused))
		return
	}
	p, discount, saved := w.promotion, w.currency.Round(money.Sum(changes...).Neg()), w.savedBy(changes)
	line := w.promotionLine()
	w.adjust(Adjustment{Kind: line.Code, ID: p.id, Label: line.Label}, line.Rule, changes)
	if saved.Sign() > 0 {
		w.result.Derivation.PromoApplied = &PromoApplied{ID: p.id, Code: w.code(), Discount: discount}
		w.result.Uses = []promo.Use{{
			Key: PromotionKey(p.id), Customer: w.GuestID, Discount: saved, Currency: w.plan.Currency, Held: true, Limits: p.rule.Limits,
		}}
	}
}

func (w *working) promotionLine() quote.Line {
	return quote.Line{Code: "promotion", Label: cmp.Or(w.promotion.rule.Name, "Code "+w.code()), Rule: Section + ".promotions." + w.promotion.id}
}

func (w *working) promotionChanges() ([]money.Decimal, promo.Reason) {
	if refused := w.promotionRefuses(); refused != "" {
		return nil, refused
	}
	p := w.promotion.rule
	var covered []int
	var lines []promo.Line
	for i, night := range w.nights {
		if allows(p.RoomTypeIDs, night.RoomTypeID) && p.StayDates.Contains(night.Date) {
			covered, lines = append(covered, i), append(lines, promo.Line{Product: strconv.Itoa(night.Room), Quantity: 1, Price: night.Amount})
		}
	}
	p.Limits = promo.Limits{}
	stack := promo.Stack{Currency: w.currency, PerLine: true}
	shares, refused, err := stack.Apply(p.Terms, promo.Usage{}, lines)
	if err != nil {
		w.fail(quote.Unchargeable(err))
	}
	changes := make([]money.Decimal, len(w.nights))
	for i, share := range shares {
		changes[covered[i]] = share.Neg()
	}
	for room := 0; room < len(w.RoomTypeIDs) && p.GetFree > 0; room++ {
		w.spreadFreeNights(room, changes)
	}
	return changes, refused
}

// spreadFreeNights shares what a room's free nights are worth among all its nights.
func (w *working) spreadFreeNights(room int, changes []money.Decimal) {
	var worth money.Decimal
	var prices []money.Decimal
	for i := room; i < len(w.nights); i += len(w.RoomTypeIDs) {
		worth, prices = worth.Sub(changes[i]), append(prices, w.nights[i].Amount)
	}
	for night, share := range w.spreadAboveFloor(worth, prices) {
		changes[night*len(w.RoomTypeIDs)+room] = share.Neg()
	}
}

func (w *working) promotionRefuses() promo.Reason {
	if w.promotion == nil || w.promotion.rule.Disabled {
		return promo.NotFound
	}
	switch p := w.promotion.rule; {
	case p.Ended(w.local):
		return promo.Expired
	case !p.Started(w.local):
		return promo.NotStarted
	case !allows(p.PropertyIDs, w.PropertyID), !allows(p.RatePlanIDs, w.plan.id), !key.SetOf(p.Channels).Allows(w.channel), len(w.dates) < p.MinNights:
		return promo.NotApplicable
	case p.PerCustomerCap != nil && w.GuestID == "":
		return promo.CustomerRequired
	case p.When != "" && !w.holds(ruleID{code: "promotion", id: w.promotion.id}, charge.StepOf(w.promotionLine())):
		return promo.NotApplicable
	default:
		return ""
	}
}
