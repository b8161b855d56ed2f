package city

import (
	"context"
	"math"
	"math/rand/v2"
	"strconv"

	"github.com/ratecard/ratecard/shared/delivery"
	"github.com/ratecard/ratecard/shared/money"
)

const (
	// usualChance is that of buying at the usual fee in a calm market. With urgency
	// and keenness it stays under 1, so that Beta holds at any fee from the usual one up.
	usualChance = 0.55
	// secondThoughts is the share of customers who change their address and are quoted again.
	secondThoughts = 0.15
)

type customer struct {
	request delivery.Request
	// keenness multiplies the chance of buying, and luck is what that chance must exceed.
	keenness, luck float64
	asksAgain      bool
}

// customers draws a step's. There are as many users as visits, so many come more than once.
func (c City) customers(r *rand.Rand, m moment) []customer {
	all := make([]customer, m.customers)
	for i := range all {
		user := r.IntN(c.Customers)
		tenthsOfKM := 10 + r.Int64N(25) + r.Int64N(35)
		all[i] = customer{
			request:  delivery.Request{UserID: "sim_" + strconv.Itoa(user), AreaID: c.AreaID, DistanceKM: money.Int(tenthsOfKM).Over(10).Number()},
			keenness: m.urgency() * (0.8 + 0.4*float64(user)/float64(c.Customers)), luck: r.Float64(), asksAgain: r.Float64() < secondThoughts,
		}
	}
	return all
}

// visit is what came of a customer.
type visit struct {
	// appeal is (fee ÷ the usual fee)^Beta.
	appeal float64
	bought bool
}

var nextDoor = money.MustParse("0.1")

func (c City) visit(ctx context.Context, s Service, who customer) (visit, error) {
	r := who.request
	offer, err := s.Quote(ctx, r)
	if err == nil && who.asksAgain {
		r.OrderID, r.DistanceKM = offer.OrderID, r.DistanceKM.Add(nextDoor).Number()
		offer, err = s.Quote(ctx, r)
	}
	if err != nil {
		return visit{}, err
	}
	v := visit{appeal: 1}
	if usual := c.Area.Subtotal(r); usual.Sign() > 0 {
		v.appeal = math.Pow(max(offer.Fee.Float64()/usual.Float64(), 0.01), c.Beta)
	}
	if v.bought = who.luck < usualChance*who.keenness*v.appeal; v.bought {
		err = s.Redeem(ctx, offer)
	}
	return v, err
}
