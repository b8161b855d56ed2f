package manage

import (
	"errors"
	"slices"

	"github.com/ratecard/ratecard/shared/fault"
)

// blame turns what is wrong with the book into what is wrong with the request,
// if it all lies in the entry, which stands in a map of the given name.
func (e Entry[T]) blame(err error, collection string) error {
	failure, ok := errors.AsType[*fault.Error](err)
	if !ok || len(failure.Fields) == 0 {
		return err
	}
	fields := slices.Clone(failure.Fields)
	for i, field := range fields {
		within, found := after(field.Path, collection, e.ID)
		if !found {
			return err
		}
		fields[i].Path = e.path(within)
	}
	if failure.Code == fault.InvalidBook {
		return fault.InvalidRequest.Of(fields...)
	}
	return failure.Code.Of(fields...)
}

// after returns what follows the first place where a path takes two steps.
func after(path fault.Path, first, second string) (fault.Path, bool) {
	for i := 1; i < len(path); i++ {
		if path[i-1] == first && path[i] == second {
			return path[i+1:], true
		}
	}
	return nil, false
}
