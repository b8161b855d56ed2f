// Package stayapi holds the bodies of the offline desks' routes, for the function
// that serves them and the commands that call them.
package stayapi

import (
	"fmt"
	"slices"
	"time"

	"github.com/ratecard/ratecard/shared/calendar"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/formula"
	"github.com/ratecard/ratecard/shared/fx"
	"github.com/ratecard/ratecard/shared/money"
	"github.com/ratecard/ratecard/shared/promo"
	"github.com/ratecard/ratecard/shared/quote"
	"github.com/ratecard/ratecard/shared/stay"
)

const (
	// MaxPush is the most prices that one request pushes.
	MaxPush = 50
	// MaxDelay is how late a price may be pushed, and how long a desk may go on pricing with a version that has been replaced.
	MaxDelay = 7 * calendar.Day
)

// Definitions are what a desk prices with, besides the plans' rules. They are in the price book's own format.
type Definitions struct {
	// Stays has only what is on sale, and its plans have no rules.
	Stays         stay.Rules  `json:"stays"`
	CurrencySteps money.Steps `json:"currencySteps,omitempty"`
	FX            fx.Set      `json:"fx"`
	// Tables are those that the formulas of Stays use.
	Tables map[string]formula.Table `json:"tables,omitempty"`
}

// SyncPage is a stretch of what a desk needs. The ETag of the first page stands for them all.
type SyncPage struct {
	BookVersion string `json:"bookVersion"`
	// Definitions are on the first page only.
	Definitions *Definitions `json:"definitions,omitempty"`
	// RateRules has the rules of some plans, by plan.
	RateRules map[string]map[string]stay.Rule `json:"rateRules"`
	// NextCursor is absent on the last page. Every page is of the same version.
	NextCursor string `json:"nextCursor,omitempty"`
}

// OfflinePrice is a price that a desk gave, with what it was made from.
type OfflinePrice struct {
	// ID is the desk's own, and is unique in the tenant. Pushing it again issues nothing more.
	ID          string       `json:"id"`
	Request     stay.Request `json:"request"`
	PricedAt    time.Time    `json:"pricedAt"`
	BookVersion string       `json:"bookVersion"`
	// FXSnapshot is the rate that the desk converted at. The server checks it against its own records.
	FXSnapshot *fx.Snapshot `json:"fxSnapshot,omitempty"`
	// Total is what the desk told the guest, in the plan's currency.
	Total money.Decimal `json:"total"`
	// Reference names the booking, if the stay was sold. The quote is then redeemed too, unless its price differs.
	Reference string `json:"reference,omitempty"`
}

// GuestKeys tell who has asked for the price's promotion, if it has one: the guest, or else whoever wants
// those rooms for those nights. A sale has both, since a guest may give a name only then.
func (p OfflinePrice) GuestKeys() (keys []string) {
	r, code := p.Request, promo.Code(p.Request.PromoCode)
	if code != "" && r.GuestID != "" {
		keys = append(keys, fmt.Sprintf("%q %q", code, r.GuestID))
	}
	if code != "" && (r.GuestID == "" || p.Reference != "") {
		keys = append(keys, fmt.Sprintf("%q %q %q %s %s", code, r.PropertyID, slices.Sorted(slices.Values(r.RoomTypeIDs)), r.StayWindow.Start, r.StayWindow.End))
	}
	return keys
}

// Push is a batch of offline prices.
type Push struct {
	// Quotes has at most 50.
	Quotes []OfflinePrice `json:"quotes"`
}

// Validate checks the shape of every price.
func (p Push) Validate(check fault.Check) {
	if len(p.Quotes) > MaxPush {
		check.At("quotes").Failf("may have at most %d entries, not %d", MaxPush, len(p.Quotes))
	}
	for i, price := range p.Quotes {
		price.Validate(check.At("quotes").Index(i))
	}
}

// Validate checks the price's shape.
func (p OfflinePrice) Validate(check fault.Check) {
	check.At("id").ID(p.ID)
	check.At("bookVersion").ID(p.BookVersion)
	check.At("reference").OptionalID(p.Reference)
	check.At("total").Amount(p.Total)
	p.Request.Validate(check.At("request"))
	if p.FXSnapshot != nil {
		p.FXSnapshot.Validate(check.At("fxSnapshot"))
	}
}

// Outcome is what became of an offline price.
type Outcome string

// The outcomes.
const (
	Confirmed    Outcome = "confirmed"     // a quote was issued at the desk's price
	PriceDiffers Outcome = "price_differs" // a quote was issued at the server's price, and left open
	Refused      Outcome = "refused"       // nothing was issued or counted
)

// SaleNotRedeemed is the code of a stay that was sold at another price than the server's.
const SaleNotRedeemed = "SALE_NOT_REDEEMED"

// Report says what became of one offline price.
type Report struct {
	ID string `json:"id"`
	// Outcome is confirmed, price_differs or refused.
	Outcome Outcome      `json:"outcome"`
	Quote   *quote.Quote `json:"quote,omitempty"`
	// Code and Detail say why a price was refused, or why its quote could not be redeemed.
	Code   string `json:"code,omitempty"`
	Detail string `json:"detail,omitempty"`

	DeskTotal money.Decimal `json:"deskTotal"`
	// ServerTotal is the server's price at the desk's time and version.
	ServerTotal *money.Decimal `json:"serverTotal,omitempty"`
	// CurrentTotal is the same plan's price under the newest version, if that is another.
	CurrentTotal *money.Decimal `json:"currentTotal,omitempty"`
	// TotalWithoutPromo is given when the promotion has run out.
	TotalWithoutPromo *money.Decimal `json:"totalWithoutPromo,omitempty"`
}

// Receipt has a report for each price of a push, in order.
type Receipt struct {
	Results []Report `json:"results"`
}
