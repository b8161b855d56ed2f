package market

import (
	"context"
	"math"
	"slices"
	"strconv"
	"time"

	"github.com/ratecard/ratecard/infra/records"
	"github.com/ratecard/ratecard/shared/calendar"
	"github.com/ratecard/ratecard/shared/elasticity"
)

// salesLifetime is how long a window's sales count in a new fit.
const salesLifetime = 30 * calendar.Day

const sales records.Table[Sales] = "area_sales"

// Sales are an area's latest orders under experiment, summed by window of time and arm.
type Sales struct {
	// Through is the last quote that has been added, so that adding it again changes nothing.
	Through string `json:"through"`
	Cells   []cell `json:"cells"`
}

// Exposure says when an order was first quoted, and in which arm.
type Exposure struct {
	// Window is the start of the window of time, in Unix seconds.
	Window int64  `json:"window"`
	Arm    string `json:"arm"`
	// Instrument is the arm's log price factor, which averages 0 over its experiment.
	Instrument float64 `json:"instrument"`
}

type cell struct {
	Exposure
	Offered int `json:"offered"`
	Bought  int `json:"bought"`
	// LogPrices is summed over all who were offered, since the others saw a price too.
	LogPrices float64 `json:"log_prices"`
}

// Sale is what one quote says of its order.
type Sale struct {
	Exposure
	QuoteID string
	// Price is the order's first fee over its area's subtotal, so that a long trip is not taken for a dear one.
	Price float64
	// First is false for a later quote of the order, which is no new customer.
	First, Bought bool
}

// Add counts a sale. Sales must come in the order of their quotes' ids.
func (s *Sales) Add(sale Sale) {
	if sale.QuoteID <= s.Through {
		return
	}
	s.Through = sale.QuoteID
	c := s.find(sale.Exposure)
	if c == nil && !sale.First {
		return // its first quote has left the window
	}
	if c == nil {
		s.Cells = append(s.Cells[max(len(s.Cells)+1-elasticity.Window, 0):], cell{Exposure: sale.Exposure})
		c = &s.Cells[len(s.Cells)-1]
	}
	if sale.First {
		c.Offered, c.LogPrices = c.Offered+1, c.LogPrices+math.Log(sale.Price)
	}
	if sale.Bought {
		c.Bought++
	}
}

func (s *Sales) find(e Exposure) *cell {
	for i := range slices.Backward(s.Cells) {
		if s.Cells[i].Exposure == e {
			return &s.Cells[i]
		}
	}
	return nil
}

// Observations returns one for each arm in each window, with the windows as clusters.
func (s Sales) Observations(now time.Time) (seen []elasticity.Observation) {
	for _, c := range s.Cells {
		if now.Sub(time.Unix(c.Window, 0)) <= salesLifetime {
			seen = append(seen, elasticity.Observation{
				Price: math.Exp(c.LogPrices / float64(c.Offered)), Demand: float64(c.Bought), Offered: c.Offered,
				Instrument: &c.Instrument, Cluster: strconv.FormatInt(c.Window, 10),
			})
		}
	}
	return seen
}

// RecordSales adds to an area's stored sales, and marks it for refitting.
func RecordSales(ctx context.Context, db *records.DB, tenant, areaID string, news []Sale) error {
	area := areaKey{tenant, areaID}
	return db.Update(ctx, func(b *records.Batch) error {
		row, err := sales.Ref(area.String(), "").Get(ctx, db)
		for _, sale := range news {
			row.Value.Add(sale)
		}
		row.Save(b, row.Value, records.Forever)
		unfitted.Ref(unfittedPartition, area.String()).Unread().Save(b, area, records.Forever)
		return err
	})
}
