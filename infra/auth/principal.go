// Package auth verifies callers' tokens, and signs and verifies the tokens of quotes.
package auth

import (
	"slices"

	"github.com/ratecard/ratecard/shared/fault"
)

// The codes of a caller who is turned away.
var (
	Unauthenticated = fault.Code{Kind: fault.Unauthenticated, Name: "UNAUTHENTICATED"}
	ScopeMissing    = fault.Code{Kind: fault.Forbidden, Name: "SCOPE_MISSING"}
	HITLRequired    = fault.Code{Kind: fault.Forbidden, Name: "HITL_REQUIRED"}
	CrossTenant     = fault.Code{Kind: fault.Forbidden, Name: "CROSS_TENANT_REFERENCE"}
	KeysUnavailable = fault.Code{Kind: fault.Unavailable, Name: "KEYS_UNAVAILABLE"}
)

// Scope is a permission that a token carries.
type Scope string

// The scopes.
const (
	Public  Scope = ""                // no token needed
	Read    Scope = "pricing:read"    // price and look up
	Redeem  Scope = "pricing:redeem"  // redeem and release
	Events  Scope = "pricing:events"  // send events of every type
	Write   Scope = "pricing:write"   // those three, and rules, jobs and admin
	Approve Scope = "pricing:approve" // accept a suggestion; no other scope includes it
)

// The parts of [Events], each of which may send some types of event.
const (
	MarketEvents     Scope = "pricing:events:market"
	CatalogEvents    Scope = "pricing:events:catalog"
	SuggestionEvents Scope = "pricing:events:suggestions"
	TenantEvents     Scope = "pricing:events:tenant"
)

// Parts lists the narrower scopes that make up this one. A route that needs this
// one admits a caller with any of them, and itself checks what that caller asks for.
func (s Scope) Parts() []Scope {
	if s == Events {
		return []Scope{MarketEvents, CatalogEvents, SuggestionEvents, TenantEvents}
	}
	return nil
}

// Missing returns the code of a caller who lacks the scope.
func (s Scope) Missing() fault.Code {
	if s == Approve {
		return HITLRequired
	}
	return ScopeMissing
}

// Scopes lists every scope that a token can carry, but for their [Scope.Parts].
var Scopes = []Scope{Read, Redeem, Events, Write, Approve}

// Principal is a caller whose token has been verified.
type Principal struct {
	Tenant, Subject string
	Scopes          []Scope
}

// Can reports whether the caller holds a scope.
func (p Principal) Can(scope Scope) bool {
	return slices.ContainsFunc(p.Scopes, func(held Scope) bool {
		return held == scope || held == Write && scope != Approve || slices.Contains(held.Parts(), scope)
	})
}

// LimitedTo lists the parts of a scope that the caller holds, unless it holds the whole.
func (p Principal) LimitedTo(whole Scope) []Scope {
	if p.Can(whole) {
		return nil
	}
	return slices.DeleteFunc(whole.Parts(), func(part Scope) bool { return !p.Can(part) })
}
