// Package kinds is the one list of the kinds of price, for all that treats them alike.
package kinds

import (
	"errors"

	"github.com/ratecard/ratecard/functions/internal/booking/bookingkind"
	"github.com/ratecard/ratecard/functions/internal/core/kind"
	"github.com/ratecard/ratecard/functions/internal/delivery/deliverykind"
	"github.com/ratecard/ratecard/functions/internal/delivery/market"
	"github.com/ratecard/ratecard/functions/internal/freight/freightkind"
	"github.com/ratecard/ratecard/functions/internal/retail/retailkind"
	"github.com/ratecard/ratecard/functions/internal/stay/staybook"
	"github.com/ratecard/ratecard/functions/internal/stay/staykind"
	"github.com/ratecard/ratecard/functions/internal/tariff/tariffkind"
	"github.com/ratecard/ratecard/infra/feeds/routing"
	"github.com/ratecard/ratecard/infra/function"
)

// Config holds the settings with which the kinds gather their inputs. What gathers none can leave it zero.
type Config struct {
	MarketConfig
	routing.Config
}

// MarketConfig is named so that it can be embedded.
type MarketConfig = market.Config

// Validate checks each part.
func (c Config) Validate() error {
	return errors.Join(c.MarketConfig.Validate(), c.Config.Validate())
}

// All returns every kind, to be kept for the life of the instance.
func All(p function.Platform, c Config) kind.List {
	return kind.List{
		deliverykind.New(p, c.MarketConfig),
		freightkind.New(p, freightkind.NewRouter(p, c.Config)),
		staykind.New(p, staybook.NewLibrary(p.DB)),
		retailkind.New(p),
		bookingkind.New(p),
		tariffkind.New(p),
	}
}
