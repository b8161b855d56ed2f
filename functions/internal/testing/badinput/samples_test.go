package badinput_test

import (
	"cmp"
	"regexp"
	"strings"

	"github.com/ratecard/ratecard/functions/internal/testing/apitest"
)

// known has what the demo and the tour hold, for the wildcards that no list gives.
var known = map[string]string{
	"{area_id}": "area_jkt_02", "{product_id}": "106", "{version}": "latest", "{city_code}": "hyd", "{base}": "USD", "{quote}": "CHF",
	"{productId}": "prod_124", "{customerId}": "cust_1", "{ratePlanId}": "rate_flex", "{kind}": "delivery", "{name}": "area_trial_01",
}

// samples returns sound requests of an operation: the tour's, or else one made from what the server has.
func (p *prober) samples(method, path string) (samples []apitest.Step) {
	matches := regexp.MustCompile("^" + method + " " + wildcard.ReplaceAllString(path, "[^/]+") + `(\?|$)`).MatchString
	for _, step := range p.tour {
		if matches(step.Route) {
			samples = append(samples, step)
		}
	}
	if samples != nil {
		return samples
	}
	sample, at := apitest.Step{}, p.fill(path)
	switch listed, _ := p.Try("GET "+at, ""); method {
	case "PUT":
		sample.Body = listed.Get("data")
	case "POST":
		sample.Body = strings.Replace(listed.Get("data.0"), `"id":"`, `"id":"new_`, 1)
	}
	sample.Route = method + " " + at
	return []apitest.Step{sample}
}

// fill puts in each wildcard an id that is known, or the first of the list above it.
func (p *prober) fill(path string) (filled string) {
	for step := range strings.SplitSeq(path[1:], "/") {
		if wildcard.MatchString(step) {
			listed, _ := p.Try("GET "+filled, "")
			step = cmp.Or(known[step], listed.Get("data.0.id"), listed.Get("data.0.quote.id"), listed.Get("data.0.priceId"), "none")
		}
		filled += "/" + step
	}
	return filled
}
