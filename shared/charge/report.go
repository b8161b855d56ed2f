package charge

import (
	"fmt"
	"slices"

	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/formula"
)

// Report tells of the formulas of one section of a book.
type Report struct {
	// Tables names those that they use.
	Tables []string
	// Warnings are what they allow, but their author is unlikely to mean.
	Warnings []fault.Field

	sections []*Section
}

// demand is the facts that requests must give at one place, or that one rule needs.
type demand struct {
	at    fault.Path
	needs formula.Needs
}

// Serve notes that some sites serve the requests to one place, as a delivery area's variants do. It returns
// each of them with the needs of all, so that what a request must give does not depend on which it meets.
func (s *Section) Serve(at fault.Path, sites ...*Site) []*Site {
	var needs formula.Needs
	for _, site := range sites {
		needs = needs.And(site.needs)
	}
	served := slices.Clone(sites)
	for i, site := range sites {
		if site.needs != needs {
			served[i] = new(*site)
			served[i].needs, served[i].hasCondition = needs, true
		}
	}
	if needs != (formula.Needs{}) {
		s.demands = append(s.demands, demand{at, needs})
	}
	return served
}

// Close ends the compiling.
func (c *Compiler) Close() Report {
	tables, warnings := c.formulas.Close()
	return Report{Tables: tables, Warnings: warnings, sections: c.sections}
}

// Since warns of what callers must change in their requests, from an earlier book's formulas to these.
func (r Report) Since(before Report) []fault.Field {
	check, earlier := fault.NewCheck(), map[string]*Section{}
	for _, s := range before.sections {
		earlier[s.at.String()] = s
	}
	for _, s := range r.sections {
		if was := earlier[s.at.String()]; was != nil {
			s.warnOfNewFacts(was, check)
			s.warnOfLostFacts(was, check)
		}
	}
	return check.Found()
}

func (s *Section) warnOfNewFacts(was *Section, check fault.Check) {
	asked, warned := map[[2]string]bool{}, map[string]bool{}
	for _, d := range was.demands {
		for _, fact := range was.Facts.Required(d.needs) {
			asked[[2]string{d.at.String(), fact.String()}] = true
		}
	}
	for _, d := range s.demands {
		for _, fact := range s.Facts.Required(d.needs) {
			if name := fact.String(); !asked[[2]string{d.at.String(), name}] && !warned[name] {
				check.Add(fault.Field{Path: fact, Message: fmt.Sprintf("callers must now send this fact, since %s needs it; a default would spare them", d.at)})
				warned[name] = true
			}
		}
	}
}

func (s *Section) warnOfLostFacts(was *Section, check fault.Check) {
	kept := s.Facts.Declared()
	for _, fact := range was.Facts.Declared() {
		if !slices.ContainsFunc(kept, func(other fault.Path) bool { return slices.Equal(fact, other) }) {
			check.At(fact...).Failf("is no longer a fact, so callers must stop sending it")
		}
	}
}
