package fxrefresh

import (
	"github.com/ratecard/ratecard/shared/fx"
	"github.com/ratecard/ratecard/shared/money"
)

// NewProvider returns what enters one provider's replies in turn, with no store.
func NewProvider(maxJump money.Decimal) func(fx.Table) ([]fx.Table, error) {
	var l providerRates
	return func(reply fx.Table) ([]fx.Table, error) {
		err := checkDate(reply)
		if err == nil {
			_, err = l.enter(reply, jumpCheck{maxJump: maxJump})
		}
		return l.tables, err
	}
}
