package stayquote_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/ratecard/ratecard/functions/internal/testing/apitest"
	"github.com/ratecard/ratecard/shared/document"
)

// wholeBooks sends the book in force, with a patch to rate_flex, in each way that a book can come.
func wholeBooks(t *testing.T, s *apitest.Server, change string) (answers []apitest.Answer) {
	patch := fmt.Sprintf(`{"stays": {"properties": {"prop_kabul_01": {"plans": {"rate_flex": %s}}}}}`, change)
	parse := func(text string) *document.Node {
		n, err := document.ParseJSON([]byte(text))
		require.NoError(t, err)
		return n
	}
	whole := string(document.Patch(parse(s.Do("GET /v1/book/versions/latest", "").Get("data.book")), parse(patch)).JSON())
	staged := s.Do("POST /v1/book/parts", `{"patch": `+whole+"}")
	if staged.Status == 201 {
		staged = s.Do("POST /v1/book/versions", fmt.Sprintf(`{"staged": %q, "force": true}`, staged.Get("data.staged")))
	}
	return []apitest.Answer{
		s.Do("POST /v1/book/check", `{"patch": `+patch+"}"), s.Patch(patch), s.Do("POST /v1/book/versions", `{"force": true, "book": `+whole+"}"), staged,
		s.Do("POST /v1/book/versions", `{"effective_at": "2031-01-01T00:00:00Z", "patch": `+patch+"}"),
	}
}

// withRules runs a test with few rules in a plan, and with so many that they stay unread in the store.
func withRules(t *testing.T, test func(*testing.T, *apitest.Server)) {
	for _, n := range []int{1, 2000} {
		t.Run(fmt.Sprint(n), func(t *testing.T) {
			s, rules := apitest.New(t), make([]string, n)
			for i := range rules {
				rules[i] = fmt.Sprintf(`"r%d": {"base": 200, "priority": 0, "from": "2031-01-01", "through": "2031-01-02"}`, i)
			}
			patchPlan(s.Client, "rate_flex", `{"rules": {`+strings.Join(rules, ",")+"}}").Is(201)
			test(t, s)
		})
	}
}

func TestOnlyAPersonsApprovalMakesAnAcceptedRate(t *testing.T) {
	withRules(t, func(t *testing.T, s *apitest.Server) {
		id := acceptOne(s, "")
		accepted := s.Do("GET /v1/book/versions/latest", "").Get("data.version")

		for _, rule := range []string{
			`"forged": {"base": 1, "source": "ai_accepted"}`, `"forged": {"base": 1, "source": "AI_Accepted"}`,
			fmt.Sprintf(`%q: {"base": 1}`, id), fmt.Sprintf(`%q: {"from": "2030-03-01"}`, id),
		} {
			for _, a := range wholeBooks(t, s, `{"rules": {`+rule+"}}") {
				a.Is(403, "code", "HITL_REQUIRED")
			}
		}
		s.Do("PUT /v1/stays/rate-plans/rate_flex/rules/"+id, `{"base": 1, "source": "ai_accepted"}`).Is(403, "errors.0.field", "source")
		for _, a := range wholeBooks(t, s, `{"rules": {"r0": {"base": 201}}}`) {
			require.Less(t, a.Status, 300, "a book may keep one as it is: %s", a.Body)
		}

		patchPlan(s.Client, "rate_flex", fmt.Sprintf(`{"rules": {%q: {"base": 99, "source": null}}}`, id)).Is(201)
		s.Do("POST /v1/book/rollback", fmt.Sprintf(`{"version": %q}`, accepted)).Is(201)
		s.Do("GET /v1/stays/rate-plans/rate_flex/rules/"+id, "").Is(200, "data.source", "ai_accepted")
	})
}

func TestAnArchivedPlanChangesByNoWay(t *testing.T) {
	withRules(t, func(t *testing.T, s *apitest.Server) {
		s.Do("POST /v1/stays/rate-plans/rate_flex/archive", "").Is(200)
		for _, change := range []string{`{"name": "Other"}`, `{"rules": {"r0": {"base": 5}}}`, `{"rules": {"r0": null}}`, `{"discounts": null}`} {
			for _, a := range wholeBooks(t, s, change) {
				a.Is(409, "code", "RATE_PLAN_LOCKED")
			}
		}
		s.Do("DELETE /v1/stays/rate-plans/rate_flex/rules/r0", "").Is(409, "code", "RATE_PLAN_LOCKED")
		s.Do("DELETE /v1/stays/rate-plans/rate_flex", "").Is(409, "code", "RATE_PLAN_LOCKED")
		for _, change := range []string{"{}", `{"rules": {"r0": {"base": "200.00"}}}`, "null"} {
			for _, a := range wholeBooks(t, s, change) {
				require.Less(t, a.Status, 300, "a book may keep it, spell its numbers otherwise or leave it out: %s", a.Body)
			}
		}
		s.Do("GET /v1/stays/rate-plans/rate_flex/rules/r0", "").Is(200, "data.base", "200.00")
	})
}

func TestADraftIsPricedWithTheRulesThatItLeftUnread(t *testing.T) {
	withRules(t, func(t *testing.T, s *apitest.Server) {
		was := quote(s.Client).Is(200).Get("data.quote.total")
		for patch, changed := range map[string]string{
			`{"stays": {"promotions": {"NEW": {"percent": 1}}}}`: "0",
			`{"stays": {"properties": {"prop_kabul_01": {"plans": {"rate_flex": {"rules": {"r0": {"priority": 99, "from": "2030-01-01"}}}}}}}}`: "1",
		} {
			total := s.Do("POST /v1/book/preview", `{"kind": "stay", "request": `+twoNights()+`, "patch": `+patch+"}").Is(200).Get("data.quote.total")
			require.Equal(t, changed == "0", total == was)
			s.Do("POST /v1/book/backtest", `{"patch": `+patch+"}").Is(200, "data.changed", changed, "data.revenue.0.quoted.after", total)
		}
	})
}

func TestNothingInvalidSlipsInAsAPlanIsArchived(t *testing.T) {
	withRules(t, func(t *testing.T, s *apitest.Server) {
		for _, change := range []string{`"rules": {"r0": {"base": -5}}`, `"floor": -5`} {
			for _, a := range wholeBooks(t, s, `{"status": "archived", `+change+"}") {
				a.Is(422, "code", "INVALID_BOOK")
			}
		}
		const copied = `{"status": "archived", "currency": "USD", "channel_scope": ["direct"], "refundability": {"percent": 0}, "rules": {"r": {"room_type_id": "gone", "base": %d}}}`
		patchPlan(s.Client, "old", fmt.Sprintf(copied, -5)).Is(422, "errors.0.field", "stays.properties.prop_kabul_01.plans.old.rules.r.base")
		patchPlan(s.Client, "old", fmt.Sprintf(copied, 5)).Is(201)
	})
}

func acceptOne(s *apitest.Server, body string) (ruleID string) {
	suggest(s, "1", "03:00", "2030-03-21")
	return s.Do("POST /v1/stays/suggestions/"+s.Do("GET /v1/stays/suggestions", "").Get("data.0.id")+"/accept", body).Is(200).Get("data.decision.ruleId")
}

func TestACopiedBookKeepsAnAcceptedRateButNotItsSource(t *testing.T) {
	withRules(t, func(t *testing.T, s *apitest.Server) {
		id := acceptOne(s, "")
		copied, other := s.Do("GET /v1/book/versions/latest", "").Get("data.book"), apitest.New(t)
		for _, to := range []apitest.Client{other.Client, other.As("new", "pricing:write")} {
			staged := to.Do("POST /v1/book/parts", `{"patch": `+copied+"}").Is(201).Get("data.staged")
			for _, draft := range []string{fmt.Sprintf(`"staged": %q`, staged), `"book": ` + copied} {
				to.Do("POST /v1/book/versions", `{"force": true, `+draft+"}").Is(201)
				to.Do("GET "+flex+"/rules/"+id, "").Is(200, "data.base", "95", "data.source", "")
			}
		}
		other.As("first", "pricing:write").Do("POST /v1/book/versions", `{"book": `+strings.ReplaceAll(copied, id, "forged")+"}").Is(403, "code", "HITL_REQUIRED")
		patchPlan(other.Client, "rate_flex", fmt.Sprintf(`{"rules": {%q: {"source": "ai_accepted"}}}`, id)).Is(403, "code", "HITL_REQUIRED")
	})
}

func TestAnAcceptedRateKeepsItsCurrency(t *testing.T) {
	s := apitest.New(t)
	s.Do("POST "+plans, fmt.Sprintf(flexTerms, `, "id": "new"`)).Is(201)
	acceptOne(s, `{"ratePlanId": "new"}`)
	patchPlan(s.Client, "new", `{"currency": "AFN"}`).Is(403, "code", "HITL_REQUIRED")
}

func TestAnEventMeetsTheGuards(t *testing.T) {
	s := apitest.New(t)
	s.Do("POST /v1/events", apitest.Event("tenant.config_updated.v1", `{"taxRules": [{"id": "t", "country": "AF", "amount": 1, "currency": "EUR", "per": "stay"}]}`))
	require.Contains(t, s.Do("GET /v1/events/dead-letters", "").Is(200, "data.#", "1").Body, "has no amount in USD")
}

func TestARollbackRevivesAPlanWithItsRules(t *testing.T) {
	withRules(t, func(t *testing.T, s *apitest.Server) {
		before := s.Do("GET /v1/book/versions/latest", "")
		patchPlan(s.Client, "rate_flex", `{"rules": {"r0": null, "rru_std": {"base": 99}}}`).Is(201)
		s.Patch(`{"stays": null}`).Is(201)
		quote(s.Client).Is(422)
		told(s)
		s.Do("POST /v1/book/rollback", `{"version": "2"}`).Is(201, "data.digest", before.Get("data.digest"), "data.not_restored", "")
		quote(s.Client).Is(200, "data.quote.total", "193.20")
		require.Subset(t, told(s), []string{"rate_plan.published rate_flex", "rate_rule.created r0"})
	})
}

func TestARollbackIsRefusedWhereALockedFieldDiffers(t *testing.T) {
	s := apitest.New(t)
	const plan = `{"status": "published", "currency": "USD", "channel_scope": [%q], "refundability": {"percent": 0}, "rules": {"r": {"base": 5}}}`
	s.Do("POST /v1/book/versions", `{"effective_at": "2031-01-01T00:00:00Z", "patch": {"stays": {"properties": {"prop_kabul_01": {"plans": {"p": `+fmt.Sprintf(plan, "ota")+"}}}}}}").Is(201)
	s.Do("DELETE /v1/book/scheduled", "").Is(200)
	patchPlan(s.Client, "p", fmt.Sprintf(plan, "direct")).Is(201)
	s.Do("POST "+plans+"/p/archive", "").Is(200)
	s.Do("POST /v1/book/rollback", `{"version": "2"}`).Is(409, "errors.0.field", "stays.properties.prop_kabul_01.plans.p.channel_scope")
}
