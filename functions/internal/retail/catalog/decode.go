package catalog

import (
	"slices"

	"github.com/ratecard/ratecard/shared/document"
	"github.com/ratecard/ratecard/shared/fault"
)

// fieldOfColumn has the names that a price's fields go by as the columns of a database.
var fieldOfColumn = map[string]string{
	"product_id": "productId", "warehouse_id": "warehouseId", "base_price": "basePrice", "effective_from": "effectiveFrom", "effective_to": "effectiveTo",
}

// Decode takes product_id for productId, and so on.
func (d *Draft) Decode(n *document.Node, check fault.Check) {
	type plain Draft
	*d = Draft(document.Decode[plain](respell(n, check), check))
}

// Decode takes the names that [Draft.Decode] does, and tells a null end from one that is left out.
func (a *Amendment) Decode(n *document.Node, check fault.Check) {
	type plain Amendment
	n = respell(n, check)
	*a = Amendment(document.Decode[plain](n, check))
	if end := n.Child("effectiveTo"); end != nil && end.Kind == document.Null {
		a.EffectiveTo = new(When)
	}
}

func respell(n *document.Node, check fault.Check) *document.Node {
	respelled := *n
	respelled.Children = slices.Clone(n.Children)
	for i, member := range n.Children {
		field, isColumn := fieldOfColumn[member.Name]
		if !isColumn {
			continue
		}
		if n.Child(field) != nil {
			check.At(member.Name).Failf("is the same as %s; give one of them", field)
		}
		renamed := *member
		renamed.Name, respelled.Children[i] = field, &renamed
	}
	return &respelled
}
