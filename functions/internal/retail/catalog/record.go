package catalog

import (
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/ratecard/ratecard/infra/records"
	"github.com/ratecard/ratecard/infra/store"
	"github.com/ratecard/ratecard/shared/money"
)

const (
	idPrefix      = "prc_"
	productDigits = 24
	placeDigits   = productDigits + 12
)

// place names a product at one warehouse, or at any. The places of a product sort together.
type place string

func placeOf(productID, warehouseID string) place {
	return place(store.Hash(productID)[:productDigits] + store.Hash(warehouseID)[:placeDigits-productDigits])
}

func (p place) product() string { return string(p[:productDigits]) }

// parseID takes a price's id apart.
func parseID(id string) (_ place, number int, ok bool) {
	digits, prefixed := strings.CutPrefix(id, idPrefix)
	if !prefixed || len(digits) <= placeDigits || strings.Trim(digits, "0123456789abcdef") != "" {
		return "", 0, false
	}
	number, err := strconv.Atoi(digits[placeDigits:])
	return place(digits[:placeDigits]), number, err == nil
}

const priceRecords records.Table[priceRecord] = "base_prices"

func (c Catalog) recordRef(p place) records.Ref[priceRecord] {
	return priceRecords.Ref(store.Join(c.Tenant, store.Shard(p.product())), string(p))
}

// priceRecord has the prices of one place, with every revision of each in the order of writing.
type priceRecord struct {
	ProductID   string `json:"product_id"`
	WarehouseID string `json:"warehouse_id,omitempty"`
	// Count is the number of the last price that was added.
	Count     int        `json:"count"`
	Revisions []revision `json:"revisions"`
}

// revision is a price as it stood for a while. Changing or withdrawing a price
// adds a revision, so what it was before stays known.
type revision struct {
	Number int `json:"number"`
	terms
	CreatedAt time.Time `json:"created_at"`
	// Request orders the back-dated prices that were created in one second. Those of one request share it.
	Request string `json:"request,omitempty"`
	// Since is when it replaced the price's revision before, and Until when the next replaced it.
	Since time.Time `json:"since,omitzero"`
	Until time.Time `json:"until,omitzero"`
	By    string    `json:"by"`
}

type terms struct {
	SKU       string        `json:"sku,omitempty"`
	Price     money.Decimal `json:"price"`
	Currency  money.Code    `json:"currency"`
	From      time.Time     `json:"from"`
	To        time.Time     `json:"to,omitzero"`
	Withdrawn bool          `json:"withdrawn,omitempty"`
}

func (t terms) rivals(other terms) bool { return t.SKU == other.SKU && t.Currency == other.Currency }

func (t terms) equal(other terms) bool {
	return t.rivals(other) && t.Price.Equal(other.Price) && t.From.Equal(other.From) && t.To.Equal(other.To) && t.Withdrawn == other.Withdrawn
}

func (r *revision) newest() bool { return r.Until.IsZero() }

func (r *revision) inForce(t time.Time) bool {
	within := func(start, end time.Time) bool { return !t.Before(start) && (end.IsZero() || t.Before(end)) }
	return !r.Withdrawn && within(r.From, r.To) && within(r.Since, r.Until)
}

// at returns, of the prices of a SKU and a currency that are in force at a time, the one that began last.
func (s priceRecord) at(like terms, t time.Time) (best *revision) {
	for i := range s.Revisions {
		if r := &s.Revisions[i]; r.rivals(like) && r.inForce(t) && (best == nil || !r.From.Before(best.From)) {
			best = r
		}
	}
	return best
}

// find returns the newest revision of a price that matches, or nil.
func (s priceRecord) find(match func(*revision) bool) *revision {
	for i := range slices.Backward(s.Revisions) {
		if r := &s.Revisions[i]; r.newest() && match(r) {
			return r
		}
	}
	return nil
}

// starting returns the price of a SKU and a currency that has a start: the active one, if there are several.
func (s priceRecord) starting(like terms) (same *revision) {
	for i := range s.Revisions {
		if r := &s.Revisions[i]; r.rivals(like) && r.newest() && r.From.Equal(like.From) && (same == nil || same.Withdrawn || !r.Withdrawn) {
			same = r
		}
	}
	return same
}

// priceRevision is a revision, or none, with the ids of its record.
type priceRevision struct {
	*revision
	productID, warehouseID string
}

func (s priceRecord) with(r *revision) priceRevision {
	return priceRevision{r, s.ProductID, s.WarehouseID}
}

func (s priceRevision) id() string {
	return idPrefix + string(placeOf(s.productID, s.warehouseID)) + strconv.Itoa(s.Number)
}

// prices are those that one line of a cart could have.
type prices struct {
	here, anywhere priceRecord
	sku            string
	currency       money.Code
}

// at looks by SKU and warehouse, then SKU, then product and warehouse, then product.
func (p prices) at(t time.Time) priceRevision {
	for _, sku := range []string{p.sku, ""} {
		for _, s := range []priceRecord{p.here, p.anywhere} {
			if r := s.at(terms{SKU: sku, Currency: p.currency}, t); r != nil {
				return s.with(r)
			}
		}
	}
	return priceRevision{}
}

// onlySKU returns the SKU that has a price at a time, if just one has.
func (p prices) onlySKU(t time.Time) (sku string) {
	for _, r := range slices.Concat(p.here.Revisions, p.anywhere.Revisions) {
		if r.Currency != p.currency || !r.inForce(t) {
			continue
		}
		if sku != "" && sku != r.SKU {
			return ""
		}
		sku = r.SKU
	}
	return sku
}
