package books

import (
	"cmp"
	"context"
	"fmt"
	"iter"
	"maps"
	"runtime"
	"sync"
	"weak"

	"golang.org/x/sync/singleflight"

	"github.com/ratecard/ratecard/shared/formula"
)

// WithTables calls compile with a book's section tables, of which it reads only those that are asked for.
// If one cannot be read, that is the error, whatever compile has made of its absence.
func WithTables[P any](ctx context.Context, section Part, compile func(formula.Tables) (P, error)) (P, error) {
	t := &tables{ctx: ctx, section: section, found: formula.Indexes{}}
	compiled, err := compile(t)
	return compiled, cmp.Or(t.err, err)
}

// tables are the [formula.Tables] of a stored book, for the length of one compilation.
type tables struct {
	ctx     context.Context
	section Part
	found   formula.Indexes
	err     error
}

func (t *tables) Find(name string) (*formula.Index, bool) {
	if _, asked := t.found[name]; !asked && t.err == nil {
		var table Part
		if table, t.err = t.section.Member(t.ctx, name); t.err == nil && table.Exists() {
			t.found[name], t.err = indexOf(t.ctx, name, table)
		} else {
			t.found[name] = nil
		}
	}
	return t.found.Find(name)
}

func (t *tables) Names() iter.Seq[string] {
	members, err := t.section.reader.members(t.ctx, t.section.link)
	t.err = cmp.Or(t.err, err)
	return maps.Keys(members)
}

// Indexes are interned by their content, for as long as any pricer has them. So a process has
// one copy of a table, however many sections, properties and versions of the book use it.
var (
	interned sync.Map // of weak.Pointer[formula.Index]
	indexing singleflight.Group
)

func indexOf(ctx context.Context, name string, table Part) (*formula.Index, error) {
	key := table.ID() + name
	index, err, _ := indexing.Do(key, func() (any, error) {
		if known, ok := interned.Load(key); ok {
			if index := known.(weak.Pointer[formula.Index]).Value(); index != nil {
				return index, nil
			}
		}
		index, err := readIndex(context.WithoutCancel(ctx), name, table)
		if err == nil {
			pointer := weak.Make(index)
			interned.Store(key, pointer)
			runtime.AddCleanup(index, func(key string) { interned.CompareAndDelete(key, pointer) }, key)
		}
		return index, err
	})
	return index.(*formula.Index), err
}

func readIndex(ctx context.Context, name string, table Part) (*formula.Index, error) {
	written, _, err := Decode[formula.Table](ctx, table.Fresh(), nil)
	if err != nil {
		return nil, err
	}
	compiled, err := formula.CompileTables(map[string]formula.Table{name: written})
	if err != nil {
		return nil, uncompilable(err)
	}
	return compiled[name], nil
}

// uncompilable drops an error's code: a stored book that does not compile is not the caller's fault.
func uncompilable(err error) error {
	return fmt.Errorf("the stored price book does not compile: %s", err.Error())
}
