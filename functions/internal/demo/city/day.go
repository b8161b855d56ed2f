package city

import (
	"math"
	"math/rand/v2"
	"time"
)

const (
	fleet       = 40 // drivers online at a quiet hour of the day
	moodLag     = 90 * time.Minute
	moodSpread  = 0.15
	drySpell    = 10 * time.Hour // on average
	showerSpell = 80 * time.Minute
)

// rushes are the hours at which people order, with their heights and half-widths in hours.
var rushes = []struct{ hour, height, width float64 }{{8, 1.7, 0.9}, {12.5, 2.8, 1}, {18.5, 5.2, 1.3}}

// moment is what a step holds before any fee is known.
type moment struct {
	at time.Time
	// pressure is the orders per driver that the usual fees would bring.
	pressure  float64
	drivers   int
	raining   bool
	customers int
}

// moments draws every step, and shares the customers out between them by how busy each is.
func (c City) moments(r *rand.Rand) []moment {
	all, busy := make([]moment, c.Length/c.Step), 0.0
	mood, raining, memory := 0.0, false, math.Exp(-float64(c.Step)/float64(moodLag))
	for i := range all {
		mood = memory*mood + moodSpread*math.Sqrt(1-memory*memory)*r.NormFloat64()
		spell := drySpell
		if raining {
			spell = showerSpell
		}
		if r.Float64() < float64(c.Step)/float64(spell) {
			raining = !raining
		}
		all[i] = newMoment(c.Zone.In(c.Start.Add(time.Duration(i)*c.Step)), mood, raining)
		busy += all[i].busy()
	}
	sofar, served := 0.0, 0
	for i := range all {
		sofar += all[i].busy()
		all[i].customers = int(math.Round(float64(c.Customers)*sofar/busy)) - served
		served += all[i].customers
	}
	return all
}

func newMoment(local time.Time, mood float64, raining bool) moment {
	hour := float64(local.Hour()) + float64(local.Minute())/60
	awake := 0.7 - 0.3*math.Cos(2*math.Pi*(hour-3)/24) // from 0.4 at 03:00 to 1 at 15:00
	pressure, drivers := awake, fleet*awake
	for _, rush := range rushes {
		off := (hour - rush.hour) / rush.width
		height := rush.height * math.Exp(-off*off/2)
		pressure, drivers = pressure+height, drivers+2*height
	}
	if raining {
		pressure, drivers = pressure*1.6, drivers*0.8
	}
	return moment{at: local, pressure: pressure * math.Exp(mood), drivers: int(drivers), raining: raining}
}

func (m moment) busy() float64 { return m.pressure * float64(m.drivers) }

// urgency multiplies the will to pay, from 1 in a calm market to 1.5.
func (m moment) urgency() float64 { return 1 + 0.5*min(max(m.pressure-1, 0)/4, 1) }

// market lets a third of the queue answer to fees. The rest is orders placed earlier.
func (m moment) market(takeUp float64) Market {
	return Market{At: m.at, Drivers: m.drivers, Orders: int(m.busy() * (2 + min(takeUp, 2)) / 3), Raining: m.raining}
}
