package badinput_test

import (
	"cmp"
	"flag"
	"maps"
	"math/rand/v2"
	"net/http"
	"net/url"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/getkin/kin-openapi/openapi3"
	"github.com/stretchr/testify/require"

	"github.com/ratecard/ratecard/functions/internal/openapi"
	"github.com/ratecard/ratecard/functions/internal/testing/apitest"
	"github.com/ratecard/ratecard/infra/host/local"
	"github.com/ratecard/ratecard/shared/document"
)

var share = flag.Int("share", 16, "try one in so many of the odd requests")

func TestNoOddValueIsAnErrorOfTheServer(t *testing.T) {
	doc, err := openapi3.NewLoader().LoadFromData(openapi.Document)
	require.NoError(t, err)
	for _, path := range slices.Sorted(maps.Keys(doc.Paths.Map())) {
		t.Run(strings.ReplaceAll(path, "/", " "), func(t *testing.T) {
			s := apitest.New(t, func(o *local.Options) { o.RateLimit = 0 })
			p := &prober{Client: s.Client, tour: s.TakeTour(), dice: rand.New(rand.NewPCG(1, uint64(len(path)))), statuses: map[int]int{}}
			p.version = p.newest()
			for _, method := range []string{"GET", "POST", "PUT", "PATCH", "DELETE"} {
				if op := doc.Paths.Value(path).GetOperation(method); op != nil {
					p.probe(method, path, op)
				}
			}
			t.Log("statuses:", p.statuses)
		})
	}
}

// prober sends odd forms of the requests of one path.
type prober struct {
	apitest.Client
	tour     []apitest.Step
	dice     *rand.Rand
	version  string
	statuses map[int]int
}

var wildcard = regexp.MustCompile(`\{[^}]+\}`)

func (p *prober) probe(method, path string, op *openapi3.Operation) {
	for _, sample := range p.samples(method, path) {
		p.send("unchanged", sample.Route, sample.Body)
		for _, value := range oddValues {
			p.inParameters(sample, method+" "+path, op, strings.Trim(strings.ReplaceAll(value, `\u0000`, "\x00\xff"), `"`))
		}
		if op.RequestBody == nil {
			continue
		}
		body, err := document.ParseJSON([]byte(cmp.Or(sample.Body, "{}")))
		require.NoError(p.T, err)
		vary(body, op.RequestBody.Value.Content.Get("application/json").Schema.Value, "body", func(at string) {
			p.sometimes(at, sample.Route, strings.Replace(string(body.JSON()), `"tour"`, `"`+url.QueryEscape(at)+`"`, 1)) // so that no event is a repeat
		})
	}
}

func (p *prober) inParameters(sample apitest.Step, pattern string, op *openapi3.Operation, value string) {
	route, query, _ := strings.Cut(sample.Route, "?")
	for _, param := range op.Parameters {
		switch name := param.Value.Name; param.Value.In {
		case "query":
			p.sometimes(name, route+"?"+name+"="+url.QueryEscape(value)+"&"+query, sample.Body)
		case "path":
			steps := strings.Split(route, "/")
			steps[slices.Index(strings.Split(pattern, "/"), "{"+name+"}")] = url.PathEscape(value)
			if strings.Trim(value, ".") != "" { // which would be another path
				p.sometimes(name, strings.Join(steps, "/")+"?"+query, sample.Body)
			}
		default:
			p.sometimes(name+": "+value, sample.Route, sample.Body, name, strings.Trim(value, "\x00"))
		}
	}
}

func (p *prober) sometimes(what, route, body string, headers ...string) {
	if p.dice.IntN(*share) == 0 {
		p.send(what, route, body, headers...)
	}
}

// send also asks for prices once a change has been taken in, and then undoes any change to the book.
func (p *prober) send(what, route, body string, headers ...string) {
	status := p.answered(what, route, body, headers...)
	if p.statuses[status]++; status >= http.StatusMultipleChoices || strings.HasPrefix(route, "GET") || isPricing(route) {
		return
	}
	for _, step := range p.tour {
		if isPricing(step.Route) {
			p.answered("after "+route+" with "+what, step.Route, strings.ReplaceAll(step.Body, `"order_id": "ord_1", `, ""))
		}
	}
	if p.newest() != p.version {
		p.answered("after "+route+" with "+what, "POST /v1/book/rollback", `{"version": "`+p.version+`"}`)
		p.version = p.newest()
	}
}

var isPricing = regexp.MustCompile(`^POST .*(delivery-fee|/calculate|(freight|stays|parcel)/quotes)$`).MatchString

func (p *prober) newest() string {
	return p.Do("GET /v1/book/versions?limit=1", "").Get("data.0.version")
}

// answered fails the test on an error of the server, or on an answer that the OpenAPI document does not describe.
func (p *prober) answered(what, route, body string, headers ...string) int {
	a, err := p.Try(route, body, headers...)
	if err != nil || a.Status >= http.StatusInternalServerError {
		p.T.Errorf("%.100s (%.200s): %d %.200s %.300v", route, what, a.Status, a.Body, err)
	}
	return a.Status
}
