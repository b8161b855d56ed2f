package apitest

import (
	"cmp"
	_ "embed"
	"net/http"
	"strconv"
	"strings"

	"github.com/stretchr/testify/require"
)

// In the tour, an indented line continues a request, and QUOTE is the id of the last quote that was answered.
//
//go:embed tour.txt
var tour string

// Step is a request, and its answer once it has been made.
type Step struct {
	Route, Body, Key string
	Answer           Answer
}

// Tour returns requests to the demo that use every pricer and every type of event, and leave most kinds of record.
func Tour() (steps []Step) {
	for line := range strings.Lines(strings.ReplaceAll(tour, "\n ", "")) {
		parts := append(strings.SplitN(strings.TrimSpace(line), " ", 3), "")
		steps = append(steps, Step{Route: parts[0] + " " + parts[1], Body: parts[2], Key: "tour-" + strconv.Itoa(len(steps))})
	}
	return steps
}

// TakeTour makes the requests of the [Tour], and requires that each succeeds.
func (c Client) TakeTour() []Step {
	steps, quote := Tour(), ""
	for i := range steps {
		s := &steps[i]
		s.Route, s.Body = strings.ReplaceAll(s.Route, "QUOTE", quote), strings.ReplaceAll(s.Body, "QUOTE", quote)
		s.Answer = c.Do(s.Route, s.Body, "Idempotency-Key", s.Key)
		require.Less(c.T, s.Answer.Status, http.StatusMultipleChoices, "%s: %s", s.Route, s.Answer.Body)
		quote = cmp.Or(s.Answer.Get("data.quote.id"), quote)
	}
	return steps
}
