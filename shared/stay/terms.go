package stay

import (
	"github.com/ratecard/ratecard/shared/internal/portion"
	"github.com/ratecard/ratecard/shared/money"
)

// stateTerms repeats the plan's terms, worked out for this stay.
func (w *working) stateTerms() {
	d := &w.result.Derivation
	d.Refundability, d.Deposit = w.refund(), w.deposit()
	d.Inclusions, d.ShariaCompliant = append([]string{}, w.plan.Inclusions...), w.plan.ShariaCompliant
}

func (w *working) refund() Refund {
	policy := w.plan.Refundability
	until := w.dates[0].AddDays(-policy.DaysBefore)
	if policy.Percent.Sign() == 0 || until.Compare(w.today) < 0 {
		return Refund{Amount: w.currency.Round(money.Decimal{})}
	}
	return Refund{Refundable: true, Percent: policy.Percent, Amount: w.currency.Round(w.result.Total.Percent(policy.Percent)), Until: until}
}

func (w *working) deposit() *DepositDue {
	policy := w.plan.Deposit
	if policy == nil {
		return nil
	}
	due := portion.Of(w.result.Total, policy.Percent, policy.Amount)
	for _, night := range w.nights[:min(policy.Nights, len(w.dates))*len(w.RoomTypeIDs)] { // none unless the deposit is in nights
		due = due.Add(night.Amount)
	}
	return &DepositDue{Amount: w.currency.Round(money.Min(due, w.result.Total)), LateInterestPercent: policy.LateInterestPercent, Compounding: policy.Compounding}
}

// display converts the price, unless it is in that currency already.
func (w *working) display(code money.Code, steps money.Steps, exchange Exchange) {
	if code == "" || code == w.plan.Currency {
		return
	}
	currency, err := steps.Currency(code)
	w.fail(err)
	s, err := exchange(w.plan.Currency, code, w.local.UTC())
	if w.fail(err); w.err != nil {
		return
	}
	price, err := s.ConvertPrice(w.result.Price, currency)
	w.fail(err)
	w.result.Inputs.FX = &s
	w.result.Derivation.Display = &Display{Price: price, GrandTotalMicro: micro(price.Total)}
	w.result.Derivation.FXSnapshot = &FXSnapshot{ID: s.ID, Rate: s.Rate, CapturedAt: s.CapturedAt, Stale: s.Stale, Provider: s.Provider, Pinned: s.Pinned}
}
