package formula_test

import (
	"fmt"

	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/formula"
	"github.com/ratecard/ratecard/shared/money"
)

func Example() {
	tables, _ := formula.CompileTables(map[string]formula.Table{
		"parcel": {Keys: []formula.Key{{Name: "kg", Match: formula.UpTo}}, CSV: "kg,price\n2,4.20\n10,6.50\n"},
	})
	check, names := fault.NewCheck(), formula.Vocabulary{}
	facts := formula.Declare(map[string]formula.Fact{"kg": {Type: formula.Number}}, names, check)
	scope := formula.NewCompiler(tables).Scope(names, facts)
	amount := scope.Compile("parcel(kg).price + kg / 3", formula.Number, formula.Place{}, check)

	var reader formula.Reader
	given, _ := formula.ParseFacts(`{"kg": 2.5}`)
	euro, _ := money.Steps{}.Currency("EUR")
	frame := scope.Frame(formula.Setting{Currency: euro, Facts: reader.Request(facts, given), Budget: new(formula.Budget)})
	price, _ := frame.Money(formula.Amount{Value: amount})
	fmt.Println(price.Charged)
	for _, w := range frame.Explain("amount", amount, new(formula.Budget)) {
		fmt.Println(w.Filled, "=", w.Result)
	}
	// Output:
	// 7.33
	// 6.5 + 2.5 / 3 = 7.333333…
	// parcel(2.5).price = 6.5
}

func ExampleScope_Compile() {
	check, names := fault.NewCheck(), formula.Vocabulary{}
	scope := formula.NewCompiler(nil).Scope(names, formula.Declare(nil, names, check))
	scope.Compile("0.19 * totl", formula.Number, formula.Place{}, check.At("amount"))
	fmt.Println(check.Err(fault.InvalidBook))
	// Output: amount: character 8: there is no fact, value or name "totl"; did you mean "total"?
}
