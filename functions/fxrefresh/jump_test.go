package fxrefresh_test

import (
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/ratecard/ratecard/functions/internal/testing/apitest"
)

// lira has the ECB publish today, with a rate of the lira and a new one of the pound.
func (w world) lira(rate string) {
	w.ecb.says(ecbReply(w.Options.Held.Now().Format(time.DateOnly), "USD 1.1642 GBP 0.88 CHF 0.93 TRY "+rate))
}

func TestAJumpIsHeldUntilItIsPublishedOnAnotherDay(t *testing.T) {
	w := newWorld(t)
	w.refresh()
	w.lira("62.51")
	for range 3 {
		w.refresh("held.TRY", "62.51")
		w.Wait(6 * time.Hour)
	}
	w.rate("EUR/GBP").Is(200, "data.rate", "0.88")
	w.rate("GBP/TRY").Is(200, "data.ratio.base", "0.87", "data.ratio.quote", "50", "data.date", "2030-03-01")

	w.Wait(6 * time.Hour)
	w.lira("70")
	w.refresh("held", "")
	w.rate("EUR/TRY").Is(200, "data.rate", "70")
}

func TestMistakesDoNotConfirmEachOther(t *testing.T) {
	w := newWorld(t)
	w.refresh()
	for _, mistake := range []string{"500", "5", "0"} {
		w.lira(mistake)
		w.refresh("status", "updated")
		w.rate("EUR/TRY").Is(200, "data.rate", "50")
		w.Wait(day)
	}
	require.Contains(t, w.Log.Output(), alert, "the lira's rate is two days old")
	w.lira("40") // a fall of exactly the bound
	w.refresh("stale", "false")
	w.rate("EUR/TRY").Is(200, "data.rate", "40")
}

func TestAWholeTableThatJumpsDoesNotConfirmItself(t *testing.T) {
	w := newWorld(t)
	w.refresh()
	for _, date := range []string{"2030-03-04", "2030-03-05", "2030-03-06"} {
		w.ecb.says(ecbReply(date, "USD 116.42 GBP 87 CHF 93 TRY 5000"))
		w.refresh("status", "failed", "date", "2030-03-01")
		w.Wait(day)
	}
}

func TestASecondProviderConfirmsAJumpAtOnce(t *testing.T) {
	oxr := newProvider(t, "RATECARD_FX_OXR_URL")
	oxr.says(oxrReply(apitest.Start, "EUR 0.86 GBP 0.75 TRY 45"))
	w := newWorld(t)
	w.refresh()
	w.lira("63")
	w.refresh("held.TRY", "63") // 45 ÷ 0.86 is within the bound of it, and yet nearer the old rate

	oxr.says(oxrReply(apitest.Start, "EUR 0.86 GBP 0.75 TRY 54"))
	w.refresh("held", "", "added", "1")
	w.rate("EUR/TRY").Is(200, "data.rate", "63")
}

func TestACurrencyThatLeavesAgesAndIsForgotten(t *testing.T) {
	w := newWorld(t)
	w.refresh()
	for days := range 32 {
		w.ecb.says(ecbReply(w.Options.Held.Now().Format(time.DateOnly), "USD 1.1642 GBP 0.87 CHF 0.93"))
		w.refresh("status", "updated", "stale", "false")
		status := 200
		if days > 30 {
			status = 422
		} else if days > 3 {
			status = 409
		}
		w.rate("EUR/TRY?amount=1").Is(status)
		w.Wait(day)
	}
}
