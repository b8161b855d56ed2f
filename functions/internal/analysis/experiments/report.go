package experiments

import (
	"context"
	"maps"
	"time"

	"github.com/ratecard/ratecard/shared/experiment"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/money"
	"github.com/ratecard/ratecard/shared/quote"
)

// mismatchBelow is strict, since a report is looked at many times.
const mismatchBelow = 0.001

// Report holds an experiment's results.
type Report struct {
	Experiment
	BookVersion string `json:"book_version"`
	// Since is the time of the first quote counted.
	Since time.Time `json:"since,omitzero"`
	// Until is the time before which every quote has been counted.
	Until time.Time `json:"until,omitzero"`
	// Arms are in the book's order. The first is the one that the others are compared with.
	Arms        []ArmReport `json:"arms"`
	SampleRatio SampleRatio `json:"sample_ratio"`
}

// ArmReport holds one arm's results.
type ArmReport struct {
	experiment.Arm
	// Units counts the users that were quoted, or a switchback's windows.
	Units int `json:"units"`
	// Quotes counts an order once, however often it was quoted.
	Quotes   int `json:"quotes"`
	Redeemed int `json:"redeemed"`
	// Conversion is the share of quotes that were redeemed.
	Conversion Estimate[float64] `json:"conversion"`
	// ConversionChange is this arm's less the first arm's.
	ConversionChange *Estimate[float64] `json:"conversion_change,omitempty"`
	// Revenue has an entry for each currency.
	Revenue []Revenue `json:"revenue"`
}

// Revenue is the sum of an arm's redeemed totals in one currency.
type Revenue struct {
	Currency money.Code    `json:"currency"`
	Total    money.Decimal `json:"total"`
	// PerQuote is over all the quotes in the currency, redeemed or not.
	PerQuote Estimate[money.Decimal] `json:"per_quote"`
	// PerQuoteChange is this arm's less the first arm's.
	PerQuoteChange *Estimate[money.Decimal] `json:"per_quote_change,omitempty"`
}

// Estimate is a figure with its 95% confidence interval, once there are enough units for one.
type Estimate[T any] struct {
	Value T  `json:"value"`
	Low   *T `json:"low,omitempty"`
	High  *T `json:"high,omitempty"`
}

// SampleRatio checks the arms' units against their weights.
type SampleRatio struct {
	PValue float64 `json:"p_value"`
	// Mismatch says that the p-value is under 0.001. Find out why before trusting any other figure.
	Mismatch bool `json:"mismatch"`
}

// Report returns the results of an experiment as a version of the book has it, or as the current one does.
func (s *Service) Report(ctx context.Context, tenant string, kind quote.Kind, name, version string) (Report, error) {
	designs, version, err := s.designs(ctx, tenant, kind, version)
	if err != nil {
		return Report{}, err
	}
	design := designs[name]
	if design == nil {
		return Report{}, NotFound.At("name", "the price book has no %s experiment %.60q%s; for one that has ended, give a book_version that had it",
			kind, name, fault.Suggest(name, maps.Keys(designs)))
	}
	lookup := s.DB.NewLookup()
	counted, read := tallyRef(tenant, design).In(lookup), cursorRef(tenant).In(lookup)
	if err := lookup.Run(ctx); err != nil {
		return Report{}, err
	}
	r := Report{Experiment: describe(design), BookVersion: version, Since: counted.Value.Since, Until: read.Value.Until}
	var units []int
	for i, arm := range design.Arms {
		var control *armTally
		if i > 0 {
			control = counted.Value.Arms[design.Arms[0].Name]
		}
		r.Arms = append(r.Arms, counted.Value.Arms[arm.Name].report(arm, control))
		units = append(units, r.Arms[i].Units)
	}
	p := experiment.SampleRatio(design.Arms, units)
	r.SampleRatio = SampleRatio{PValue: share(p), Mismatch: p < mismatchBelow}
	return r, nil
}
