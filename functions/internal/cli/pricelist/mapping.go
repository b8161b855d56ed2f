package pricelist

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/ratecard/ratecard/infra/table"
	"github.com/ratecard/ratecard/shared/fault"
)

// Chosen holds the headers that a user has named, by field. An empty one leaves its field without a column.
type Chosen map[string]string

// Add takes a field by any of its names.
func (c Chosen) Add(name, header string) error {
	for _, field := range draftFields {
		if matching([]string{name}, names[field]...) == nil {
			continue
		}
		if _, twice := c[field]; twice {
			return fmt.Errorf("%s is given twice", name)
		}
		if c[field] = strings.TrimSpace(header); c[field] == "" && (field == product || field == price) {
			return fmt.Errorf("%s needs a header", name)
		}
		return nil
	}
	return fmt.Errorf("the field must be product, sku, warehouse, price, currency, from or to, not %q", name)
}

// Mapping says which column of a file fills which field.
type Mapping struct {
	// Headers are by field.
	Headers map[string]string
	layout  layout
	// otherPrices are the headers that might have been the price's.
	otherPrices []string
	tax         tax
}

// Map finds a file's header, and works out its mapping. It fails where it would have to guess.
func Map(file *table.File, chosen Chosen) (Mapping, error) {
	header, err := findHeader(file, chosen)
	if err != nil {
		return Mapping{}, err
	}
	m, check := Mapping{Headers: map[string]string{}, layout: layoutOf(header.Names, chosen)}, fault.NewCheck()
	_, ownProduct := chosen[product]
	_, ownPrice := chosen[price]
	for _, field := range m.layout.fields() {
		if ownProduct && field == parent || ownPrice && field == grossPrice {
			continue
		}
		if found := m.find(field, header.Names, chosen, check.At(field)); found != "" {
			m.Headers[field] = found
		}
	}
	if m.layout.shop == "" && !ownPrice {
		m.otherPrices = slices.DeleteFunc(priceHeaders(header.Names), func(name string) bool { return name == m.Headers[price] })
	}
	m.tax = taxOf(m.Headers[price])
	return m, header.Locate(check.Err(fault.InvalidRequest))
}

// findHeader returns the first row that has what a layout needs, or else the one most like a plain list's.
func findHeader(file *table.File, chosen Chosen) (table.Header, error) {
	likeliest, err := file.Header(plain.needs(chosen))
	for _, l := range shops {
		if likeliest.Complete {
			break
		}
		if header, failure := file.Header(l.needs(chosen)); header.Complete {
			likeliest, err = header, failure
		}
	}
	return likeliest, err
}

// needs returns the columns without which a file is not in the layout.
func (l layout) needs(chosen Chosen) (columns []table.Column) {
	for _, field := range []string{product, price} {
		headers := slices.Concat(l.tiers(field)...)
		if field == price {
			headers = append(headers, "unit price")
		}
		if own, ok := chosen[field]; ok {
			headers = []string{own}
		}
		columns = append(columns, table.Column{Name: headers[0], Aliases: headers, Required: true})
	}
	return columns
}

func layoutOf(headers []string, chosen Chosen) layout {
	has := func(wanted []string) bool { return matching(headers, wanted...) != nil }
	_, ownPrice := chosen[price]
	for _, l := range shops {
		// A file that names its products as a plain list does is a shop's only if the shop does too, and its prices otherwise.
		isPlain := has(names[product]) && (has(names[price]) || matching(names[product], l.headers[product]...) == nil)
		if !isPlain && has(l.signs) && has(l.headers[product]) && (ownPrice || has(l.headers[price])) {
			return l
		}
	}
	return plain
}

func (l layout) fields() []string {
	extra := slices.DeleteFunc(slices.Sorted(maps.Keys(l.headers)), func(field string) bool { return names[field] != nil })
	return slices.Concat(draftFields, extra)
}

// tiers returns the headers of a field. The first tier that a file has counts.
func (l layout) tiers(field string) [][]string {
	switch {
	case l.shop == "":
		return [][]string{names[field], l.headers[field]}
	case l.headers[field] == nil:
		return plain.tiers(field)
	default:
		return slices.Collect(slices.Chunk(l.headers[field], 1))
	}
}

func (m Mapping) find(field string, headers []string, chosen Chosen, check fault.Check) string {
	if own, ok := chosen[field]; ok {
		return findChosen(own, headers, check)
	}
	var found []string
	for _, tier := range m.layout.tiers(field) {
		if found == nil {
			found = matching(headers, tier...)
		}
	}
	if field == price && m.layout.shop == "" {
		return findPrice(found, headers, check)
	}
	switch {
	case len(found) > 1:
		check.Failf("is both %s; remove one, or choose with --column %s=HEADER", list(found, " and "), field)
	case found != nil:
		return found[0]
	case field == product:
		check.Failf("the header lacks this column; name it with --column product=HEADER, of %s", list(headers, ", "))
	}
	return ""
}

func findChosen(own string, headers []string, check fault.Check) string {
	if own == "" || slices.Contains(headers, own) {
		return own
	}
	signs := func(name string) string {
		return strings.Map(func(r rune) rune {
			if unicode.Is(unicode.Sc, r) {
				return r
			}
			return -1
		}, name)
	}
	found := slices.DeleteFunc(matching(headers, own), func(name string) bool { return !strings.Contains(signs(name), signs(own)) })
	if len(found) > 1 {
		check.Failf("%q may be %s; write it as the file does", own, list(found, " or "))
		return ""
	}
	if len(found) == 0 {
		check.Failf("the header has no column %q; it has %s", own, list(headers, ", "))
		return ""
	}
	return found[0]
}

// findPrice takes a column that is called just price, or a "Unit price" or a "Price (USD)" that has no rival.
func findPrice(named, headers []string, check fault.Check) string {
	all := priceHeaders(headers)
	switch {
	case len(named) == 1 && matching(headers, "unit price") == nil:
		return named[0]
	case len(all) == 1 && matching([]string{table.WithoutCurrency(all[0])}, price, "price", "unit price") != nil:
		return all[0]
	case len(all) > 1:
		check.Failf("the file has several prices: %s; name the one that customers pay with --column price=HEADER", list(all, ", "))
	case len(all) == 1:
		check.Failf("the header lacks this column; if %q is what customers pay, give --column price=%[1]q", all[0])
	default:
		check.Failf("the header lacks this column; name it with --column price=HEADER, of %s", list(headers, ", "))
	}
	return ""
}

var priceWord = regexp.MustCompile(`price|cost|msrp|rrp|preis|prix|precio|prezzo|prijs|preço|harga`)

func priceHeaders(headers []string) []string {
	return slices.DeleteFunc(slices.Clone(headers), func(name string) bool { return !priceWord.MatchString(table.Key(name)) })
}

// matching returns the headers that are one of those wanted, however they are spelled, or nil.
func matching(headers []string, wanted ...string) (found []string) {
	for _, name := range headers {
		if slices.ContainsFunc(wanted, func(w string) bool { return table.Key(w) == table.Key(name) }) && !slices.Contains(found, name) {
			found = append(found, name)
		}
	}
	return found
}

func list(headers []string, separator string) string {
	const most = 30
	var shown []string
	for _, name := range headers {
		if name != "" {
			shown = append(shown, fmt.Sprintf("%.60q", name))
		}
	}
	if len(shown) > most {
		shown = append(shown[:most], "…")
	}
	return strings.Join(shown, separator)
}

// Columns are those to read from the file. A shop's export has rows without a price.
func (m Mapping) Columns() (columns []table.Column) {
	for _, field := range m.layout.fields() {
		if header, ok := m.Headers[field]; ok {
			columns = append(columns, table.Column{Name: field, Header: header, Required: m.layout.shop == "" && (field == product || field == price)})
		}
	}
	return columns
}

// notices tell of what was worked out, and not plain from the headers.
func (m Mapping) notices() []string {
	switch {
	case m.layout.shop != "":
		notice := fmt.Sprintf("reading a %s export, with the product in %q and the price in %q", m.layout.shop, m.Headers[product], m.Headers[price])
		if sale, ok := m.Headers[salePrice]; ok {
			notice += fmt.Sprintf("; %q is for --sale-prices", sale)
		}
		return []string{notice}
	case len(m.otherPrices) > 0:
		return []string{fmt.Sprintf("the price is %q, not %s; choose another with --column price=HEADER", m.Headers[price], list(m.otherPrices, " or "))}
	default:
		return nil
	}
}
