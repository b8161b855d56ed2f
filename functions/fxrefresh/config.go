package fxrefresh

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/ratecard/ratecard/infra/feeds/fxfeed"
	"github.com/ratecard/ratecard/infra/fetch"
	"github.com/ratecard/ratecard/shared/money"
)

const (
	// budget is within the minute that a scheduled function has. A route has less, by its deadline.
	budget = 50 * time.Second
	// maxTimeout lets every attempt end within the budget.
	maxTimeout = 45 * time.Second / fxfeed.Attempts
)

// preference is the order in which providers' rates are used.
var preference = []string{"ecb", "openexchangerates", "frankfurter"}

// Config holds the function's settings. A provider is asked only if it is among
// the Providers or has a setting of its own, so with none nothing outside is called.
type Config struct {
	Providers      []string      `envconfig:"RATECARD_FX_PROVIDERS"`
	ECBURL         string        `envconfig:"RATECARD_FX_ECB_URL"`
	OXRURL         string        `envconfig:"RATECARD_FX_OXR_URL"`
	OXRKey         string        `envconfig:"RATECARD_FX_OXR_KEY"`
	FrankfurterURL string        `envconfig:"RATECARD_FX_FRANKFURTER_URL"`
	Timeout        time.Duration `envconfig:"RATECARD_FX_TIMEOUT" default:"10s"`
	// MaxJump is in percent.
	MaxJump money.Decimal `envconfig:"RATECARD_FX_MAX_JUMP" default:"25"`
	// RefreshLimit is how often a tenant may ask for a run between two scheduled ones. Zero is no limit.
	RefreshLimit int `envconfig:"RATECARD_FX_REFRESH_LIMIT" default:"6"`
}

// Validate checks the ranges.
func (c Config) Validate() error {
	for _, name := range c.Providers {
		if name = strings.TrimSpace(name); name != "none" && !slices.Contains(preference, name) {
			return fmt.Errorf("RATECARD_FX_PROVIDERS takes none, or some of %s, not %.20q", strings.Join(preference, ", "), name)
		}
	}
	switch {
	case c.Timeout <= 0 || c.Timeout > maxTimeout:
		return fmt.Errorf("RATECARD_FX_TIMEOUT must be above 0 and at most %s", maxTimeout)
	case c.MaxJump.Less(money.Int(1)):
		return errors.New("RATECARD_FX_MAX_JUMP must be a percentage of 1 or more")
	case c.RefreshLimit < 0:
		return errors.New("RATECARD_FX_REFRESH_LIMIT must be 0, for no limit, or more")
	case c.names("openexchangerates") && c.OXRKey == "" && c.OXRURL == "":
		return errors.New("RATECARD_FX_OXR_KEY must be set to use openexchangerates")
	default:
		return errors.Join(fetch.CheckURL("RATECARD_FX_ECB_URL", c.ECBURL), fetch.CheckURL("RATECARD_FX_OXR_URL", c.OXRURL),
			fetch.CheckURL("RATECARD_FX_FRANKFURTER_URL", c.FrankfurterURL))
	}
}

func (c Config) names(provider string) bool {
	return slices.ContainsFunc(c.Providers, func(name string) bool { return strings.TrimSpace(name) == provider })
}

// feeds returns those to ask, in order of [preference].
func (c Config) feeds() (feeds []fxfeed.Feed) {
	offer := func(feed fxfeed.Feed, settings string) {
		if settings != "" || c.names(feed.Name) {
			feeds = append(feeds, feed)
		}
	}
	offer(fxfeed.ECB(c.ECBURL), c.ECBURL)
	offer(fxfeed.OpenExchangeRates(c.OXRURL, c.OXRKey), c.OXRURL+c.OXRKey)
	offer(fxfeed.Frankfurter(c.FrankfurterURL), c.FrankfurterURL)
	return feeds
}
