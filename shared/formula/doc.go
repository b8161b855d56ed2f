// Package formula is the language in which a price book says what its pricers have no field for.
//
// A formula is read by Expr's parser, checked for its types here, and compiled to closures. Its
// arithmetic is on fractions, so it is exact, and only [Frame.Money] rounds. It reads a request's
// [Facts], the book's [Table] values and the [Names] that its pricer gives.
//
// A [Compiler] serves one section of a book. Each place in it that has values of its own is a [Scope],
// which compiles formulas. A [Frame] works them out for one request.
//
// # Failures
//
// Compiling reports to a [fault.Check], with the character of each fault. Working a formula out fails
// with [Failed], with [NoTableRow], or with a [*Lacking] fact. The limits bound the time and the memory of both.
package formula

import "github.com/ratecard/ratecard/shared/fault"

// The codes of a formula that gives no result.
var (
	Failed     = fault.Code{Kind: fault.Unprocessable, Name: "FORMULA_FAILED"}
	NoTableRow = fault.Code{Kind: fault.Unprocessable, Name: "NO_TABLE_ROW"}
)

// In its section, a formula counts for its terms, for one more with each pair of brackets, and for these.
const (
	formulaTerms      = 3
	charactersPerTerm = 32
)

// The limits. A term is a name, a literal, an operator or a call.
const (
	maxLength       = 4000    // characters of a formula
	maxTerms        = 2000    // of a formula
	maxSectionTerms = 200_000 // of a section, in which a rule counts for each place whose values it uses
	maxNesting      = 100     // brackets
	maxDepth        = 1000    // terms within terms, through values too
	maxValues       = 500     // of one place
	maxText         = 256     // bytes

	maxFacts      = 256 // with the fields of their lists
	maxListDepth  = 3
	maxOptions    = 1000    // of one_of
	maxAllOptions = 50_000  // of all the facts
	maxElements   = 1000    // of a list
	maxGiven      = 100_000 // facts and fields in one request, given or not
	wideFacts     = 20      // that one counts as whose number, min or max is past 18 digits

	maxKeys     = 8
	maxColumns  = 64
	maxTables   = 1000      // of a book
	maxCells    = 1_000_000 // of its tables together
	maxCellText = 16 << 20  // bytes, in them

	// maxSteps bounds the work of one quote. A step is about a term's worth.
	maxSteps = 10_000_000
)
