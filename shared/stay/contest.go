package stay

import (
	"cmp"
	"iter"
	"slices"
	"time"

	"github.com/ratecard/ratecard/shared/calendar"
	"github.com/ratecard/ratecard/shared/fault"
)

// contest plays a plan's rules off against each other, to find those that never win and those that win by their id alone.
// Time is cut into stretches wherever a rule begins or ends, so that in each the same rules compete on each day of the week.
type contest struct {
	listed
	roomTypes int
	// edges are the first night of each stretch, and the night after the last.
	edges []calendar.Date
	// won has the winners of each stretch, by day of the week.
	won [][7]winners
	// effort counts the days of stretches that have been looked at.
	effort int
}

// maxEffort ends the contest of a plan in which thousands of rules each span thousands of others.
const maxEffort = 10_000_000

// winners are the best rule for any room type, and those for one that outrank it.
type winners struct {
	general *rate
	own     map[string]*rate
}

func (p listed) warnOfRules(check fault.Check) {
	rates := slices.Concat(NewRates(p.written.Rules).lists()...)
	slices.SortFunc(rates, func(a, b rate) int { return a.rank(&b) })
	c := newContest(p, rates)
	for i := 0; i < len(rates) && c.effort < maxEffort; i++ {
		r, at := &rates[i], check.At(rates[i].id)
		switch wins, beatenBy, tiedWith := c.enter(r); {
		case tiedWith != nil:
			at.Failf("loses nights to %s, at %s and not %s, only because that id comes first; give the one that should win a higher priority",
				tiedWith.id, tiedWith.price(p.currency), r.price(p.currency))
		case !wins && beatenBy == nil:
			at.Failf("never applies: the plan sells none of its nights in its room type")
		case !wins && p.written.Rules[r.id].Source != Accepted: // a later accepted rate is meant to replace an earlier
			at.Failf("never wins: each of its nights goes to a rule that outranks it, such as %s", beatenBy.id)
		case wins && !p.ClampToFloor && r.price(p.currency).Less(p.floor()):
			at.Failf("costs %s, below the floor of %s, so a stay with one of its nights is refused", r.price(p.currency), p.floor())
		}
	}
}

func newContest(p listed, rates []rate) *contest {
	c := &contest{listed: p, roomTypes: len(p.roomTypeIDs())}
	for i := range rates {
		first, after := c.nightsOf(&rates[i])
		c.edges = append(c.edges, first, after)
	}
	slices.SortFunc(c.edges, calendar.Date.Compare)
	c.edges = slices.Compact(c.edges)
	c.won = make([][7]winners, len(c.edges))
	return c
}

// nightsOf returns the first night of a rule that the plan sells, and the night after the last.
func (c *contest) nightsOf(r *rate) (first, after calendar.Date) {
	first, last := calendar.DateOf(time.Time{}), calendar.DateOf(time.Time{}.AddDate(9999, 0, 0))
	for _, span := range []calendar.Span{r.Span, c.Span} {
		if span.From.Compare(first) > 0 {
			first = span.From
		}
		if span.Through != (calendar.Date{}) && span.Through.Compare(last) < 0 {
			last = span.Through
		}
	}
	return first, last.AddDays(1)
}

// enter gives a rule the nights that no rule entered before it has. It returns one
// that it loses to, and one of another price that it loses to by its id alone.
func (c *contest) enter(r *rate) (wins bool, beatenBy, tiedWith *rate) {
	if r.roomTypeID != "" && !allows(c.RoomTypeIDs, r.roomTypeID) {
		return false, nil, nil
	}
	losesTo := func(winner *rate) {
		if winner == nil {
			return
		}
		if beatenBy == nil || winner.rank(beatenBy) < 0 {
			beatenBy = winner
		}
		tied := winner.priority == r.priority && winner.width == r.width && (tiedWith == nil || winner.id < tiedWith.id)
		if tied && !winner.price(c.currency).Equal(r.price(c.currency)) {
			tiedWith = winner
		}
	}
	for w := range c.days(r) {
		switch {
		case r.roomTypeID == "":
			for _, winner := range w.own {
				losesTo(winner)
			}
			if losesTo(w.general); w.general == nil && len(w.own) < max(c.roomTypes, 1) {
				w.general, wins = r, true
			}
		case w.own[r.roomTypeID] != nil || w.general != nil:
			losesTo(cmp.Or(w.own[r.roomTypeID], w.general))
		default:
			if wins = true; w.own == nil {
				w.own = map[string]*rate{}
			}
			w.own[r.roomTypeID] = r
		}
	}
	return wins, beatenBy, tiedWith
}

// days yields the winners of each day of the week that a rule has in each stretch.
func (c *contest) days(r *rate) iter.Seq[*winners] {
	return func(yield func(*winners) bool) {
		first, after := c.nightsOf(r)
		i, _ := slices.BinarySearchFunc(c.edges, first, calendar.Date.Compare)
		for ; c.edges[i].Compare(after) < 0; i++ {
			c.effort += 7
			weekday := int(c.edges[i].Weekday())
			for n := range min(c.edges[i].DaysUntil(c.edges[i+1]), 7) {
				if day := (weekday + n) % 7; r.days&(1<<day) != 0 && !yield(&c.won[i][day]) {
					return
				}
			}
		}
	}
}
