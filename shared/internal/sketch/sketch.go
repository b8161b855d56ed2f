// Package sketch writes prices, failures and traces as short texts, for tests to compare.
package sketch

import (
	"errors"
	"fmt"
	"strings"

	"github.com/ratecard/ratecard/shared/charge"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/quote"
)

// Price writes "base 10.00, (vat 1.60) = 10.00", with what is included in brackets.
// It writes a failure as its code, with the rule or the fields that it blames.
func Price(p quote.Price, err error) string {
	if err != nil {
		return failure(err)
	}
	var parts []string
	for _, line := range p.Lines {
		parts = append(parts, fmt.Sprintf("%s %s", line.Code, line.Amount))
	}
	for _, line := range p.Included {
		parts = append(parts, fmt.Sprintf("(%s %s)", line.Code, line.Amount))
	}
	return strings.TrimSpace(strings.Join(parts, ", ") + " = " + p.Total.String())
}

func failure(err error) string {
	found, known := errors.AsType[*fault.Error](err)
	if !known {
		return err.Error()
	}
	words := []string{strings.TrimSpace(found.Code.Name + " " + found.Rule)}
	for _, field := range found.Fields {
		words = append(words, field.Path.String())
	}
	return strings.Join(words, " ")
}

// Steps writes each step of a trace as its code and its unit, and then its amount, "holds", or the reason why it did not apply.
func Steps(trace *charge.Trace) (steps []string) {
	for _, s := range trace.Steps {
		outcome := s.Reason
		if s.Amount != nil {
			outcome = s.Amount.String()
		} else if s.Applied {
			outcome = "holds"
		}
		steps = append(steps, strings.TrimSpace(s.Code+" "+s.Unit)+": "+outcome)
	}
	return steps
}
