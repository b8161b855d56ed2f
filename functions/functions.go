// Package functions lists Ratecard's functions. Each lives in a folder of its own
// and declares its triggers once; the local server, the cloud entry points,
// Terraform and the OpenAPI document all follow from this list.
//
// Neither this module nor infra is a library: their Go API may change in any release.
package functions

import (
	"github.com/ratecard/ratecard/functions/admin"
	"github.com/ratecard/ratecard/functions/bookingprice"
	"github.com/ratecard/ratecard/functions/deliveryfee"
	"github.com/ratecard/ratecard/functions/elasticityrefit"
	"github.com/ratecard/ratecard/functions/eventingest"
	"github.com/ratecard/ratecard/functions/eventrelay"
	"github.com/ratecard/ratecard/functions/freightquote"
	"github.com/ratecard/ratecard/functions/fxrefresh"
	"github.com/ratecard/ratecard/functions/markethistory"
	"github.com/ratecard/ratecard/functions/pricelock"
	"github.com/ratecard/ratecard/functions/quoteexpiry"
	"github.com/ratecard/ratecard/functions/retailprice"
	"github.com/ratecard/ratecard/functions/stayquote"
	"github.com/ratecard/ratecard/functions/tariffquote"
	"github.com/ratecard/ratecard/infra/function"
)

// All is every function.
var All = []function.Function{
	deliveryfee.Function,
	stayquote.Function,
	retailprice.Function,
	bookingprice.Function,
	freightquote.Function,
	tariffquote.Function,
	pricelock.Function,
	quoteexpiry.Function,
	elasticityrefit.Function,
	markethistory.Function,
	fxrefresh.Function,
	eventingest.Function,
	eventrelay.Function,
	admin.Function,
}

// Declared is a function with its triggers, which are for reading and cannot be run.
type Declared struct {
	function.Function
	function.Triggers
}

// Declarations starts every function on no platform, to learn its triggers.
func Declarations() (all []Declared, err error) {
	for _, f := range All {
		triggers, err := f.Start(function.Idle())
		if err != nil {
			return nil, err
		}
		all = append(all, Declared{f, triggers})
	}
	return all, nil
}
