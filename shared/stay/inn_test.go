package stay_test

import (
	"fmt"
	"strconv"

	"github.com/stretchr/testify/require"
	"go.yaml.in/yaml/v4"

	"github.com/ratecard/ratecard/shared/internal/sketch"
	"github.com/ratecard/ratecard/shared/stay"
)

// inYAML turns the members of a YAML mapping into a patch.
func inYAML(t require.TestingT, members string) string {
	var root yaml.Node
	require.NoError(t, yaml.Unmarshal([]byte("{"+members+"}"), &root), members)
	return childrenAsJSON(root.Content[0])
}

func childrenAsJSON(parent *yaml.Node) (text string) {
	for i, n := range parent.Content {
		if parent.Kind == yaml.MappingNode && i%2 == 1 {
			text += ":"
		} else if i > 0 {
			text += ","
		}
		switch n.ShortTag() {
		case "!!map":
			text += "{" + childrenAsJSON(n) + "}"
		case "!!seq":
			text += "[" + childrenAsJSON(n) + "]"
		case "!!str", "!!timestamp":
			text += strconv.Quote(n.Value)
		default:
			text += n.Value
		}
	}
	return text
}

// inn is the hotel with some charges, and more members of its plan p, of its plans and of the section, all in YAML.
type inn struct{ charges, plan, plans, section string }

func (i inn) rules(t require.TestingT) stay.Rules {
	home := fmt.Sprintf("facts: {club: {type: flag}}, properties: {h: {charges: [%s], plans: {p: {%s}, %s}}}", i.charges, i.plan, i.plans)
	return patched[stay.Rules](t, hotel, inYAML(t, home), inYAML(t, i.section))
}

func (i inn) pricer(t require.TestingT) *stay.Pricer {
	pricer, err := stay.Compile(i.rules(t), nil)
	require.NoError(t, err)
	return pricer
}

func stayOf(t require.TestingT, request string) stay.Request {
	return patched[stay.Request](t, threeNights, inYAML(t, request))
}

// priced also requires the answer to add up.
func (i inn) priced(t require.TestingT, request string) string {
	result, err := i.pricer(t).Price(stayOf(t, request), stay.Inputs{}, now)
	if err == nil {
		requireSums(t, result)
	}
	return sketch.Price(result.Price, err)
}

const (
	rooms     = "room 300.00, "
	cleaning  = "fees: {clean: {amount: 30, currency: USD, per: stay}}, "
	tenOnAll  = "taxes: {vat: {percent: 10, scope: [room, fee]}}"
	bothRooms = "roomTypeIds: [std, suite], occupants: [{adults: 1}, {adults: 2, children: 2, childAges: [4, 12]}], "
	oneNight  = "stayWindow: {end: 2030-03-12}, "
	dearSuite = "rules: {suite: {base: 300, room_type_id: suite, priority: 1}}, "
	// onSale begins a plan in dollars.
	onSale = "status: published, currency: USD, channel_scope: [direct], refundability: {percent: 0}, "
)
