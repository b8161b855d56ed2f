package bus

import (
	"cmp"
	"encoding/base64"
	"strings"
	"time"

	"github.com/ratecard/ratecard/shared/document"
	"github.com/ratecard/ratecard/shared/fault"
)

// Split returns the events of a message, each still to be passed to [Decode], and
// whether they came as a batch. The attribute tenantid names the tenant of those that lack it.
func (m Message) Split() (events []*document.Node, batch bool, err error) {
	body, err := document.ParseJSON(m.Body)
	switch {
	case err != nil:
		return nil, false, err
	case m.isBinary(body):
		events = []*document.Node{m.structured(body)}
	case body.Kind == document.List:
		events, batch = body.Children, true
	default:
		events = []*document.Node{body}
	}
	for _, event := range events {
		if tenant := m.Attributes["tenantid"]; tenant != "" && event.Kind == document.Object && event.Child("tenantid") == nil {
			event.Children = append(event.Children, member("tenantid", tenant))
		}
	}
	return events, batch, nil
}

func member(name, value string) *document.Node {
	return &document.Node{Kind: document.String, Name: name, Text: strings.ToValidUTF8(value, "\ufffd")}
}

// isBinary goes by the content type, since a sender may repeat a structured event's attributes beside it.
// It forgives the type of an event on a body that is plainly only its data.
func (m Message) isBinary(body *document.Node) bool {
	typed := strings.HasPrefix(strings.ToLower(strings.TrimSpace(m.Attributes["content-type"])), "application/cloudevents")
	structured := typed && (body.Kind == document.List || body.Child("specversion") != nil)
	return !structured && m.Attributes["ce-specversion"] != ""
}

// structured rewrites a message in binary mode as one JSON object.
func (m Message) structured(data *document.Node) *document.Node {
	data.Name = "data"
	event := &document.Node{Kind: document.Object, Children: []*document.Node{data}}
	for _, name := range []string{"specversion", "id", "source", "type", "time", "tenantid"} {
		if value, given := m.Attributes["ce-"+name]; given {
			event.Children = append(event.Children, member(name, value))
		}
	}
	return event
}

// Inbound is an event that has arrived. Extension attributes are allowed, and ignored.
type Inbound struct {
	SpecVersion string    `json:"specversion"`
	ID          string    `json:"id"`
	Source      string    `json:"source"`
	Type        string    `json:"type"`
	Time        time.Time `json:"time,omitzero"`
	Tenant      string    `json:"tenantid,omitempty"`
	// Data has yet to be decoded by its type. It is nil if the event has none.
	Data *document.Node `json:"-"`
	// TypeField is the name of the member that gave the type.
	TypeField string `json:"-"`
}

// Validate checks the attributes.
func (e Inbound) Validate(check fault.Check) {
	if e.SpecVersion != SpecVersion {
		check.At("specversion").Failf("must be %q", SpecVersion)
	}
	check.At("id").ID(e.ID)
	check.At("type").ID(e.Type)
	if e.Source == "" {
		check.At("source").Failf("must not be empty")
	}
	if e.Tenant != "" {
		check.At("tenantid").ID(e.Tenant)
	}
}

// Decode reads one event, and reports what is wrong with it. It is a CloudEvent,
// or is in the envelope that has eventId and eventType, or is the first around the second.
func Decode(n *document.Node, check fault.Check) Inbound {
	if n.Child("specversion") == nil && (n.Child("eventId") != nil || n.Child("eventType") != nil) {
		return decodeEnvelope(n, check)
	}
	event := decodeCloudEvent(n, check)
	if inner := event.Data; !check.Failed() && inner.Child("eventId") != nil && inner.Child("eventType") != nil && inner.Child("data") != nil {
		enclosed := decodeEnvelope(inner, check.At("data"))
		event.Data, event.Time = enclosed.Data, cmp.Or(event.Time, enclosed.Time)
		event.nameTenant(enclosed.Tenant, check.At("data"))
	}
	return event
}

func decodeCloudEvent(n *document.Node, check fault.Check) Inbound {
	event := document.DecodeKnown[Inbound](n, check)
	event.Data, event.TypeField = n.Child("data"), "type"
	if encoded := n.Child("data_base64"); encoded != nil && event.Data == nil {
		text, err := base64.StdEncoding.DecodeString(encoded.Text)
		if err == nil {
			event.Data, err = document.ParseJSON(text)
		}
		if err != nil {
			check.At("data_base64").Failf("must be JSON in base64: %v", err)
		}
	}
	if event.Data == nil && !check.Failed() {
		check.At("data").Failf("is required")
	}
	return event
}
