package fxrefresh

import (
	"github.com/ratecard/ratecard/infra/httpapi"
	"github.com/ratecard/ratecard/shared/document"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/fx"
	"github.com/ratecard/ratecard/shared/money"
)

func parse[T any](text string, check fault.Check) T {
	return document.Decode[T](&document.Node{Kind: document.String, Text: text}, check)
}

// optional reads a query parameter that may be left out.
func optional[T any](call bodiless, name string, check fault.Check) (value T, given bool) {
	if text := call.Query(name); text != "" {
		return parse[T](text, check.At(name)), true
	}
	return value, false
}

// pairOf reads the path's {base} and {quote}.
func pairOf[In any](call httpapi.Call[In], check fault.Check) fx.Pair {
	return fx.Pair{Base: parse[money.Code](call.Path("base"), check.At("base")), Quote: parse[money.Code](call.Path("quote"), check.At("quote"))}
}
