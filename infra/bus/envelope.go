package bus

import (
	"time"

	"github.com/ratecard/ratecard/shared/document"
	"github.com/ratecard/ratecard/shared/fault"
)

// envelope is the form that retail's services give their events, in place of CloudEvents.
type envelope struct {
	EventID   string    `json:"eventId"`
	EventType string    `json:"eventType"`
	Timestamp time.Time `json:"timestamp,omitzero"`
	Source    string    `json:"source,omitempty"`
}

func (e envelope) Validate(check fault.Check) {
	check.At("eventId").ID(e.EventID)
	check.At("eventType").ID(e.EventType)
}

func decodeEnvelope(n *document.Node, check fault.Check) Inbound {
	e := document.DecodeKnown[envelope](n, check)
	event := Inbound{SpecVersion: SpecVersion, ID: e.EventID, Source: e.Source, Type: e.EventType, Time: e.Timestamp, Data: n.Child("data"), TypeField: "eventType"}
	for _, path := range []fault.Path{{"tenantid"}, {"tenantId"}, {"metadata", "tenantId"}} {
		named := n
		for _, step := range path {
			named = named.Child(step)
		}
		if at := check.At(path...); named != nil && named.Kind != document.Null {
			event.nameTenant(document.Decode[string](named, at), at)
		}
	}
	if event.Data == nil {
		check.At("data").Failf("is required")
	}
	return event
}

// nameTenant takes a tenant that the event names in one more place. All such places must agree.
func (e *Inbound) nameTenant(tenant string, check fault.Check) {
	check.OptionalID(tenant)
	if e.Tenant == "" {
		e.Tenant = tenant
	} else if tenant != "" && tenant != e.Tenant {
		check.Failf("names a tenant other than %.40q, which the event also names", e.Tenant)
	}
}
