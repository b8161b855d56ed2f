package httpapi

import (
	"context"

	"github.com/ratecard/ratecard/shared/fault"
)

type warningsKey struct{}

// Warn sets the warnings of the answer that is being made, if its route has [Op.Warns].
func Warn(ctx context.Context, warnings []fault.Field) {
	if noted, ok := ctx.Value(warningsKey{}).(*[]FieldProblem); ok {
		*noted = NewFieldProblems(warnings)
	}
}

// heeding returns a context in which [Warn] is heard, and a function that gives what it said.
func heeding(ctx context.Context) (context.Context, func() []FieldProblem) {
	var warnings []FieldProblem
	return context.WithValue(ctx, warningsKey{}, &warnings), func() []FieldProblem { return warnings }
}
