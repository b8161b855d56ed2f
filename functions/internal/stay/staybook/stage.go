package staybook

import (
	"cmp"
	"context"
	"slices"

	"github.com/ratecard/ratecard/functions/internal/core/books"
	"github.com/ratecard/ratecard/infra/records"
	"github.com/ratecard/ratecard/shared/document"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/money"
	"github.com/ratecard/ratecard/shared/stay"
)

// Split cuts a book into parts of about size bytes, in an order that [Stage] accepts. It uses the book up.
func Split(book *document.Node, size int) []*document.Node {
	rules := &document.Node{Kind: document.Object}
	for _, plan := range plansWithRules(book) {
		rules.Reach(plan.rulesPath).Children = plan.detachRules()
	}
	if len(rules.Children) == 0 {
		return document.Split(book, size)
	}
	return append(document.Split(book, size), document.Split(rules, size)...)
}

// Stage adds a part to a staged book, and returns the id of what that makes.
func Stage(ctx context.Context, db *records.DB, tenant, onto string, part *document.Node) (string, error) {
	untouched := Untouched(part)
	book, err := books.ReadStage(ctx, db, tenant, onto, func(path fault.Path) bool {
		return path[0] != books.StepsSection && part.Child(path[0]) == nil || untouched(path)
	})
	if err != nil {
		return "", err
	}
	book = book.With(document.Patch(book.Content, part))
	if len(plansWithRules(book.Content)) > 0 {
		if book, err = checkStaged(ctx, db, tenant, book); err != nil {
			return "", err
		}
	}
	return book.Stage(ctx)
}

// checkStaged checks the plans' rules that a staged book has at hand, and gives them their canonical
// form, since publishing will not read them again. So they can come only once the rest of the section has.
func checkStaged(ctx context.Context, db *records.DB, tenant string, book books.Sparse) (books.Sparse, error) {
	steps, stepsErr := books.Member[money.Steps](book, books.StepsSection)
	rules, rulesErr := books.Member[stay.Rules](book, stay.Section)
	if err := cmp.Or(stepsErr, rulesErr); err != nil {
		return book, err
	}
	if err := rules.Check(steps); err != nil {
		return book, err
	}
	if _, err := rules.After(rules); err != nil { // what is asked of a published plan, whatever came before
		return book, err
	}
	inForce, err := books.NewDraft(ctx, db, tenant, func(path fault.Path) bool { return path[0] != stay.Section || AllRules(path) })
	if err != nil {
		return book, err
	}
	v, err := newVersions(inForce.Sparse)
	if err != nil {
		return book, err
	}
	v.after = rules
	if err := cmp.Or(v.checkArchiving(ctx, book), v.checkAccepted(ctx, true)); err != nil {
		return book, err
	}
	return books.WithMember(book, stay.Section, rules)
}

// plansWithRules returns those plans of a book.
func plansWithRules(book *document.Node) (plans []planNode) {
	for _, property := range membersOf(book.Child(stay.Section).Child("properties")) {
		for _, plan := range membersOf(property.Child("plans")) {
			if plan.Child("rules") != nil {
				plans = append(plans, planNode{plan, inBook(property.Name, plan.Name)})
			}
		}
	}
	return plans
}

type planNode struct {
	*document.Node
	rulesPath fault.Path
}

func membersOf(n *document.Node) []*document.Node {
	if n == nil {
		return nil
	}
	return n.Children
}

func (plan planNode) detachRules() []*document.Node {
	rules := plan.Child("rules")
	plan.Children = slices.DeleteFunc(plan.Children, func(n *document.Node) bool { return n == rules })
	return rules.Children
}
