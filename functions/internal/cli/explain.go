package cli

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/ratecard/ratecard/shared/charge"
	"github.com/ratecard/ratecard/shared/formula"
)

// printSteps prints those of a trace, unless that is nil.
func printSteps(w io.Writer, trace *charge.Trace) {
	if trace == nil {
		return
	}
	if len(trace.Steps) == 0 {
		fmt.Fprintln(w, "\nNo formula was worked out, and no rule was passed over.")
	}
	for _, step := range trace.Steps {
		name, outcome := step.Label, "applies"
		if step.Unit != "" {
			name += ", for " + step.Unit
		}
		if !step.Applied {
			outcome = "does not apply: " + step.Reason
		} else if step.Amount != nil {
			outcome = step.Amount.String()
		}
		fmt.Fprintf(w, "\n%s (%s): %s\n", name, step.Rule, outcome)
		for _, working := range step.Workings {
			printWorking(w, working)
		}
	}
	if trace.Omitted > 0 {
		fmt.Fprintf(w, "\nSteps left out: %d.\n", trace.Omitted)
	}
}

// printWorking prints a formula, then the same with its values, then its result, leaving out what would only repeat.
func printWorking(w io.Writer, working formula.Working) {
	forms := slices.DeleteFunc(slices.Compact([]string{working.Formula, working.Filled, working.Result}), func(form string) bool { return form == "" })
	lead := "  " + working.Name + ": "
	if working.Name == working.Formula { // a look-up
		lead = "  "
	}
	for _, form := range forms {
		fmt.Fprintln(w, lead+strings.ReplaceAll(strings.TrimSpace(form), "\n", " "))
		lead = "    = "
	}
}
