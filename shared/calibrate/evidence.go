package calibrate

import "math"

const (
	// minWitnesses is how many prices must bear out a rate that departs from the city's.
	minWitnesses = 3
	// nudge is the furthest that a corridor may depart on fewer. A zone may not, since its rate is blended into other routes.
	nudge = 0.05
	// cityWeight is how many prices the city's rate counts as, against those.
	cityWeight = 1.0
	// inset keeps a rate this share of a stretch away from its ends, since its figures are yet to be rounded.
	inset = 0.1
)

// departure returns the logarithm of the fare that suits a price over the curve's own.
func (c curve) departure(s sample) float64 {
	suits := s.shaped.middle()
	return math.Log(suits / max(dot(c.terms(s.km, s.shaped.shaping), c.figures), suits/1e6))
}

// stretch is a range of departures.
type stretch struct{ low, high float64 }

func (s stretch) middle() float64 { return (s.low + s.high) / 2 }

func (s stretch) nearest(departure float64) float64 { return max(s.low, min(departure, s.high)) }

// evidence is the departure of every price that was seen between two zones.
type evidence []float64

// shrink picks a departure from those that suit a cell: the fewer prices go as far as the least
// of them, the nearer to the city's rate. If too few do, it is the least, and is not backed.
func (e evidence) shrink(suited stretch) (departure float64, backed bool) {
	least, direction := suited.nearest(0), math.Copysign(1, suited.middle())
	var witnesses float64
	for _, seen := range e {
		if seen*direction >= least*direction {
			witnesses++
		}
	}
	margin := inset * (suited.high - suited.low)
	inner := stretch{suited.low + margin, suited.high - margin}
	if witnesses < minWitnesses {
		return inner.nearest(0), false
	}
	return inner.nearest(suited.middle() * witnesses / (witnesses + cityWeight)), true
}
