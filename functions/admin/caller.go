package admin

import (
	"context"
	"slices"
	"time"

	"github.com/ratecard/ratecard/infra/auth"
	"github.com/ratecard/ratecard/infra/httpapi"
)

// Caller is who a token was given to.
type Caller struct {
	Tenant  string `json:"tenant"`
	Subject string `json:"subject"`
	// Scopes are all that the token allows, with those that pricing:write includes.
	Scopes []auth.Scope `json:"scopes"`
	// Now is the server's time.
	Now time.Time `json:"now"`
}

func (h handler) callerRoutes() []httpapi.Route {
	return []httpapi.Route{httpapi.Handle(httpapi.Op{
		Pattern: "GET /v1/me", ID: "getCaller", Summary: "See who the token is for, and what it allows", Scope: auth.Read,
	}, h.caller)}
}

func (h handler) caller(_ context.Context, call httpapi.Bodiless) (Caller, error) {
	allowed := slices.DeleteFunc(slices.Clone(auth.Scopes), func(s auth.Scope) bool { return !call.Can(s) })
	return Caller{Tenant: call.Tenant, Subject: call.Subject, Scopes: allowed, Now: h.Now()}, nil
}
