package pricelist

import (
	"cmp"
	"slices"
	"strings"

	"github.com/ratecard/ratecard/infra/table"
)

// The fields that a column can fill. The first seven are those of a [catalog.Draft].
const (
	product   = "productId"
	sku       = "sku"
	warehouse = "warehouseId"
	price     = "basePrice"
	currency  = "currency"
	from      = "effectiveFrom"
	to        = "effectiveTo"

	status     = "status"
	grossPrice = "priceWithTax"
	salePrice  = "salePrice"
	saleFrom   = "saleFrom"
	saleTo     = "saleTo"
	salePeriod = "salePeriod"
	parent     = "parent"
	kind       = "type"
	storeView  = "storeView"
	option1    = "option1"
	option2    = "option2"
	option3    = "option3"
	percentOff = "discountPercent"
	amountOff  = "discountAmount"
)

// draftFields are in the order of an export.
var draftFields = []string{product, sku, warehouse, price, currency, from, to}

// names are what a field may be called, in a header or by a user.
var names = map[string][]string{
	product: {product, "product"}, sku: {sku}, warehouse: {warehouse, "warehouse"}, price: {price, "price"}, currency: {currency},
	from: {from, "from", "valid from"}, to: {to, "to", "valid to"},
}

// layout is a way in which files name their columns and arrange their rows.
type layout struct {
	// shop is the program that writes such files. It is empty for a list that a person made.
	shop string
	// signs tell the layout: a file has one of these headers, a product's and a price's.
	signs []string
	// headers are those that each field may have, the best first. A field that is not here has those of a plain list.
	headers map[string][]string
	// items looks over the rows, and returns what tells the item of each.
	items func(*table.Table) func(table.Row) item
	// wholeDays says that a sale's first and last second stand for its first and last day.
	wholeDays bool
	// taxedAbroad says that prices include tax outside the United States and Canada.
	taxedAbroad bool
}

// item is what a row prices, or the reason to leave the row out.
type item struct{ product, sku, leftOut string }

var plain = layout{
	headers: map[string][]string{
		from:     {"start date", "start", "starts", "starts at", "start time", "from date", "date from", "effective date", "effective start date"},
		to:       {"end date", "end", "ends", "ends at", "end time", "to date", "date to", "until", "valid until", "valid through", "effective end date"},
		currency: {"currency code", "ccy"}, status: {status},
	},
	items: each(func(row table.Row) item {
		if row.Has(status) && strings.EqualFold(row.Text(status), "inactive") {
			return item{leftOut: "the status is inactive"}
		}
		return item{product: row.ID(product), sku: row.ID(sku)}
	}),
}

var shops = []layout{
	{
		shop: "WooCommerce", signs: []string{"Regular price"}, items: wooCommerceItems, wholeDays: true,
		headers: map[string][]string{
			product: {"ID", "SKU"}, price: {"Regular price"}, parent: {"Parent"}, kind: {"Type"},
			salePrice: {"Sale price"}, saleFrom: {"Date sale price starts"}, saleTo: {"Date sale price ends"},
		},
	},
	{
		shop: "Shopify", signs: []string{"Handle", "URL handle"}, items: each(shopifyItem),
		headers: map[string][]string{
			product: {"Handle", "URL handle"}, sku: {"Variant SKU", "SKU"}, price: {"Variant Price", "Price"},
			option1: {"Option1 Value"}, option2: {"Option2 Value"}, option3: {"Option3 Value"},
		},
	},
	{
		shop: "Magento", signs: []string{"store_view_code", "attribute_set_code", "_attribute_set", "product_websites", "special_price"}, items: magentoItems,
		headers: map[string][]string{
			product: {"sku"}, price: {"price"}, kind: {"product_type", "_type"}, storeView: {"store_view_code", "_store"},
			salePrice: {"special_price"}, saleFrom: {"special_price_from_date", "special_from_date"}, saleTo: {"special_price_to_date", "special_to_date"},
		},
	},
	{
		shop: "PrestaShop", signs: slices.Concat(withoutTax, withTax), items: each(ownItem),
		headers: map[string][]string{
			product: {"Product ID", "ID"}, sku: {"Reference"}, price: slices.Concat(withoutTax, withTax), grossPrice: withTax,
			percentOff: {"Discount percent"}, amountOff: {"Discount amount"},
			warehouse: {warehouse}, // its Warehouse is a number of its own
		},
	},
	{
		shop: "Google Merchant", signs: []string{"title", "link", "availability", "item_group_id", "sale_price"}, items: each(ownItem), taxedAbroad: true,
		headers: map[string][]string{
			product: {"id"}, sku: {"id"}, price: {"price"}, parent: {"item_group_id"}, salePrice: {"sale_price"}, salePeriod: {"sale_price_effective_date"},
		},
	},
}

var (
	withoutTax = []string{"Price tax excluded", "Price (tax excl.)"}
	withTax    = []string{"Price tax included", "Price (tax incl.)"}
)

func each(itemOf func(table.Row) item) func(*table.Table) func(table.Row) item {
	return func(*table.Table) func(table.Row) item { return itemOf }
}

func ownItem(row table.Row) item {
	return item{product: cmp.Or(row.ID(parent), row.ID(product)), sku: row.ID(sku)}
}

// isMadeOfOthers reports whether a row's type is one whose own price a shop does not charge.
func isMadeOfOthers(row table.Row) bool {
	return slices.ContainsFunc([]string{"variable", "configurable", "grouped", "bundle"}, func(word string) bool {
		return strings.Contains(strings.ToLower(row.Text(kind)), word)
	})
}

const madeOfOthers = "the product is priced by its variants or its parts"

// wooCommerceItems gives a variation to its parent, which it names by SKU or as id:44.
func wooCommerceItems(rows *table.Table) func(table.Row) item {
	idOf := map[string]string{}
	for row := range rows.Rows() {
		idOf[row.ID(sku)] = row.ID(product)
	}
	return func(row table.Row) item {
		id, own, of := row.ID(product), row.ID(sku), row.ID(parent)
		switch {
		case isMadeOfOthers(row):
			return item{leftOut: madeOfOthers}
		case of == "":
			return item{product: cmp.Or(id, own), sku: own}
		case own == "" && id == "":
			row.Failf(sku, "must not be empty in a variation without an ID")
		}
		return item{product: cmp.Or(idOf[of], strings.TrimPrefix(of, "id:")), sku: cmp.Or(own, id)}
	}
}

// shopifyItem names a variant without a SKU by its options, such as "Blue / XL".
func shopifyItem(row table.Row) item {
	options := slices.DeleteFunc([]string{row.ID(option1), row.ID(option2), row.ID(option3)}, func(o string) bool { return o == "" || o == "Default Title" })
	own := strings.TrimPrefix(row.ID(sku), "'") // which keeps a spreadsheet from reading a number
	return item{product: row.ID(product), sku: cmp.Or(own, strings.Join(options, " / "))}
}

// magentoItems takes a store view's row only for a product that has no default one.
func magentoItems(rows *table.Table) func(table.Row) item {
	hasDefault := map[string]bool{}
	for row := range rows.Rows() {
		if !row.Has(storeView) && row.Has(price) {
			hasDefault[row.ID(product)] = true
		}
	}
	return func(row table.Row) item {
		switch {
		case isMadeOfOthers(row):
			return item{leftOut: madeOfOthers}
		case row.Has(storeView) && hasDefault[row.ID(product)]:
			return item{leftOut: "the row is for one store view, and the default price is taken"}
		default:
			return ownItem(row)
		}
	}
}
