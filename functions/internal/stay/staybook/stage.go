package staybook

import (
	"iter"
	"slices"

	"github.com/ratecard/ratecard/functions/internal/core/books"
	"github.com/ratecard/ratecard/functions/internal/core/manage"
	"github.com/ratecard/ratecard/shared/document"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/money"
	"github.com/ratecard/ratecard/shared/stay"
)

// Split cuts a book into parts of about size bytes, in an order that [Vet] accepts. It uses the book up.
func Split(book *document.Node, size int) []*document.Node {
	rules := &document.Node{Kind: document.Object}
	for path, plan := range plansWithRules(book) {
		rules.Reach(path).Children = detachRules(plan)
	}
	if len(rules.Children) == 0 {
		return document.Split(book, size)
	}
	return append(document.Split(book, size), document.Split(rules, size)...)
}

// Vet validates the plans' rules that a staged book has at hand, and gives them their canonical
// form, since publishing will not read them again. So they can come only once the rest of the section has.
func Vet(book *document.Node) (*document.Node, error) {
	for range plansWithRules(book) {
		return vetSection(book)
	}
	return book, nil
}

func vetSection(book *document.Node) (*document.Node, error) {
	steps, err := manage.Member[money.Steps](book, books.StepsSection)
	if err != nil {
		return nil, err
	}
	rules, err := manage.Member[stay.Rules](book, stay.Section)
	if err != nil {
		return nil, err
	}
	if err := rules.Check(steps); err != nil {
		return nil, err
	}
	if _, err := rules.After(rules); err != nil { // what is asked of a published plan, whatever came before
		return nil, err
	}
	return manage.WithMember(book, stay.Section, rules)
}

// plansWithRules yields those plans of a book, each with the path of its rules.
func plansWithRules(book *document.Node) iter.Seq2[fault.Path, *document.Node] {
	return func(yield func(fault.Path, *document.Node) bool) {
		for _, property := range membersOf(book.Child(stay.Section).Child("properties")) {
			for _, plan := range membersOf(property.Child("plans")) {
				if plan.Child("rules") != nil && !yield(inBook(property.Name, plan.Name), plan) {
					return
				}
			}
		}
	}
}

func membersOf(n *document.Node) []*document.Node {
	if n == nil {
		return nil
	}
	return n.Children
}

func detachRules(plan *document.Node) []*document.Node {
	rules := plan.Child("rules")
	plan.Children = slices.DeleteFunc(plan.Children, func(n *document.Node) bool { return n == rules })
	return rules.Children
}
