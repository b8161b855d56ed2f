package cli

import (
	"cmp"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/ratecard/ratecard/infra/table"
	"github.com/ratecard/ratecard/shared/calibrate"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/freight"
	"github.com/ratecard/ratecard/shared/geo"
	"github.com/ratecard/ratecard/shared/money"
)

// tripReader reads tables of trips in one city.
type tripReader struct {
	flags    tableFlags
	city     *freight.City
	terminal Terminal
}

func (r tripReader) open(path string, priced bool) (*table.Table, error) {
	columns := []table.Column{
		{Name: "route_id", Aliases: []string{"route"}},
		{Name: "price", Aliases: []string{"price_" + string(r.city.Currency.Code())}, Required: priced},
		{Name: "vehicle_type", Aliases: []string{"vehicle"}, Required: true},
	}
	for _, name := range []string{"pickup_lat", "pickup_lng", "drop_lat", "drop_lng", "distance_m", "time_band"} {
		columns = append(columns, table.Column{Name: name, Required: true})
	}
	rows, err := r.flags.open(path, columns, r.city.TimeZone, r.terminal)
	if err == nil && priced && (rows.Len() == 0 || rows.Len() > calibrate.MaxObservations) {
		err = cmp.Or(rows.Err(), fmt.Errorf("%s must have from 1 to %d prices, not %d", path, calibrate.MaxObservations, rows.Len()))
	}
	return rows, err
}

func (r tripReader) observations(path string) (all []calibrate.Observation, err error) {
	rows, err := r.open(path, true)
	if err != nil {
		return nil, err
	}
	for row := range rows.Rows() {
		o := calibrate.Observation{Trial: r.trial(row)}
		o.RouteID = cmp.Or(row.ID("route_id"), fmt.Sprintf("%s,%s>%s,%s", o.PickupLat, o.PickupLng, o.DropLat, o.DropLng))
		if price, ok := row.Amount("price", r.city.Currency.Code()); ok {
			check := fault.NewCheck()
			calibrate.CheckPrice(price, check.At("price"))
			blame(row, check.Err(fault.InvalidRequest))
			o.Price = price
		}
		all = append(all, o)
	}
	return all, rows.Err()
}

func (r tripReader) trips(path string) (all []freight.Trial, err error) {
	if path == "" {
		return nil, nil
	}
	rows, err := r.open(path, false)
	if err != nil {
		return nil, err
	}
	for row := range rows.Rows() {
		all = append(all, r.trial(row))
	}
	return all, rows.Err()
}

// trial reads a row, and reports whatever the pricer would refuse in it.
func (r tripReader) trial(row table.Row) freight.Trial {
	complete := true
	number := func(column string) money.Decimal {
		value, ok := row.Decimal(column)
		complete = complete && ok
		return value
	}
	degrees := func(column string) geo.Degrees { return geo.Degrees(number(column).Float64()) }
	t := freight.Trial{Band: freight.TimeBand(strings.ToLower(row.Text("time_band")))}
	t.CityCode, t.VehicleType = r.city.Code, r.vehicleType(row.Text("vehicle_type"))
	t.PickupLat, t.PickupLng, t.DropLat, t.DropLng = degrees("pickup_lat"), degrees("pickup_lng"), degrees("drop_lat"), degrees("drop_lng")
	metres, _ := strconv.Atoi(number("distance_m").Round(0).String()) // too many digits give the largest int
	t.Route = &freight.Route{DistanceM: metres}
	if complete && t.Band != "" && t.VehicleType != "" {
		blame(row, r.refusal(t))
	}
	return t
}

// vehicleType forgives the case of the letters.
func (r tripReader) vehicleType(typed string) string {
	if _, err := r.city.Vehicle(typed); err != nil {
		for _, v := range r.city.Vehicles() {
			if strings.EqualFold(v.Type, typed) {
				return v.Type
			}
		}
	}
	return typed
}

func (r tripReader) refusal(t freight.Trial) error {
	check := fault.NewCheck()
	if t.Validate(check); check.Failed() {
		return check.Err(fault.InvalidRequest)
	}
	_, err := r.city.Try(t)
	return err
}

// blame reports an error's fields as the cells of the same names.
func blame(row table.Row, err error) {
	if known, ok := errors.AsType[*fault.Error](err); ok && len(known.Fields) > 0 {
		for _, field := range known.Fields {
			row.Failf(field.Path[len(field.Path)-1], "%s", field.Message)
		}
	} else if err != nil {
		row.Failf("", "%v", err)
	}
}
