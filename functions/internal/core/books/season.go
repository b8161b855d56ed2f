package books

import (
	"context"
	"maps"
	"slices"

	"github.com/ratecard/ratecard/shared/calendar"
	"github.com/ratecard/ratecard/shared/document"
)

// A large object whose members mostly have the dates from and through, as a rate
// plan's rules do, is split by date rather than by name. So whoever needs the
// rules of one week reads a small share of them.

// shortSpan is the most days of a member that is kept with those of its month. A longer one is kept by year.
const shortSpan = 31

// season is the node of some members of an object, and a span that holds all of theirs.
type season struct {
	calendar.Span
	Node digest `json:"node"`
}

// bySeason adds the nodes of an object split by date, if most of its members have dates.
func (set nodeSet) bySeason(object *document.Node, members map[string]link) (_ digest, split bool) {
	groups, spans := map[string]map[string]link{"": maps.Clone(members)}, map[string]calendar.Span{}
	for _, member := range object.Children {
		span, key := datesOf(member)
		if key == "" || members[member.Name].Node != "" {
			continue
		}
		if groups[key] == nil {
			groups[key], spans[key] = map[string]link{}, span
		}
		groups[key][member.Name], spans[key] = members[member.Name], cover(spans[key], span)
		delete(groups[""], member.Name)
	}
	if 2*len(groups[""]) >= len(members) {
		return "", false
	}
	var top node
	for _, key := range slices.Sorted(maps.Keys(groups)) {
		top.Seasons = append(top.Seasons, season{spans[key], set.group(groups[key], 0)})
	}
	return set.add(top), true
}

// datesOf returns a member's dates and the name of its season, which is empty unless it has both.
func datesOf(member *document.Node) (span calendar.Span, key string) {
	from, through := member.Child("from"), member.Child("through")
	if from == nil || through == nil || span.From.UnmarshalText([]byte(from.Text)) != nil || span.Through.UnmarshalText([]byte(through.Text)) != nil {
		return span, ""
	}
	if span.Width() > shortSpan {
		return span, from.Text[:len("2030")]
	}
	return span, from.Text[:len("2030-03")]
}

func cover(a, b calendar.Span) calendar.Span {
	return calendar.Span{
		From:    slices.MinFunc([]calendar.Date{a.From, b.From}, calendar.Date.Compare),
		Through: slices.MaxFunc([]calendar.Date{a.Through, b.Through}, calendar.Date.Compare),
	}
}

// Season is some members of an object, as an object, and a span that holds all their dates.
type Season struct {
	calendar.Span
	// Part is read through [Together], which is safe for concurrent use.
	Part Part
}

// Seasons splits an object as it is stored. One that is not stored by date is one season with open ends.
func (p Part) Seasons(ctx context.Context) (seasons []Season, err error) {
	if p.link.Node != "" {
		err = p.reader.fetch(ctx, p.link.Node)
	}
	for _, s := range p.reader.seen[p.link.Node].Seasons {
		seasons = append(seasons, Season{s.Span, p.detached(link{Node: s.Node})})
	}
	if seasons == nil {
		seasons = []Season{{Part: p.detached(p.link)}}
	}
	return seasons, err
}

// detached returns a part of the same book that keeps none of the nodes read so far.
func (p Part) detached(l link) Part { return Part{reader{origin: p.reader.origin}, l} }

// Together returns copies of one book's parts, the top nodes of which it reads in as few round trips as it can.
func Together(ctx context.Context, parts []Part) (copies []Part, _ error) {
	if len(parts) == 0 {
		return nil, nil
	}
	shared := parts[0].reader.newReader()
	var tops []digest
	for _, p := range parts {
		if copies = append(copies, Part{shared, p.link}); p.link.Node != "" {
			tops = append(tops, p.link.Node)
		}
	}
	return copies, shared.fetch(ctx, tops...)
}
