package bench_test

import (
	"fmt"
	"strings"
)

// town has so many square zones, with a corridor from each of the first 500 to the next.
func town(zones int) string {
	var text strings.Builder
	text.WriteString(`{"freight": {"cities": {"town": {"currency": "INR", "time_zone": "UTC", "service_area": {"lat": [0, 40], "lng": [0, 40]},
		"vehicles": {"van": {"category": "mid", "rates": {"any": {"base_fare": 300, "per_km": 30}}}}, "zones": {`)
	text.WriteString(squares(0, zones) + `}, "corridors": [`)
	for i := range cases {
		fmt.Fprintf(&text, `%s{"from": "z%d", "to": "z%d", "rates": {"van": {"any": {"base_fare": %d, "per_km": 25}}}}`, comma(i), i, (i+1)%zones, 200+i)
	}
	return text.String() + "]}}}}"
}

func squares(first, end int) string {
	var text strings.Builder
	for i := first; i < end; i++ {
		lat, lng := corner(i)
		fmt.Fprintf(&text, `%s"z%d": {"type": "tech_corridor", "lat": [%g, %g], "lng": [%g, %g], "rates": {"van": {"any": {"base_fare": 280, "per_km": 31}}}}`,
			comma(i-first), i, lat, lat+0.125, lng, lng+0.125)
	}
	return text.String()
}

func corner(zone int) (lat, lng float64) { return float64(zone/250) / 8, float64(zone%250) / 8 }

func comma(i int) string { return ","[:min(i, 1)] }

func trip(from, to, metres int) string {
	lat, lng := corner(from)
	toLat, toLng := corner(to)
	return fmt.Sprintf(`{"city_code": "town", "vehicle_type": "van", "pickup_lat": %g, "pickup_lng": %g, "drop_lat": %g, "drop_lng": %g, "route": {"distance_m": %d}}`,
		lat+0.0625, lng+0.0625, toLat+0.0625, toLng+0.0625, metres)
}
