package stay_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/ratecard/ratecard/shared/charge"
	"github.com/ratecard/ratecard/shared/formula"
	"github.com/ratecard/ratecard/shared/stay"
)

// largestStay has 30 rooms, each with 100 adults, for 365 nights.
func largestStay(t require.TestingT) stay.Request {
	r := stayOf(t, "stayWindow: {end: 2031-03-11}")
	r.RoomTypeIDs, r.Occupants = slices.Repeat([]string{"std"}, 30), slices.Repeat([]stay.Occupants{{Adults: 100}}, 30)
	return r
}

// heaviest are charges of which a property has 200.
var heaviest = []struct{ name, charge string }{
	{"fee", "{code: a, per: room_night, amount: price / 7}"},
	{"discount", "{code: a, per: room_night, kind: discount, amount: price / 700}"},
	{"idle", "{code: a, per: room_night, when: night_number < 0, amount: 1}"},
	{"guests", "{code: a, per: room_night, amount: 'count(guests, .age > 10)'}"},
	{"spread", "{code: a, kind: discount, amount: 1000}"},
}

func heavy(t require.TestingT, charge string) *stay.Pricer {
	const contained = "fees: {a: {amount: 1, currency: USD, per: stay, inclusive: true}}, taxes: {a: {percent: 7, inclusive: true}}"
	return inn{charges: strings.Repeat(charge+", ", 200), section: contained}.pricer(t)
}

func TestTheLargestStayIsPricedWithAFewCharges(t *testing.T) {
	charges := strings.Repeat("{code: a, per: room_night, amount: price / 100}, ", 20)
	result, err := inn{charges: charges}.pricer(t).Price(largestStay(t), stay.Inputs{}, now)
	require.NoError(t, err)
	require.Equal(t, "1314000.00", result.Total.String()) // 10,950 room-nights at 100 + 20
}

func TestTheMostChargesOnTheLargestStayRunOutOfSteps(t *testing.T) {
	for _, c := range heaviest {
		_, err := heavy(t, c.charge).Price(largestStay(t), stay.Inputs{}, now)
		require.ErrorIs(t, err, formula.Failed, c.name)
		require.ErrorContains(t, err, "steps", c.name)
	}
}

func TestARefusalWithoutAConditionNeedsNoSteps(t *testing.T) {
	var plans strings.Builder
	for i := range 32 { // each takes a thirtieth of the steps
		fmt.Fprintf(&plans, "q%d: {%srules: {r: {base: 1}}}, ", i, onSale)
	}
	_, err := inn{charges: "{code: a, per: room_night, refuse: Closed}", plans: plans.String()}.pricer(t).Price(largestStay(t), stay.Inputs{}, now)
	require.ErrorIs(t, err, charge.Refused)
}

// BenchmarkLargestStay has the most charges that a property can, on the most room-nights.
func BenchmarkLargestStay(b *testing.B) {
	for _, c := range heaviest {
		b.Run(c.name, func(b *testing.B) {
			pricer, request := heavy(b, c.charge), largestStay(b)
			for b.Loop() {
				_, err := pricer.Price(request, stay.Inputs{}, now)
				require.ErrorIs(b, err, formula.Failed)
			}
		})
	}
}
