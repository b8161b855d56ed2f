package formula

import (
	"errors"
	"fmt"
	"time"

	"github.com/ratecard/ratecard/shared/calendar"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/internal/exact"
	"github.com/ratecard/ratecard/shared/money"
	"github.com/ratecard/ratecard/shared/quote"
)

// What some things cost, in steps.
const (
	clockSteps   = 15
	textSteps    = 15
	listSteps    = 45
	itemSteps    = 25
	moneySteps   = 20
	formulaSteps = 5
	memoSteps    = 30
)

var errTooLong = fmt.Errorf("the formulas of one quote may take %d steps, and these take more", maxSteps)

// Budget counts the steps that one quote's formulas take, over all its frames. The zero Budget is unspent.
type Budget struct{ meter exact.Meter }

// Add counts work that a pricer does for formulas. The next one fails if that is too much.
func (b *Budget) Add(steps int) { b.meter.Steps += steps }

// Ledger is a price so far. A [*quote.Sheet] is one.
type Ledger interface {
	Total() money.Decimal
	Lines() []quote.Line
}

// Setting is what a [Frame] works formulas out in.
type Setting struct {
	Now      time.Time
	Zone     calendar.Zone
	Currency money.Currency
	// Into, if set, converts each sum of money before it is rounded.
	Into   *Conversion
	Facts  Record
	Ledger Ledger
	// Subject is what the vocabulary's names are read from.
	Subject subject
	Budget  *Budget
}

// Conversion makes Quote of a currency out of each Base of the setting's.
type Conversion struct {
	Currency    money.Currency
	Base, Quote money.Decimal
}

// Frame works out the formulas of one scope for one request. It is not safe for concurrent use.
type Frame struct {
	Setting
	// Unit is what the unit's names are read from.
	Unit subject

	meter   *exact.Meter
	element subject
	code    value
	// memos has the scope's values, each good for as long as its round is the frame's.
	memos []memo
	round int
}

type memo struct {
	value
	missing bool
	round   int
}

// Frame begins the work of a request.
func (s *Scope) Frame(setting Setting) Frame {
	f := Frame{Setting: setting, meter: &setting.Budget.meter, round: 1}
	f.meter.Steps += memoSteps * len(s.values)
	f.memos = make([]memo, len(s.values))
	return f
}

// Forget tells the frame that what the names read has changed, so that values are worked out anew.
func (f *Frame) Forget() { f.round++ }

// spend counts some steps, and reports whether the work can go on.
func (f *Frame) spend(steps int) bool {
	if f.meter.Steps += steps; f.meter.Steps > maxSteps {
		f.meter.Fail(errTooLong)
	}
	return f.meter.Err == nil
}

// Spend counts work that a pricer does for a formula's sake, and fails as the formula would once that is too much.
func (f *Frame) Spend(steps int, of *Formula) error {
	f.spend(steps)
	return f.failure(of)
}

func (f *Frame) decimal(d money.Decimal) value {
	if _, _, fits := d.Fraction(); !fits {
		f.meter.Steps += exact.WideSteps
	}
	return value{n: exact.Of(d)}
}

func (f *Frame) instant(t time.Time) value {
	f.meter.Steps += clockSteps
	return value{n: f.meter.Add(exact.Int(t.Unix()), nanoseconds(t))}
}

func (f *Frame) currencyCode() value {
	if f.code.text() == "" {
		f.code = textValue(string(f.Currency.Code()))
	}
	return f.code
}

func (f *Frame) run(formula *Formula) (v value) {
	if f.spend(formula.steps + formulaSteps) {
		v = formula.eval(f)
	}
	return v
}

// failure returns what has gone wrong, if anything, as the fault of a formula.
func (f *Frame) failure(of *Formula) error {
	cause := f.meter.Err
	if cause == nil {
		return nil
	}
	if f.meter.Err = nil; errors.As(cause, new(*Lacking)) {
		return cause
	}
	code := Failed
	if errors.Is(cause, NoTableRow) {
		code = NoTableRow
	}
	return &fault.Error{Code: code, Detail: fmt.Sprintf("%s: %v", of.title(), cause), Rule: of.rule}
}

// Holds works out a condition.
func (f *Frame) Holds(condition *Formula) (bool, error) {
	holds := f.run(condition).isTrue()
	return holds, f.failure(condition)
}

// Amount is a formula for a sum of money, and those of its bounds, which may be nil.
type Amount struct{ Value, Min, Max *Formula }

// Money is a rounded sum in a setting's currency, and in the one that is charged. They are the same without a conversion.
type Money struct{ Own, Charged money.Decimal }

// Money works out a sum, holds it within its bounds and rounds it. It fails for one below zero or past [money.Limit].
func (f *Frame) Money(a Amount) (Money, error) {
	n, least := f.run(a.Value).n, exact.Number{}
	if err := f.failure(a.Value); err != nil {
		return Money{}, err
	}
	if a.Min != nil {
		if least = f.run(a.Min).n; f.meter.Cmp(n, least) < 0 {
			n = least
		}
		if err := f.failure(a.Min); err != nil {
			return Money{}, err
		}
	}
	if a.Max != nil {
		most := f.run(a.Max).n
		if f.meter.Cmp(n, most) > 0 {
			n = most
		}
		if a.Min != nil && f.meter.Cmp(least, most) > 0 {
			f.meter.Fail(fmt.Errorf("it is %s, which is below the min of %s", most, least))
		}
		if err := f.failure(a.Max); err != nil {
			return Money{}, err
		}
	}
	m := f.inMoney(n)
	return m, f.failure(a.Value)
}

func (f *Frame) inMoney(n exact.Number) (m Money) {
	if f.meter.Steps += moneySteps; n.Sign() < 0 {
		f.meter.Fail(fmt.Errorf("it comes to %s, which is below zero", n))
	}
	m.Own = f.rounded(n, &f.Currency)
	if m.Charged = m.Own; f.Into != nil {
		m.Charged = f.rounded(f.meter.Div(f.meter.Mul(n, f.decimal(f.Into.Quote).n), f.decimal(f.Into.Base).n), &f.Into.Currency)
	}
	return m
}

func (f *Frame) rounded(n exact.Number, currency *money.Currency) money.Decimal {
	steps, fits := f.meter.Round(f.meter.Div(n, exact.Of(currency.Step())), exact.Nearest).Int64()
	rounded := currency.Round(currency.Step().Mul(money.Int(steps)))
	if !fits || money.Limit().Less(rounded) {
		f.meter.Fail(fmt.Errorf("it comes to %s %s, and amounts end at %s", n, currency.Code(), money.Limit()))
	}
	return rounded
}
