package quote

import (
	"cmp"
	"slices"

	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/money"
)

// Sheet builds a [Price] line by line. Its total is the sum of its lines by
// construction. The first failure sticks, and [Sheet.Price] returns it.
type Sheet struct {
	currency money.Currency
	price    Price
	err      error
}

// NewSheet starts an empty price.
func NewSheet(currency money.Currency) *Sheet {
	return &Sheet{currency: currency, price: Price{Currency: currency.Code(), Lines: make([]Line, 0, 4)}}
}

// Grow makes room for so many more lines.
func (s *Sheet) Grow(lines int) { s.price.Lines = slices.Grow(s.price.Lines, lines) }

// Add appends a line, with its amount rounded to the currency's step.
func (s *Sheet) Add(line Line) {
	line.Amount = s.round(line.Amount)
	s.price.Lines = append(s.price.Lines, line)
	s.price.Total = s.price.Total.Add(line.Amount)
}

// Adjust is [Sheet.Add], except that a line that rounds to zero is left out.
func (s *Sheet) Adjust(line Line) {
	if s.currency.Round(line.Amount).Sign() != 0 {
		s.Add(line)
	}
}

// AdjustTo appends the line that brings the total to target, if it is not there already.
func (s *Sheet) AdjustTo(target money.Decimal, line Line) {
	line.Amount = s.currency.Round(target).Sub(s.price.Total)
	s.Adjust(line)
}

// Include notes a tax or fee that the lines already contain.
func (s *Sheet) Include(line Line) {
	line.Amount = s.round(line.Amount)
	s.price.Included = append(s.price.Included, line)
}

// Total returns the sum of the lines so far.
func (s *Sheet) Total() money.Decimal { return s.price.Total }

// Currency returns the one that the sheet rounds in.
func (s *Sheet) Currency() money.Currency { return s.currency }

// Lines returns the lines so far. Do not change them.
func (s *Sheet) Lines() []Line { return s.price.Lines }

// Price finishes the sheet. It fails if a line or the total is out of range.
func (s *Sheet) Price() (Price, error) {
	s.price.Total = s.round(s.price.Total)
	if s.err != nil {
		return Price{}, Unchargeable(s.err)
	}
	return s.price, nil
}

func (s *Sheet) round(d money.Decimal) money.Decimal {
	if s.currency.Code() != "" {
		if d = s.currency.Round(d); !money.Limit().Less(d.Abs()) {
			return d
		}
	}
	_, err := s.currency.Amount(d) // to say what is wrong
	s.err = cmp.Or(s.err, err)
	return money.Decimal{}
}

// Unchargeable turns a failure of arithmetic, such as an overflow, into the caller's error.
func Unchargeable(cause error) error {
	return fault.InvalidRequest.Errorf("the price cannot be charged: %v", cause)
}
