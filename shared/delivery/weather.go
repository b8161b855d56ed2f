package delivery

import (
	"fmt"
	"maps"
	"slices"

	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/money"
)

// Condition is a family of WMO weather codes that share a multiplier.
type Condition string

var maxWeather = money.MustParse("1.5")

// conditions covers every code that Open-Meteo gives but 0 to 3, which are fair weather.
var conditions = map[Condition]struct {
	codes      []int
	multiplier money.Decimal
}{
	"fog":           {[]int{45, 48}, money.MustParse("1.1")},
	"drizzle":       {[]int{51, 53, 55}, money.MustParse("1.1")},
	"rain":          {[]int{61, 63, 80, 81}, money.MustParse("1.2")},
	"heavy_rain":    {[]int{65, 82}, money.MustParse("1.4")},
	"snow":          {[]int{71, 73, 77, 85}, money.MustParse("1.3")},
	"heavy_snow":    {[]int{75, 86}, maxWeather},
	"freezing_rain": {[]int{56, 57, 66, 67}, money.MustParse("1.4")},
	"thunderstorm":  {[]int{95, 96, 97, 99}, maxWeather},
}

// UnmarshalText accepts the name of a known condition.
func (c *Condition) UnmarshalText(text []byte) error {
	if _, known := conditions[Condition(text)]; !known {
		return fmt.Errorf("%q is not one of %v", text, slices.Sorted(maps.Keys(conditions)))
	}
	*c = Condition(text)
	return nil
}

// ValidateWeather checks a weather multiplier, which is from 1 to 1.5.
func ValidateWeather(multiplier money.Decimal, check fault.Check) {
	check.Between(multiplier, one, maxWeather)
}

// weatherTable gives the multiplier of each WMO code that has one.
type weatherTable map[int]figure

func newWeatherTable(own map[Condition]money.Decimal, check fault.Check) weatherTable {
	table := weatherTable{}
	for _, name := range slices.Sorted(maps.Keys(conditions)) {
		at := check.At(string(name))
		multiplier, set := own[name]
		if !set {
			multiplier = conditions[name].multiplier
		}
		ValidateWeather(multiplier, at)
		at.Places(multiplier, factorPlaces)
		for _, code := range conditions[name].codes {
			table[code] = newFigure(multiplier, at)
		}
	}
	return table
}

func (t weatherTable) multiplier(in *Inputs) figure {
	if in.Weather != nil {
		return figure{value: in.Weather.Round(factorPlaces), rule: "inputs.weather"}
	}
	if in.WeatherCode != nil {
		if f, known := t[*in.WeatherCode]; known {
			return f
		}
	}
	return figure{value: one}
}
