package eventingest

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/ratecard/ratecard/functions/internal/core/inbox"
	"github.com/ratecard/ratecard/infra/auth"
	"github.com/ratecard/ratecard/infra/function"
	"github.com/ratecard/ratecard/shared/document"
	"github.com/ratecard/ratecard/shared/fault"
)

// place is an event and its index in a batch.
type place struct {
	index int
	event *document.Node
}

// task is an event that is applied by itself, and may then turn out to be one that cannot be.
type task struct {
	place
	tenant string
	apply  func(context.Context, function.Platform) error
}

// alone reads an event as a task. Applying it again must be harmless: see [inbox.Origin.Update].
func alone[Data any](apply func(Data, context.Context, function.Platform, inbox.Origin) error) reader {
	add := read(func(in *intake, o inbox.Origin, data Data) {
		in.tasks = append(in.tasks, task{in.reading, o.Tenant, func(ctx context.Context, p function.Platform) error { return apply(data, ctx, p, o) }})
	})
	return func(in *intake, o inbox.Origin, n *document.Node, check fault.Check) {
		if named := n.Child("tenantId"); named != nil && named.Kind != document.Null && named.Text != o.Tenant {
			in.forbidden = auth.CrossTenant.AtPath(check.At("tenantId").Path(), "names another tenant")
			check.At("tenantId").Failf("names another tenant")
		}
		checkNotAhead(o, check)
		add(in, o, n, check)
	}
}

// runTasks refuses those that no repeat would mend, such as one for an unknown quote, and returns the failures of the rest.
func (in *intake) runTasks(ctx context.Context, p function.Platform) (failed error) {
	for _, t := range in.tasks {
		err := t.apply(ctx, p)
		if _, refused := fault.AsRefusal(err); !refused {
			failed = errors.Join(failed, err)
			continue
		}
		in.accepted, in.refused = in.accepted-1, append(in.refused, refusal{index: t.index, tenant: t.tenant, text: t.event.JSON(), cause: err})
	}
	slices.SortFunc(in.refused, func(a, b refusal) int { return cmp.Compare(a.index, b.index) })
	return failed
}
