package formula

import (
	"iter"
	"maps"
	"slices"
	"sync"

	"github.com/ratecard/ratecard/shared/fault"
)

// Compiler compiles the formulas of one section of a book, within one limit on their size.
type Compiler struct {
	tables   Tables
	used     map[string]bool
	terms    int
	warnings fault.Check
	// warned has the place and the text of each warning of a formula.
	warned map[[2]string]bool
	speller
}

// NewCompiler returns a compiler that asks for a table only when a formula names it. A book without any may give nil.
func NewCompiler(tables Tables) *Compiler {
	if tables == nil {
		tables = Indexes{}
	}
	return &Compiler{tables: tables, used: map[string]bool{}, warnings: fault.NewCheck(), warned: map[[2]string]bool{}}
}

// Warn returns a check whose findings are among the warnings of [Compiler.Close].
func (c *Compiler) Warn(at fault.Path) fault.Check { return c.warnings.At(at...) }

// Close lets go of the book's tables. It returns the names of those that are used, and what the formulas
// allow but their author is unlikely to mean.
func (c *Compiler) Close() (tables []string, warnings []fault.Field) {
	c.tables = Indexes{}
	return slices.Sorted(maps.Keys(c.used)), c.warnings.Found()
}

// Scope is the names that some formulas can use: their kind's, the facts, and the values of one place.
type Scope struct {
	*Compiler
	vocabulary Vocabulary
	facts      *Schema
	values     map[string]*definition
	// expected has the texts that some of the kind's names can have here.
	expected map[string]func() *domain
}

// definition is one of a scope's values.
type definition struct {
	source    Source
	at        fault.Check
	slot      int
	compiling bool
	formula   *Formula
}

// Scope returns that of a kind and its facts, with no values.
func (c *Compiler) Scope(v Vocabulary, facts *Schema) *Scope {
	return &Scope{Compiler: c, vocabulary: v, facts: facts}
}

// Expected has, for some names of texts, those that the book has at one place, such as its vehicles.
// A formula that compares a name with any other is warned of.
type Expected map[string]iter.Seq[string]

// With returns the scope of one place, and compiles its values.
func (s *Scope) With(values map[string]Source, expected Expected, check fault.Check) *Scope {
	place := &Scope{Compiler: s.Compiler, vocabulary: s.vocabulary, facts: s.facts, values: map[string]*definition{}, expected: map[string]func() *domain{}}
	for name, texts := range expected {
		place.expected[name] = sync.OnceValue(func() *domain {
			d := textDomain(slices.Sorted(texts))
			d.open = true
			return d
		})
	}
	if len(values) > maxValues {
		check.Failf("may have at most %d entries, not %d", maxValues, len(values))
		return place
	}
	if s.terms > maxSectionTerms { // which has been reported
		return place
	}
	names := slices.Sorted(maps.Keys(values))
	for _, name := range names {
		if at := check.At(name); checkName(name, at) && s.isFree(name, at) {
			place.values[name] = &definition{source: values[name], at: at, slot: len(place.values)}
		}
	}
	for _, name := range names {
		if d := place.values[name]; d != nil {
			place.define(d, 0)
		}
	}
	return place
}

func (s *Scope) domainOf(name string) *domain {
	if build := s.expected[name]; build != nil {
		return build()
	}
	return nil
}

func (s *Scope) isFree(name string, check fault.Check) bool {
	_, isFact := s.facts.names[name]
	if isFact {
		check.Failf("%s is the name of a fact", name)
	}
	return !isFact && s.vocabulary.allows(name, check)
}

// allows reports a name that the book cannot give to a fact or a value.
func (v Vocabulary) allows(name string, check fault.Check) bool {
	if v.has(name) {
		check.Failf("%s is a name that this kind of price has already", name)
	}
	return !v.has(name)
}

// define compiles a value, unless that has been done. It is being read so many terms deep.
func (s *Scope) define(d *definition, depth int) *Formula {
	if d.formula == nil {
		d.compiling = true
		d.formula = s.compile(d.source, unknown, Place{isValue: true}, depth, d.at)
		d.compiling = false
	}
	return d.formula
}

// Suffices reports whether a formula names nothing that the scope lacks, and no line.
func (s *Scope) Suffices(source Source) bool {
	for word := range source.words {
		_, isFact := s.facts.names[word]
		if !isFact && !s.vocabulary.has(word) && s.values[word] == nil && !slices.Contains(reserved, word) {
			return false
		}
	}
	return true
}

// Place says where among a price's steps a formula stands.
type Place struct {
	// Rule is what failures blame: the formula's path unless set.
	Rule string
	// PerUnit lets the formula use a unit's names.
	PerUnit bool
	// Codes are those that the lines before it can have.
	Codes []string

	isValue bool
}

// Formula is a compiled one. It is safe for concurrent use.
type Formula struct {
	term
	source Source
	path   fault.Path
	rule   string
	steps  int
	depth  int
	needs  Needs
	// readsUnit says that it has any of a unit's names.
	readsUnit bool
	// blanks are what an explanation fills in.
	blanks []blank
}

// Compile returns a formula whose result is of a type, or nil for the empty source.
func (s *Scope) Compile(source Source, want Type, place Place, check fault.Check) *Formula {
	if source == "" {
		return nil
	}
	return s.compile(source, want, place, 0, check)
}

// Needs returns the facts that the formula names, itself or through values. The nil formula has none.
func (f *Formula) Needs() Needs {
	if f == nil {
		return Needs{}
	}
	return f.needs
}

// ReadsUnit reports whether the formula has any of a unit's names.
func (f *Formula) ReadsUnit() bool { return f.readsUnit }

// IsNever reports whether the formula is the literal false, or a value that is.
func (f *Formula) IsNever() bool {
	return f != nil && f.typ == Flag && f.constant && !f.eval(nil).isTrue()
}

// IsSound reports whether the formula, and every value that it names, has compiled.
func (f *Formula) IsSound() bool { return f.typ != unknown }

func (f *Formula) title() string {
	if f.rule == f.path.String() {
		return f.rule
	}
	return f.rule + " (" + f.path.String() + ")"
}
