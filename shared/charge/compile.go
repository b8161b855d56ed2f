package charge

import (
	"cmp"
	"iter"
	"slices"

	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/formula"
	"github.com/ratecard/ratecard/shared/internal/validate"
	"github.com/ratecard/ratecard/shared/quote"
)

// Compiler compiles the charges and the conditions of one section of a book.
type Compiler struct {
	formulas *formula.Compiler
	sections []*Section
}

// NewCompiler returns a compiler for a book with some tables, which may be nil.
func NewCompiler(tables formula.Tables) *Compiler {
	return &Compiler{formulas: formula.NewCompiler(tables)}
}

// Warn returns a check whose findings are among the [Report.Warnings].
func (c *Compiler) Warn(at fault.Check) fault.Check { return c.formulas.Warn(at.Path()) }

// Section is all that shares some facts: a section of the book, or one tariff.
type Section struct {
	*Compiler
	// Facts is what a pricer adds those of items to, before it makes a site.
	Facts *formula.Schema

	at      fault.Path
	unit    string
	general *formula.Scope
	demands []demand
}

// Section begins one whose rules stand at check, and declares its facts.
func (c *Compiler) Section(v formula.Vocabulary, facts map[string]formula.Fact, check fault.Check) *Section {
	s := &Section{Compiler: c, Facts: formula.Declare(facts, v, check.At("facts")), at: check.Path(), unit: v.Unit}
	s.general, c.sections = c.formulas.Scope(v, s.Facts), append(c.sections, s)
	return s
}

// Site is a place with values and charges of its own. It is safe for concurrent use once its compiler is closed.
type Site struct {
	section *Section
	scope   *formula.Scope
	at      fault.Path
	needs   formula.Needs

	charges []*Charge
	cut     int
	// atCut are the codes that the lines before the cut can have.
	atCut        []string
	hasCondition bool
}

// Site makes one that stands at a place, with the values that stand at check.
func (s *Section) Site(at fault.Path, values map[string]formula.Source, expected formula.Expected, check fault.Check) *Site {
	return &Site{section: s, at: at, scope: s.general.With(values, expected, check)}
}

// Charge is a compiled [Rule].
type Charge struct {
	Rule
	// Index is its place in its list, and IsLate says that that is after the cut.
	Index  int
	IsLate bool

	path   string
	when   *formula.Formula
	amount formula.Amount
}

// Line returns the charge's line of a quote, without its amount.
func (c *Charge) Line() quote.Line {
	return quote.Line{Code: c.Code, Label: cmp.Or(c.Label, c.Code), Rule: c.path}
}

// Codes are those of a pricer's own lines.
type Codes struct {
	// Before are those that come before every charge, and AtCut those that come at the cut.
	Before, AtCut []string
}

// AddCharges compiles the site's list, which stands at check.
func (s *Site) AddCharges(rules []Rule, own Codes, check fault.Check) {
	if !validate.Size(len(rules), maxCharges, check) {
		return
	}
	codes := slices.Clone(own.Before)
	s.cut, s.atCut = Cut(rules), own.Before
	for i, r := range rules {
		if i == s.cut {
			codes = append(codes, own.AtCut...)
		}
		c := s.charge(r, formula.Place{Rule: r.Code, PerUnit: r.Per != "", Codes: codes}, check.Index(i))
		c.Index, c.IsLate, s.charges = i, i >= s.cut, append(s.charges, c)
		if r.Refuse == "" && !r.Included {
			codes = append(codes, r.Code)
		}
		if i < s.cut {
			s.atCut = slices.Clip(codes)
		}
	}
	s.review(check)
}

func (s *Site) charge(r Rule, place formula.Place, check fault.Check) *Charge {
	r.validate(s.section.unit, check)
	compile := func(field string, source formula.Source, t formula.Type) *formula.Formula {
		f := s.scope.Compile(source, t, place, check.At(field))
		s.needs = s.needs.And(f.Needs())
		return f
	}
	return &Charge{Rule: r, path: check.Path().String(), when: compile("when", r.When, formula.Flag), amount: formula.Amount{
		Value: cmp.Or(compile("amount", r.Amount, formula.Number), compile("total", r.Total, formula.Number)),
		Min:   compile("min", r.Min, formula.Number), Max: compile("max", r.Max, formula.Number),
	}}
}

// review looks at the list as a whole.
func (s *Site) review(check fault.Check) {
	late := 0
	for i, c := range s.charges {
		at := check.Index(i)
		if c.Late {
			late++
		}
		switch {
		case c.Late && late > 1:
			at.At("late").Failf("only one charge of a list can be late, and all that follow it are")
		case c.Late && i > s.cut:
			s.section.Warn(at.At("late")).Failf("changes nothing: the tax %s has cut the list already", s.charges[s.cut].Code)
		case c.when.IsNever():
			s.section.Warn(at.At("when")).Failf("never holds")
		case c.Refuse != "" && c.When == "":
			s.section.Warn(at).Failf("has no when, so it refuses every request")
		}
	}
}

// AtCut is the place of a condition that is worked out at the cut. The nil site has no charges.
func (s *Site) AtCut() formula.Place {
	if s == nil {
		return formula.Place{}
	}
	return formula.Place{Codes: slices.Clip(s.atCut)}
}

// Anywhere is for a condition whose place is the same at every site.
func Anywhere(place formula.Place) func(*Site) formula.Place {
	return func(*Site) formula.Place { return place }
}

// IsIdle reports whether the site has nothing to work out for a request that has no facts and no promotion code.
func (s *Site) IsIdle() bool { return len(s.charges) == 0 && !s.hasCondition }

// Condition is the when of a pricer's own rule. The nil Condition always holds.
type Condition struct {
	// general serves every site, unless the formula needs one's values or lines.
	general *formula.Formula
	byScope map[*formula.Scope]*formula.Formula
}

// Condition compiles that of a rule that stands at check, and is the site's own. So every request to the site must give its facts.
func (s *Site) Condition(when formula.Source, place formula.Place, check fault.Check) *Condition {
	if when == "" {
		return nil
	}
	c := &Condition{general: s.section.condition(s.scope, when, place, check, check)}
	s.needs, s.hasCondition = s.needs.And(c.general.Needs()), true
	return c
}

// Condition compiles that of a rule that stands at check, and can apply at some sites. Only a request that it reaches must give its facts.
// It asks for the place at each site, and for that at none with nil.
func (s *Section) Condition(when formula.Source, place func(*Site) formula.Place, sites iter.Seq[*Site], check fault.Check) *Condition {
	if when == "" {
		return nil
	}
	c, needs := &Condition{}, formula.Needs{}
	if !s.general.Suffices(when) {
		c.byScope = map[*formula.Scope]*formula.Formula{}
		for site := range sites {
			if c.byScope[site.scope] != nil {
				continue
			}
			faults := fault.NewCheck().At(check.Path()...)
			f := s.condition(site.scope, when, place(site), check, faults)
			c.byScope[site.scope], needs = f, needs.And(f.Needs())
			for _, field := range faults.Found() {
				check.At("when").Add(fault.Field{Message: field.Message + " (for " + site.at.String() + ")", Character: field.Character})
			}
			if !f.IsSound() {
				break
			}
		}
	}
	if len(c.byScope) == 0 {
		c.general = s.condition(s.general, when, place(nil), check, check)
		needs = c.general.Needs()
	}
	s.demands = append(s.demands, demand{check.Path(), needs})
	return c
}

func (s *Section) condition(scope *formula.Scope, when formula.Source, place formula.Place, rule, faults fault.Check) *formula.Formula {
	place.Rule = rule.Path().String()
	f := scope.Compile(when, formula.Flag, place, faults.At("when"))
	if f.IsNever() {
		s.Warn(rule.At("when")).Failf("never holds")
	}
	return f
}

func (c *Condition) at(site *Site) *formula.Formula {
	return cmp.Or(c.general, c.byScope[site.scope])
}
