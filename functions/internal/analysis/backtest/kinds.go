package backtest

import (
	"cmp"
	"time"

	"github.com/ratecard/ratecard/functions/internal/kinds"
	"github.com/ratecard/ratecard/shared/book"
	"github.com/ratecard/ratecard/shared/delivery"
	"github.com/ratecard/ratecard/shared/freight"
	"github.com/ratecard/ratecard/shared/quote"
	"github.com/ratecard/ratecard/shared/retail"
	"github.com/ratecard/ratecard/shared/stay"
)

// tried are those of the quotes that are stored.
var tried = map[quote.Kind]func(base, draft book.Book) comparer{
	delivery.Kind: deliveries.between,
	freight.Kind:  trips.between,
	stay.Kind:     stays.between,
	retail.Kind:   carts.between,
}

var trips = trial[freight.Pricer, freight.Request, freight.Inputs]{
	by:      "zone",
	compile: section(func(b book.Book) *freight.Rules { return b.Freight }, freight.Compile),
	price: func(s side[freight.Pricer], r freight.Request, in freight.Inputs, at time.Time) (priced, error) {
		if in.Route != nil && in.Route.Source == freight.FromEstimate {
			in.Route = nil // each book estimates by its own figures
		}
		fare, err := s.pricer.Price(r, in, at)
		return whole(r.CityCode+"/"+cmp.Or(fare.PickupZone, "no zone"), fare.Price), err
	},
	adapt: func(before, after side[freight.Pricer], r freight.Request, in *freight.Inputs, _ time.Time) (assumption, error) {
		twoWheeled := func(b book.Book) bool {
			return b.Freight != nil && b.Freight.Cities[r.CityCode].Vehicles[r.VehicleType].TwoWheeled
		}
		if in.Route != nil && in.Route.Source == "google" && twoWheeled(before.book) != twoWheeled(after.book) {
			return "its route was found for another number of wheels; it is taken to be the same", nil
		}
		return "", nil
	},
}

var stays = trial[stay.Pricer, stay.Request, stay.Inputs]{
	by:      "plan",
	compile: section(kinds.UnconvertedStays, stay.Compile),
	price: func(s side[stay.Pricer], r stay.Request, in stay.Inputs, at time.Time) (priced, error) {
		r.DisplayCurrency = ""
		result, err := s.pricer.Price(r, in, at)
		return whole(result.Derivation.RatePlanID, result.Price), err
	},
}
