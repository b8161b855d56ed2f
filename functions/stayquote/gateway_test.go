package stayquote_test

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/ratecard/ratecard/functions/internal/testing/apitest"
	"github.com/ratecard/ratecard/infra/httpapi"
)

func TestBehindAGatewayAnIDThatMayBeAnotherIsRefused(t *testing.T) {
	s := apitest.New(t)
	for _, id := range []string{"twin", "twin?2", "alone"} {
		s.Do("POST "+plans, fmt.Sprintf(flexTerms, fmt.Sprintf(`, "id": %q`, id))).Is(201)
	}
	front := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		s.Local.ServeHTTP(w, r.WithContext(httpapi.BehindGateway(r.Context(), func(id string) string { return strings.Split(id, "?")[0] })))
	}))
	defer front.Close()
	c := s.Client
	c.URL = front.URL
	c.Do("DELETE "+plans+"/twin", "").Is(400, "code", "INVALID_REQUEST")
	c.Do("POST "+plans+"/twin/rules", `{"base": 1}`).Is(400, "code", "INVALID_REQUEST")
	c.Do("DELETE "+plans+"/alone", "").Is(200)
	c.Do("DELETE "+plans+"/-?ratePlanId=twin%3F2", "").Is(200, "data.id", "twin?2")
	c.Do("GET "+plans+"/twin", "").Is(200)
}

func TestAnIdempotencyKeyTellsIDsInTheQueryApart(t *testing.T) {
	s := apitest.New(t)
	for _, id := range []string{"a", "b"} {
		s.Do("POST "+plans, fmt.Sprintf(flexTerms, fmt.Sprintf(`, "id": %q`, id))).Is(201)
	}
	add := func(path string) apitest.Answer {
		return s.Do("POST "+plans+path, `{"base": 1}`, "Idempotency-Key", "k")
	}
	first := add("/-/rules?ratePlanId=a").Is(201).Get("data.id")
	add("/a/rules").Is(201, "data.id", first)
	second := add("/-/rules?ratePlanId=b").Is(201).Get("data.id")
	s.Do("GET "+plans+"/b/rules/"+second, "").Is(200)
}
