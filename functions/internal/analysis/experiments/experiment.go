// Package experiments follows price experiments. A job reads each quote once, when its
// outcome is known, into a tally for its experiment and into its area's sales; a
// report then reads one tally, however many quotes there were.
package experiments

import (
	"time"

	"github.com/ratecard/ratecard/functions/internal/core/kind"
	"github.com/ratecard/ratecard/shared/calendar"
	"github.com/ratecard/ratecard/shared/experiment"
	"github.com/ratecard/ratecard/shared/quote"
)

// Assignment names what is drawn into an arm.
type Assignment string

// The ways of assigning.
const (
	ByUser   Assignment = "user"
	ByWindow Assignment = "switchback"
)

// Experiment describes one of a book's experiments.
type Experiment struct {
	// Kind is delivery or retail.
	Kind quote.Kind `json:"kind"`
	// Name is the id of a delivery experiment's area, or of a retail experiment.
	Name string `json:"name"`
	// Assignment is user or switchback.
	Assignment Assignment `json:"assignment"`
	// Window is the length of a switchback's windows.
	Window   *calendar.Duration `json:"window,omitempty"`
	Variants []experiment.Arm   `json:"variants"`
}

func describe(d *kind.Design) Experiment {
	e := Experiment{Kind: d.Kind, Name: d.Name, Assignment: ByUser, Window: d.Window, Variants: d.Arms}
	if d.Window != nil {
		e.Assignment = ByWindow
	}
	return e
}

// usualWindow groups the sales of an experiment that is assigned by user.
const usualWindow = 30 * time.Minute

// windowOf returns the start of the window that a time falls in, in Unix seconds.
func windowOf(d *kind.Design, t time.Time) int64 {
	if d.Window != nil {
		return t.Truncate(d.Window.Std()).Unix()
	}
	return t.Truncate(usualWindow).Unix()
}
