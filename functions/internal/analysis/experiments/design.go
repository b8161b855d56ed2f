// Package experiments follows price experiments. A job reads each quote once, when its
// outcome is known, into a tally for its experiment and into its area's sales; a
// report then reads one tally, however many quotes there were.
package experiments

import (
	"cmp"
	"encoding/json"
	"errors"
	"time"

	"github.com/ratecard/ratecard/infra/store"
	"github.com/ratecard/ratecard/shared/calendar"
	"github.com/ratecard/ratecard/shared/delivery"
	"github.com/ratecard/ratecard/shared/experiment"
	"github.com/ratecard/ratecard/shared/money"
	"github.com/ratecard/ratecard/shared/quote"
	"github.com/ratecard/ratecard/shared/retail"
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

// Design is an experiment as one version of a book has it.
type Design struct {
	Experiment
	// fingerprint changes with whatever would make earlier results mean something else.
	fingerprint string

	// For a delivery experiment:
	area        *delivery.Area
	instruments map[string]float64 // by arm
}

// Designs are the experiments of one section of a book, by name.
type Designs map[string]*Design

func newDesign[Terms any](kind quote.Kind, name string, terms Terms) (*Design, error) {
	text, err := json.Marshal(terms)
	return &Design{Experiment: Experiment{Kind: kind, Name: name, Assignment: ByUser}, fingerprint: store.Hash(string(kind), name, string(text))}, err
}

// DeliveryDesigns returns the experiments of a book's delivery areas.
func DeliveryDesigns(rules delivery.Rules, steps money.Steps) (*Designs, error) {
	designs := Designs{}
	pricer, err := delivery.Compile(rules, steps)
	if err != nil {
		return nil, err
	}
	for id, area := range rules.Areas {
		if area.Experiment == nil {
			continue
		}
		d, err := newDesign(delivery.Kind, id, area.Experiment)
		if d.Window = area.Experiment.Switchback; d.Window != nil {
			d.Assignment = ByWindow
		}
		for _, v := range area.Experiment.Variants {
			d.Variants = append(d.Variants, v.Arm)
		}
		var areaErr error
		d.area, areaErr = pricer.Area(id)
		if err := errors.Join(err, areaErr); err != nil {
			return nil, err
		}
		designs[id], d.instruments = d, instruments(rules, steps, id)
	}
	return &designs, nil
}

func retailDesigns(rules retail.Rules, _ money.Steps) (*Designs, error) {
	designs := Designs{}
	for id, e := range rules.Experiments {
		d, err := newDesign(retail.Kind, id, retail.Experiment{Salt: cmp.Or(e.Salt, id), Variants: e.Variants})
		if err != nil {
			return nil, err
		}
		for _, v := range e.Variants {
			d.Variants = append(d.Variants, v.Arm)
		}
		designs[id] = d
	}
	return &designs, nil
}

// usualWindow groups the sales of an experiment that is assigned by user.
const usualWindow = 30 * time.Minute

// windowOf returns the start of the window that a time falls in, in Unix seconds.
func (d *Design) windowOf(t time.Time) int64 {
	if d.Window != nil {
		return t.Truncate(d.Window.Std()).Unix()
	}
	return t.Truncate(usualWindow).Unix()
}
