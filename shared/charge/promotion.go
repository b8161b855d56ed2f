package charge

import (
	"cmp"
	"iter"
	"strconv"
	"strings"

	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/formula"
	"github.com/ratecard/ratecard/shared/internal/validate"
	"github.com/ratecard/ratecard/shared/money"
	"github.com/ratecard/ratecard/shared/promo"
	"github.com/ratecard/ratecard/shared/quote"
)

// PromotionCode is that of a promotion's line.
const PromotionCode = "promotion"

// Promotions are those of a section or a tariff. The zero value has none.
type Promotions struct {
	// prefix begins the key under which each one's uses are counted.
	prefix string
	byCode map[string]*promotion
}

type promotion struct {
	Promotion
	line quote.Line
	when *Condition
}

// Promotions compiles those of a section, for any of some sites. An amount is in the usual currency unless it names one.
func (s *Section) Promotions(written map[string]Promotion, usual money.Code, sites iter.Seq[*Site], check fault.Check) Promotions {
	return s.promotions(written, usual, check, func(when formula.Source, at fault.Check) *Condition {
		return s.Condition(when, (*Site).AtCut, sites, at)
	})
}

// Promotions compiles those that are the site's own. Add its charges first.
func (s *Site) Promotions(written map[string]Promotion, usual money.Code, check fault.Check) Promotions {
	return s.section.promotions(written, usual, check, func(when formula.Source, at fault.Check) *Condition {
		return s.Condition(when, s.AtCut(), at)
	})
}

func (s *Section) promotions(written map[string]Promotion, usual money.Code, check fault.Check, condition func(formula.Source, fault.Check) *Condition) Promotions {
	all := Promotions{prefix: keyPrefix(s.at), byCode: map[string]*promotion{}}
	validate.Each(written, check, func(id string, p Promotion, at fault.Check) {
		if p.Amount != nil || p.MinSpend != nil || p.MaxDiscount != nil || p.Budget != nil {
			p.Currency = cmp.Or(p.Currency, usual)
		}
		at.At("name").OptionalID(p.Name)
		if p.Validate(at); p.Buy != 0 || p.GetFree != 0 {
			at.At("buy").Failf("is only for carts and stays; a charge of kind discount can give units free")
		}
		code := promo.Code(id)
		if all.byCode[code] != nil {
			at.Failf("is the same code as another, since codes ignore letter case and outer spaces")
		}
		if !p.Disabled {
			p.Warn(s.Warn(at))
		}
		all.byCode[code] = &promotion{p, quote.Line{Code: PromotionCode, Label: cmp.Or(p.Name, "Code "+code), Rule: at.Path().String()}, condition(p.When, at)}
	})
	return all
}

// keyPrefix begins the [promo.Use.Key] of each promotion of the section or the tariff at a place. Its code follows.
func keyPrefix(at fault.Path) string {
	if len(at) > 1 {
		return at[0] + "[" + strconv.Quote(at[1]) + "].promotion:"
	}
	return at[0] + ".promotion:"
}

// Terms returns those of the promotion with a key, even if it is disabled.
func (p Promotions) Terms(key string) (_ promo.Terms, known bool) {
	if code, own := strings.CutPrefix(key, p.prefix); own && p.byCode[code] != nil {
		return p.byCode[code].Terms, true
	}
	return promo.Terms{}, false
}

// Offer is a promotion, with what names it.
type Offer struct {
	Promotion
	// Key is that of its uses, and Rule its place in the book.
	Code, Key, Rule string
}

// All lists the promotions, in no order.
func (p Promotions) All() (all []Offer) {
	for code, found := range p.byCode {
		all = append(all, Offer{found.Promotion, code, p.prefix + code, found.line.Rule})
	}
	return all
}

// Limited returns the promotion of a code, by its key, if it has limits. Its usage then belongs in the price's inputs.
func (p Promotions) Limited(typed string) map[string]promo.Terms {
	code := promo.Code(typed)
	if found := p.byCode[code]; found != nil && found.Any() && !found.Disabled {
		return map[string]promo.Terms{p.prefix + code: found.Terms}
	}
	return nil
}

// ValidateCode checks the promo_code of a request.
func ValidateCode(typed string, check fault.Check) {
	if len(typed) > fault.MaxID {
		check.ID(typed)
	}
}

// promote takes the request's promotion off the running total, if it has a code. It fails with [promo.Invalid] for one that does not apply.
func (b *Bill) promote(all Promotions) error {
	code := promo.Code(b.order.PromoCode)
	if code == "" {
		return nil
	}
	p := all.byCode[code]
	discount, refused, err := b.discountOf(p)
	if err != nil {
		return err
	}
	if refused != "" {
		return promo.Invalid.At("promo_code", "%q %s (%s)", code, refused.Wording(), refused)
	}
	line := p.line
	line.Amount = discount.Neg()
	b.Sheet.Add(line)
	b.Uses = []promo.Use{{Key: all.prefix + code, Customer: b.order.Customer, Discount: discount, Currency: b.Currency.Code(), Held: p.Hold, Limits: p.Limits}}
	return nil
}

func (b *Bill) discountOf(p *promotion) (discount money.Decimal, _ promo.Reason, _ error) {
	switch local := b.Zone.In(b.Now); {
	case p == nil || p.Disabled:
		return discount, promo.NotFound, nil
	case p.Ended(local):
		return discount, promo.Expired, nil
	case !p.Started(local):
		return discount, promo.NotStarted, nil
	}
	if holds, err := b.Holds(p.when, StepOf(p.line)); !holds {
		return discount, promo.NotApplicable, err
	}
	stack := promo.Stack{Currency: b.Currency, Anonymous: b.order.Customer == ""}
	shares, refused, err := stack.Apply(p.Terms, b.order.Usage, []promo.Line{{Quantity: 1, Price: b.Sheet.Total()}})
	if err != nil {
		return discount, "", quote.Unchargeable(err)
	}
	return b.Currency.Round(money.Sum(shares...)), refused, nil
}
