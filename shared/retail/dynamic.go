package retail

import (
	"maps"
	"slices"
	"time"

	"github.com/ratecard/ratecard/shared/calendar"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/money"
)

// DynamicRule moves a price with stock, demand or the time. Every rule that holds applies.
type DynamicRule struct {
	_ struct{} `spelling:"verbatim"`
	Common
	calendar.Period
	// RuleType is inventory_based, demand_based or time_based, and needs a condition of its kind.
	RuleType string `json:"rule_type"`
	// Priority orders the rules, the highest first.
	Priority int `json:"priority,omitempty"`
	// ProductID, CategoryID and WarehouseID are short for a list of one in the scope.
	ProductID   string     `json:"product_id,omitempty"`
	CategoryID  string     `json:"category_id,omitempty"`
	WarehouseID string     `json:"warehouse_id,omitempty"`
	Currency    money.Code `json:"currency,omitempty"`
	Conditions  Conditions `json:"conditions"`
	Actions     Actions    `json:"actions"`
}

// Conditions must all hold. One on a fact that is not known does not.
type Conditions struct {
	StockLevel     *Comparison `json:"stock_level,omitempty"`
	ViewCount24h   *Comparison `json:"view_count_24h,omitempty"`
	ConversionRate *Comparison `json:"conversion_rate,omitempty"`
	// TimeRange is on the warehouse's clock. One that passes midnight belongs to the day on which it starts.
	TimeRange   *TimeRange         `json:"time_range,omitempty"`
	Days        []calendar.Weekday `json:"days,omitempty"`
	WarehouseID string             `json:"warehouse_id,omitempty"`
}

// Comparison tests a fact against a value.
type Comparison struct {
	// Operator is lt, lte, gt, gte, eq or ne.
	Operator string       `json:"operator"`
	Value    money.Number `json:"value"`
}

// TimeRange includes its start but not its end. Both are written as "18:00".
type TimeRange struct {
	Start string `json:"start"`
	End   string `json:"end"`
}

// Actions say what a rule does.
type Actions struct {
	PriceAdjustment Adjustment `json:"price_adjustment"`
}

// Adjustment changes a unit's price.
type Adjustment struct {
	// Type is percentage_increase, percentage_decrease, fixed_increase or fixed_decrease.
	Type  string       `json:"type"`
	Value money.Number `json:"value"`
}

// operators has the results of Cmp that satisfy each operator.
var operators = map[string][]int{"lt": {-1}, "lte": {-1, 0}, "gt": {1}, "gte": {0, 1}, "eq": {0}, "ne": {-1, 1}}

func (c *Comparison) holds(fact *money.Decimal) bool {
	return c == nil || fact != nil && slices.Contains(operators[c.Operator], fact.Cmp(c.Value.Decimal))
}

// dynamic is a compiled [DynamicRule].
type dynamic struct {
	Conditions
	window calendar.Window
	// reduction is negative for an increase.
	reduction Reduction
}

func (d dynamic) holds(facts *Facts, local time.Time) bool {
	return d.StockLevel.holds(facts.StockLevel) && d.ViewCount24h.holds(facts.ViewCount24h) && d.ConversionRate.holds(facts.ConversionRate) &&
		(d.TimeRange == nil || d.window.Contains(local)) && (len(d.Days) == 0 || slices.Contains(d.Days, d.window.Opened(local)))
}

func (c *compiler) dynamicRule(r DynamicRule, check fault.Check) entry[dynamic] {
	narrow(byProduct, &r.Products, r.ProductID, check.At("product_id"))
	narrow(byCategory, &r.Categories, r.CategoryID, check.At("category_id"))
	narrow(byWarehouse, &r.Warehouses, r.WarehouseID, check.At("warehouse_id"))
	narrow(byWarehouse, &r.Warehouses, r.Conditions.WarehouseID, check.At("conditions", "warehouse_id"))

	d := dynamic{Conditions: r.Conditions, reduction: r.Actions.PriceAdjustment.reduction(check.At("actions", "price_adjustment"))}
	r.validateConditions(check)
	if t := r.Conditions.TimeRange; t != nil {
		if err := d.window.UnmarshalText([]byte(t.Start + "-" + t.End)); err != nil {
			check.At("conditions", "time_range").Failf("%v", err)
		}
	}
	c.needsCurrency(d.reduction, r.Currency, r.Scope, check)
	return newEntry(c.head(ByDynamic, r.Common, r.Period, r.Currency, check), r.Priority, d)
}

func narrow(dimension int, list *[]string, only string, check fault.Check) {
	if only == "" {
		return
	}
	if len(*list) > 0 && !slices.ContainsFunc(*list, func(value string) bool { return facetOf(dimension, value) == facetOf(dimension, only) }) {
		check.Failf("contradicts the rule's scope, which is %q", *list)
	}
	*list = []string{only}
}

func (r DynamicRule) validateConditions(check fault.Check) {
	c := r.Conditions
	kinds := map[string]bool{
		"inventory_based": c.StockLevel != nil,
		"demand_based":    c.ViewCount24h != nil || c.ConversionRate != nil,
		"time_based":      c.TimeRange != nil || len(c.Days) > 0,
	}
	if met, known := kinds[r.RuleType]; !known {
		check.At("rule_type").Failf("must be one of %v", slices.Sorted(maps.Keys(kinds)))
	} else if !met {
		check.At("conditions").Failf("has no condition that makes the rule %s", r.RuleType)
	}
	c.StockLevel.validate(check.At("conditions", "stock_level"))
	c.ViewCount24h.validate(check.At("conditions", "view_count_24h"))
	c.ConversionRate.validate(check.At("conditions", "conversion_rate"))
}

func (c *Comparison) validate(check fault.Check) {
	if c != nil && operators[c.Operator] == nil {
		check.At("operator").Failf("must be one of %v", slices.Sorted(maps.Keys(operators)))
	}
}

func (a Adjustment) reduction(check fault.Check) Reduction {
	value, increase := a.Value, a.Value.Neg().Number()
	switch at := check.At("value"); a.Type {
	case "percentage_increase":
		at.Percent(value.Decimal, 0, maxIncrease)
		return Reduction{Percent: &increase}
	case "percentage_decrease":
		at.Percent(value.Decimal, 0, 100)
		return Reduction{Percent: &value}
	case "fixed_increase":
		at.Amount(value.Decimal)
		return Reduction{OffEach: &increase}
	case "fixed_decrease":
		at.Amount(value.Decimal)
		return Reduction{OffEach: &value}
	default:
		check.At("type").Failf("must be percentage_increase, percentage_decrease, fixed_increase or fixed_decrease")
		return Reduction{}
	}
}
