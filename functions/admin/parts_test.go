package admin_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/ratecard/ratecard/functions/internal/stay/staybook"
	"github.com/ratecard/ratecard/functions/internal/testing/apitest"
	"github.com/ratecard/ratecard/infra/auth"
	"github.com/ratecard/ratecard/shared/document"
)

// hotel returns a book with these plans, and areas enough to need a node of their own.
func hotel(plans ...string) string {
	areas := make([]string, 300)
	for i := range areas {
		areas[i] = fmt.Sprintf(`"area_%d": {"base_fee": %[1]d.0}`, i)
	}
	return fmt.Sprintf(`{"delivery": {"currency": "EUR", "time_zone": "UTC", "defaults": {"base_fee": 1, "per_km": 1}, "areas": {%s}},
		"stays": {"properties": {"p": {"time_zone": "UTC", "room_types": {"rt": {}}, "plans": {%s}}}}}`, strings.Join(areas, ","), strings.Join(plans, ","))
}

// plan has so many rules, of which the first has a base of its own.
func plan(id, status string, rules, first int) string {
	members := make([]string, rules)
	for i := range members {
		day := apitest.Start.AddDate(0, 0, i).Format(time.DateOnly)
		members[i] = fmt.Sprintf(`"r%d": {"room_type_id": "rt", "from": %q, "through": %[2]q, "base": %d.50}`, i, day, max(first*(1-i), 1))
	}
	return fmt.Sprintf(`%q: {"status": %q, "currency": "USD", "channel_scope": ["direct"], "refundability": {"percent": 0}, "rules": {%s}}`, id, status, strings.Join(members, ","))
}

func upload(c apitest.Client, onto, patch string) apitest.Answer {
	return c.Do("POST /v1/book/parts", fmt.Sprintf(`{"onto": %q, "patch": %s}`, onto, patch))
}

func stage(c apitest.Client, book string) (id string) {
	tree, err := document.ParseJSON([]byte(book))
	require.NoError(c.T, err)
	for _, part := range staybook.Split(tree, 20_000) {
		id = upload(c, id, string(part.JSON())).Is(201).Get("data.staged")
	}
	return id
}

func stayEvents(s *apitest.Server) (told []string) {
	for _, e := range s.Relayed() {
		if strings.HasPrefix(e.Type, "pricing.rate_") {
			told = append(told, strings.TrimSuffix(strings.TrimPrefix(e.Type, "pricing."), ".v1")+" "+e.Subject)
		}
	}
	return told
}

func TestAStagedBookMakesTheVersionAndTheEventsOfAWholeOne(t *testing.T) {
	whole, staged := apitest.New(t), apitest.New(t)
	var first string
	for i, step := range []struct {
		book   string
		events []string
	}{
		{book: hotel(plan("a", "published", 600, 9), plan("b", "draft", 600, 9), plan("c", "published", 600, 9), plan("d", "draft", 2, 9))},
		{
			hotel(plan("a", "published", 601, 8), plan("b", "published", 600, 9), plan("c", "published", 600, 9), plan("d", "draft", 2, 9)),
			[]string{"rate_plan.updated a", "rate_plan.published b", "rate_rule.updated r0", "rate_rule.created r600"},
		},
		{hotel(plan("a", "published", 601, 8), plan("b", "published", 600, 9), plan("d", "draft", 2, 9)), []string{"rate_plan.archived c"}},
		{book: hotel(plan("a", "published", 2, 8), plan("b", "published", 600, 9), plan("d", "draft", 100, 9))},
		{book: hotel(plan("a", "published", 2, 8), plan("b", "published", 600, 9), plan("d", "draft", 0, 0))},
	} {
		want := whole.Do(publish, `{"force": true, "book": `+step.book+`}`).Is(201).Get("data.digest")
		staged.Do(publish, fmt.Sprintf(`{"force": true, "staged": %q}`, stage(staged.Client, step.book))).Is(201, "data.digest", want)
		events := stayEvents(staged)
		require.ElementsMatch(t, stayEvents(whole), events, i)
		if step.events != nil {
			require.ElementsMatch(t, step.events, events)
		}
		if i == 0 {
			first = staged.Do(latest, "").Get("data.version")
		}
	}
	const counts = "data.book.stays.properties.p.plans.[a.rules.@keys.#,b.rules.@keys.#,b.status,c.rules.@keys.#,c.status,d.rules.@keys.#]"
	staged.Do(latest, "").Is(200, counts, `[2,600,"published",600,"archived",0]`)
	staged.Do("POST /v1/book/rollback", `{"version": "`+first+`"}`).Is(201, "data.not_restored", `["stays.properties.p.plans.b"]`)
	staged.Do(latest, "").Is(200, counts, `[600,600,"archived",600,"published",2]`)
	require.Len(t, stayEvents(staged), 4+599+2, "four plans, and the rules of two")
}

func TestAStagedBookIsHeldToAllThatAWholeOneIs(t *testing.T) {
	s := apitest.New(t)
	id := stage(s.Client, hotel(plan("a", "published", 600, 9)))
	inPlan := func(patch string) string { return `{"stays": {"properties": {"p": {"plans": {"a": ` + patch + `}}}}}` }
	publishAfter := func(patch string) apitest.Answer {
		return s.Do(publish, fmt.Sprintf(`{"force": true, "staged": %q}`, upload(s.Client, id, patch).Is(201).Get("data.staged")))
	}
	upload(s.Client, id, inPlan(`{"rules": {"r7": {"base": -1}}}`)).Is(422, "errors.0.field", "stays.properties.p.plans.a.rules.r7.base")
	upload(s.Client, id, `{"stays": {"properties": {"p": {"room_types": {"rt": null}}}}}`).Is(422, "code", "INVALID_BOOK")
	labelled := upload(s.Client, id, inPlan(`{"rules": {"r7": {"label": "Interest"}}}`)).Is(201).Get("data.staged")
	upload(s.Client, labelled, inPlan(`{"sharia_compliant": true}`)).Is(422, "code", "SHARIA_VIOLATION")
	upload(s.Client, id, inPlan(`{"status": "archived", "rules": {"r7": {"base": -1}}}`)).Is(422, "code", "INVALID_BOOK")
	archived := upload(s.Client, id, inPlan(`{"status": "archived", "rules": {"r7": {"room_type_id": "gone"}}}`)).Is(201).Get("data.staged")
	upload(s.Client, archived, inPlan(`{"status": "published"}`)).Is(422, "code", "INVALID_BOOK")
	upload(s.Client, id, `[]`).Is(400, "errors.0.field", "patch")

	publishAfter(`{"delivery": {"areas": {"area_7": {"per_mile": 1}}}}`).Is(422, "errors.0.field", "delivery.areas.area_7.per_mile")
	publishAfter(inPlan(`{"rules": null}`)).Is(422, "errors.0.message", "a plan needs a rule before it is published")
	s.Do(publish, `{"staged": "`+id+`"}`).Is(409, "code", "BOOK_CONFLICT")
	s.Do("POST /v1/book/check", `{"staged": "`+id+`"}`).Is(200, "data.base_version", "1")
	s.Do("POST /v1/book/backtest", `{"staged": "`+id+`"}`).Is(200)
	publishAfter(`{}`).Is(201, "data.version", "2")
	publishAfter(inPlan(`{"currency": "EUR"}`)).Is(409, "code", "RATE_PLAN_LOCKED")

	upload(s.As("acme", auth.Write), id, `{}`).Is(404, "code", "BOOK_NOT_FOUND")
	s.Wait(25 * time.Hour)
	s.Do(publish, `{"force": true, "staged": "`+id+`"}`).Is(404, "code", "BOOK_NOT_FOUND")
}

func TestAStagedBookCanWaitWhileAnotherSectionChanges(t *testing.T) {
	s := apitest.New(t)
	s.Do(publish, fmt.Sprintf(`{"force": true, "staged": %q}`, stage(s.Client, hotel(plan("a", "published", 600, 90))))).Is(201)
	s.Do(publish, fmt.Sprintf(`{"force": true, "effective_at": "2030-03-04T04:00:00Z", "staged": %q}`, stage(s.Client, hotel(plan("a", "published", 600, 70))))).Is(201)
	s.Patch(`{"delivery": {"defaults": {"per_km": 2}}}`).Is(201)
	const night = `{"propertyId": "p", "channel": "direct", "roomTypeIds": ["rt"], "occupants": [{"adults": 1}], "stayWindow": {"start": "2030-03-04", "end": "2030-03-05"}}`
	s.Do("POST /v1/stays/quotes", night).Is(200, "data.quote.total", "90.50")
	s.Wait(time.Hour)
	s.Do("POST /v1/stays/quotes", night).Is(200, "data.quote.total", "70.50")
}

func TestTheCursorOfAPartKeepsToItsVersion(t *testing.T) {
	s := apitest.New(t)
	areas := make([]string, 15_000)
	for i := range areas {
		areas[i] = fmt.Sprintf(`"%0220d": {}`, i)
	}
	s.Patch(`{"delivery": {"areas": {` + strings.Join(areas, ",") + `}}}`).Is(201)
	cursor := s.Do(latest+"/parts", "").Is(200, "data.version", "2").Get("data.next_cursor")
	s.Patch(`{"delivery": null}`).Is(201)
	s.Do(latest+"/parts?cursor="+cursor, "").Is(200, "data.version", "2", "data.next_cursor", "")
	for _, route := range []string{"GET /v1/book/versions/1/parts?cursor=" + cursor, latest + "/parts?cursor=2", latest + "/parts?cursor=2.-1"} {
		s.Do(route, "").Is(400, "errors.0.field", "cursor")
	}
}
