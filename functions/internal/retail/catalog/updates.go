package catalog

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"slices"

	"github.com/ratecard/ratecard/functions/internal/core/inbox"
	"github.com/ratecard/ratecard/infra/records"
	"github.com/ratecard/ratecard/infra/store"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/money"
)

const (
	maxSegments = 100
	// maxSKUs is how many of one product have a stock at one warehouse. The one longest unheard of makes room.
	maxSKUs = 2000
)

type (
	product struct {
		Entry  inbox.Latest[Product] `json:"entry,omitzero"`
		Demand demand                `json:"demand,omitzero"`
	}
	demand struct {
		inbox.Order
		Value Demand `json:"value"`
	}
	customer struct {
		Tier     inbox.Latest[string]   `json:"tier"`
		Segments inbox.Latest[[]string] `json:"segments,omitzero"`
	}
	// stock is by SKU. The empty one stands for any other.
	stock map[string]inbox.Latest[money.Decimal]
)

func productRef(tenant, id string) records.Ref[product] {
	return records.Table[product]("products").Ref(store.Hash(tenant, id), "")
}

func customerRef(tenant, id string) records.Ref[customer] {
	return records.Table[customer]("customers").Ref(store.Hash(tenant, id), "")
}

func stockRef(tenant, productID, warehouseID string) records.Ref[stock] {
	return records.Table[stock]("stock").Ref(store.Hash(tenant, productID, warehouseID), "")
}

func (s stock) level(sku string) *money.Decimal {
	for _, key := range []string{sku, ""} {
		if level, known := s[key]; known {
			return &level.Value
		}
	}
	return nil
}

func (s stock) oldest() string {
	return slices.MinFunc(slices.Collect(maps.Keys(s)), func(a, b string) int { return s[a].At.Compare(s[b].At) })
}

// Updates gathers events, to be applied together.
type Updates struct {
	products  []inbox.Change[product]
	stock     []inbox.Change[stock]
	customers []inbox.Change[customer]
}

// Apply stores what the events say. Applying them again changes nothing.
func (n Updates) Apply(ctx context.Context, db *records.DB) error {
	return errors.Join(inbox.Apply(ctx, db, n.products), inbox.Apply(ctx, db, n.stock), inbox.Apply(ctx, db, n.customers))
}

func add[T any](changes *[]inbox.Change[T], o inbox.Origin, ref records.Ref[T], apply func(*T)) {
	*changes = append(*changes, inbox.Change[T]{Origin: o, Ref: ref, Apply: apply})
}

// Product is the data of catalog.product.created.
type Product struct {
	ProductID string `json:"productId"`
	SKU       string `json:"sku,omitempty"`
	Category  string `json:"category,omitempty"`
	Brand     string `json:"brand,omitempty"`
	TaxClass  string `json:"taxClass,omitempty"`
}

// Validate checks the names.
func (p Product) Validate(check fault.Check) {
	check.At("productId").ID(p.ProductID)
	check.At("sku").OptionalID(p.SKU)
	check.At("category").OptionalID(p.Category)
	check.At("brand").OptionalID(p.Brand)
	check.At("taxClass").OptionalID(p.TaxClass)
}

// AddTo replaces what is known of the product.
func (p Product) AddTo(n *Updates, o inbox.Origin) {
	add(&n.products, o, productRef(o.Tenant, p.ProductID), func(known *product) { known.Entry.Take(o, p) })
}

// Demand is the data of product.demand.updated.
type Demand struct {
	ProductID      string         `json:"productId"`
	ViewCount24h   *money.Decimal `json:"viewCount24h,omitempty"`
	ConversionRate *money.Decimal `json:"conversionRate,omitempty"`
}

// Validate checks the id and the ranges.
func (d Demand) Validate(check fault.Check) {
	check.At("productId").ID(d.ProductID)
	if d.ViewCount24h == nil && d.ConversionRate == nil {
		check.Failf("needs viewCount24h or conversionRate")
	}
	if d.ViewCount24h != nil {
		check.At("viewCount24h").Between(*d.ViewCount24h, money.Int(0), money.Limit())
	}
	if d.ConversionRate != nil {
		check.At("conversionRate").Between(*d.ConversionRate, money.Int(0), money.Int(1))
	}
}

// AddTo sets those figures of the product's demand that the event gives.
func (d Demand) AddTo(n *Updates, o inbox.Origin) {
	add(&n.products, o, productRef(o.Tenant, d.ProductID), func(known *product) {
		order, was := &known.Demand.Order, known.Demand.Value
		known.Demand.Value = Demand{
			ProductID:      d.ProductID,
			ViewCount24h:   cmp.Or(inbox.Given(order, o, "viewCount24h", d.ViewCount24h), was.ViewCount24h),
			ConversionRate: cmp.Or(inbox.Given(order, o, "conversionRate", d.ConversionRate), was.ConversionRate),
		}
	})
}

// Stock is the data of inventory.stock.updated.
type Stock struct {
	ProductID   string `json:"productId"`
	SKU         string `json:"sku,omitempty"`
	WarehouseID string `json:"warehouseId"`
	// StockLevel is negative where more has been sold than there is.
	StockLevel money.Decimal `json:"stockLevel"`
}

// Validate checks the ids and the range.
func (s Stock) Validate(check fault.Check) {
	check.At("productId").ID(s.ProductID)
	check.At("sku").OptionalID(s.SKU)
	check.At("warehouseId").ID(s.WarehouseID)
	check.At("stockLevel").Between(s.StockLevel, money.Limit().Neg(), money.Limit())
}

// AddTo sets the stock of one SKU at one warehouse.
func (s Stock) AddTo(n *Updates, o inbox.Origin) {
	add(&n.stock, o, stockRef(o.Tenant, s.ProductID, s.WarehouseID), func(known *stock) {
		if *known == nil {
			*known = stock{}
		}
		level := (*known)[s.SKU]
		level.Take(o, s.StockLevel)
		if (*known)[s.SKU] = level; len(*known) > maxSKUs {
			delete(*known, known.oldest())
		}
	})
}

// Tier is the data of customer.tier.changed.
type Tier struct {
	CustomerID string `json:"customerId"`
	// Tier is empty for a customer who has left every tier.
	Tier string `json:"tier"`
	// Segments stay as they are unless given.
	Segments []string `json:"segments,omitzero"`
}

// Validate checks the names.
func (t Tier) Validate(check fault.Check) {
	check.At("customerId").ID(t.CustomerID)
	check.At("tier").OptionalID(t.Tier)
	if len(t.Segments) > maxSegments {
		check.At("segments").Failf("may have at most %d entries", maxSegments)
	}
	for i, segment := range t.Segments {
		check.At("segments").Index(i).ID(segment)
	}
}

// AddTo sets the customer's tier, and segments.
func (t Tier) AddTo(n *Updates, o inbox.Origin) {
	add(&n.customers, o, customerRef(o.Tenant, t.CustomerID), func(known *customer) {
		if known.Tier.Take(o, t.Tier); t.Segments != nil {
			known.Segments.Take(o, t.Segments)
		}
	})
}
