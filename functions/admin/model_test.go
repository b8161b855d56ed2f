package admin_test

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/ratecard/ratecard/functions/internal/testing/apitest"
	"github.com/ratecard/ratecard/shared/document"
)

const (
	floor, ceiling = "delivery.defaults.floor", "delivery.defaults.ceiling"
	roomRate       = "stays.properties.prop_kabul_01.plans.rate_flex.rules.rru_std.base"
	dubai          = "stays.properties.prop_dubai_01.plans.rate_dubai.status"
)

// knobs are the values that the model turns, each with the demo's setting first. The highest floor is above the lowest ceiling.
var knobs = map[string][]string{
	"delivery.defaults.per_km": {"2000", "3000", "4000"}, floor: {"5000", "6000", "9000"}, ceiling: {"75000", "8000"},
	roomRate: {"80", "90", "100"}, dubai: {"published", "archived"}, "stays.taxes.tax_vat.percent": {"10", "12"},
	"retail.coupons.TEN.percent": {"10", "20"}, "booking.products.106.prices.adult.weekday": {"288", "300"},
	"freight.cities.hyd.vehicles.scooter.rates.any.base_fare": {"60", "600"},
}

// probes price something of every kind, by the section that decides it.
var probes = [][4]string{
	{"delivery", "POST /api/v1/delivery-fee", apitest.FeeRequest("", "1"), "data.quote.total"},
	{"stays", "POST /v1/stays/quotes", aNight("prop_kabul_01"), "data.quote.total"},
	{"stays", "POST /v1/stays/quotes", aNight("prop_dubai_01"), "[code,data.quote.total]"},
	{"retail", "POST /v1/pricing/calculate", `{"items": [{"productId": "prod_124", "quantity": 1, "warehouseId": "WH001"}], "couponCodes": ["TEN"]}`, "data.quote.total"},
	{"booking", "POST /pricing/calculate", `{"product_id": 106, "booking_dates": ["2030-03-12"], "customer_breakdown": [{"customer_type": "adult", "count": 1}]}`, "final_total"},
	{"freight", "POST /v1/freight/quotes", `{"city_code": "hyd", "vehicle_type": "scooter", "pickup_lat": 17.15, "pickup_lng": 78.15, "drop_lat": 17.16, "drop_lng": 78.17}`, "data.quote.total"},
}

func aNight(property string) string {
	return fmt.Sprintf(`{"propertyId": %q, "channel": "ota", "roomTypeIds": ["rt_standard"], "occupants": [{"adults": 2}], "stayWindow": {"start": "2030-03-25", "end": "2030-03-26"}}`, property)
}

type settings map[string]string

func (s settings) with(changes settings) settings {
	next := maps.Clone(s)
	maps.Copy(next, changes)
	return next
}

func (s settings) patch(t *testing.T) *document.Node {
	patch := &document.Node{Kind: document.Object}
	for path, value := range s {
		text := fmt.Sprintf(`{"%s": %q%s`, strings.ReplaceAll(path, ".", `": {"`), value, strings.Repeat("}", strings.Count(path, ".")+1))
		patch = document.Patch(patch, parse(t, text))
	}
	return patch
}

func parse(t *testing.T, text string) *document.Node {
	n, err := document.ParseJSON([]byte(text))
	require.NoError(t, err)
	return n
}

type planned struct {
	id   string
	at   time.Time
	sets settings
}

// model is a book in force and the changes that wait. Its methods return what follows, and whether that is allowed.
type model struct {
	now     settings
	waiting []planned
}

func (m model) valid() bool {
	for s, i := m.now, 0; s[floor] != "9000" || s[ceiling] != "8000"; i++ {
		if i == len(m.waiting) {
			return true
		}
		s = s.with(m.waiting[i].sets)
	}
	return false
}

func (m model) change(sets settings) (model, bool) {
	next, allowed := model{now: m.now.with(sets)}, true
	open := maps.Clone(sets) // what has changed, until a waiting version sets it
	maps.DeleteFunc(open, func(knob, value string) bool { return m.now[knob] == value })
	for _, w := range m.waiting {
		w.sets = maps.Clone(w.sets)
		for knob, value := range open {
			if later, set := w.sets[knob]; set && later != m.now[knob] {
				allowed = allowed && later == value
				delete(open, knob)
			}
			delete(w.sets, knob)
		}
		if len(w.sets) > 0 {
			next.waiting = append(next.waiting, w)
		}
	}
	return next, allowed && next.valid()
}

func (m model) schedule(p planned) (model, bool) {
	place, allowed, s := 0, true, m.now
	for ; place < len(m.waiting) && !m.waiting[place].at.After(p.at); place++ {
		w := m.waiting[place]
		for knob, value := range p.sets {
			if other, set := w.sets[knob]; set && w.at.Equal(p.at) && other != s[knob] && value != other && value != s[knob] {
				allowed = false
			}
		}
		s = s.with(w.sets)
	}
	m.waiting = slices.Insert(slices.Clone(m.waiting), place, p)
	return m, allowed && m.valid()
}

// trial does the same at random to a server and to the model.
type trial struct {
	*apitest.Server
	model
	t      *testing.T
	random *rand.Rand
	turned []string
	// past has each version that has been in force, and prices each price under the settings of its section.
	past      map[string]settings
	prices    map[string]string
	effective []string
	done      map[string]int
}

func TestTheBookInForceIsWhatAPlainModelSays(t *testing.T) {
	done := map[string]int{}
	for seed, turned := range [][]string{slices.Sorted(maps.Keys(knobs)), {floor, ceiling}} { // few knobs make many conflicts
		r := trial{
			Server: apitest.New(t), model: model{now: settings{}}, t: t, random: rand.New(rand.NewPCG(uint64(seed), 14)), turned: turned,
			past: map[string]settings{}, prices: map[string]string{}, done: done,
		}
		for knob, values := range knobs {
			r.now[knob] = values[0]
		}
		steps := []func(){r.edit, r.edit, r.plan, r.plan, r.plan, r.callOff, r.wait, r.rollBack}
		r.compare()
		for range 60 {
			steps[r.random.IntN(len(steps))]()
			r.compare()
		}
		r.checkHistory()
	}
	require.GreaterOrEqual(t, len(done), 7, "too few of the actions were both taken and refused: %v", done)
}

func (r *trial) someSettings() settings {
	sets := settings{}
	for range 1 + r.random.IntN(2) {
		knob := r.turned[r.random.IntN(len(r.turned))]
		if value := knobs[knob][r.random.IntN(len(knobs[knob]))]; value != "published" {
			sets[knob] = value
		}
	}
	return sets
}

func (r *trial) settle(action string, a apitest.Answer, next model, allowed bool) {
	r.done[fmt.Sprint(action, allowed)]++
	if !allowed {
		require.Contains(r.t, []string{"BOOK_SCHEDULED", "INVALID_BOOK"}, a.Get("code"), "%s from %v to %v", action, r.model, next)
		return
	}
	require.Less(r.t, a.Status, 300, "%s from %v to %v: %s", action, r.model, next, a.Body)
	r.model = next
}

func (r *trial) edit() {
	sets := r.someSettings()
	if rate := sets[roomRate]; rate != "" && rate != r.now[roomRate] {
		next, allowed := r.change(settings{roomRate: rate})
		r.settle("edit", r.Do("PUT /v1/stays/rate-plans/rate_flex/rules/rru_std", `{"roomTypeId": "rt_standard", "base": `+rate+"}"), next, allowed)
		return
	}
	next, allowed := r.change(sets)
	r.settle("edit", r.Patch(string(sets.patch(r.t).JSON())), next, allowed)
}

func (r *trial) plan() {
	p := planned{at: r.Options.Held.Now().Add(time.Duration(1+r.random.IntN(8)) * 10 * time.Second), sets: r.someSettings()}
	draft, validNow := `"patch": `+string(p.sets.patch(r.t).JSON()), true
	if r.random.IntN(3) == 0 { // a whole book sets only what differs from the one in force
		draft = `"force": true, "book": ` + string(document.Patch(parse(r.t, r.Do(latest+"/parts", "").Get("data.patch")), p.sets.patch(r.t)).JSON())
		validNow = model{now: r.now.with(p.sets)}.valid()
		maps.DeleteFunc(p.sets, func(knob, value string) bool { return r.now[knob] == value })
	}
	a := r.Do(publish, fmt.Sprintf(`{"effective_at": %q, %s}`, p.at.Format(time.RFC3339), draft))
	p.id = a.Get("data.version")
	next, allowed := r.schedule(p)
	r.settle("schedule", a, next, allowed && validNow)
}

func (r *trial) callOff() {
	if len(r.waiting) > 0 {
		i := r.random.IntN(len(r.waiting))
		next := model{r.now, slices.Delete(slices.Clone(r.waiting), i, i+1)}
		r.settle("call off", r.Do("DELETE /v1/book/scheduled/"+r.waiting[i].id, ""), next, next.valid())
	}
}

// wait stops at each time for which a version can be set, so that the model sees every one that is in force.
func (r *trial) wait() {
	for range 1 + r.random.IntN(3) {
		for r.Wait(10 * time.Second); len(r.waiting) > 0 && !r.waiting[0].at.After(r.Options.Held.Now()); r.waiting = r.waiting[1:] {
			r.now, r.effective = r.now.with(r.waiting[0].sets), append(r.effective, r.waiting[0].id)
		}
		r.compare()
	}
}

func (r *trial) rollBack() {
	version := slices.Sorted(maps.Keys(r.past))[r.random.IntN(len(r.past))]
	next, allowed := r.change(r.past[version])
	r.settle("roll back", r.Do("POST /v1/book/rollback", fmt.Sprintf(`{"version": %q}`, version)), next, allowed)
}

// compare holds the book and its schedule against the model.
func (r *trial) compare() {
	book := r.Do(latest+"/parts", "")
	for knob, value := range r.now {
		require.Equal(r.t, value, book.Get("data.patch."+knob), knob)
	}
	schedule := r.Do("GET /v1/book/schedule", "").Is(200, "data.waiting.#", fmt.Sprint(len(r.waiting)))
	for i, w := range r.waiting {
		schedule.Is(200, fmt.Sprintf("data.waiting.%d.[scheduled_as,version].0", i), w.id)
	}
	if version := book.Get("data.version"); r.past[version] == nil {
		r.past[version] = r.now
		r.comparePrices()
	}
}

// comparePrices requires the same settings always to give the same price. Where a section has one knob, others must give another.
func (r *trial) comparePrices() {
	for i, probe := range probes {
		section := maps.Clone(r.now)
		maps.DeleteFunc(section, func(knob, _ string) bool { return !strings.HasPrefix(knob, probe[0]) })
		price, key := r.Do(probe[1], probe[2]).Get(probe[3]), fmt.Sprint(i, section)
		require.NotEmpty(r.t, price, probe[1])
		if known, seen := r.prices[key]; seen {
			require.Equal(r.t, known, price, key)
		} else if len(section) == 1 {
			require.NotContains(r.t, slices.Collect(maps.Values(r.prices)), price, key)
		}
		r.prices[key] = price
	}
}

// checkHistory requires an event of each change that took effect, and that a desk can read just the versions that were in force.
func (r *trial) checkHistory() {
	var announced []string
	for _, event := range r.Relayed() {
		if event.Type == "pricing.book.effective.v1" {
			announced = append(announced, event.Subject)
		}
	}
	require.ElementsMatch(r.t, r.effective, announced)
	newest, err := strconv.Atoi(r.Do("GET /v1/book/versions?limit=1", "").Get("data.0.version"))
	require.NoError(r.t, err)
	for n := 1; n <= newest; n++ {
		_, wasInForce := r.past[fmt.Sprint(n)]
		require.Equal(r.t, wasInForce, r.Do(fmt.Sprintf("GET /v1/stays/sync?cursor=%d.0", n), "").Status == 200, "version %d", n)
	}
}
