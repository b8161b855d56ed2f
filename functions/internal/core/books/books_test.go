package books

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/ratecard/ratecard/infra/clock"
	"github.com/ratecard/ratecard/infra/records"
	"github.com/ratecard/ratecard/infra/store/sqlite"
	"github.com/ratecard/ratecard/infra/store/storetest"
	"github.com/ratecard/ratecard/shared/calendar"
	"github.com/ratecard/ratecard/shared/document"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/formula"
	"github.com/ratecard/ratecard/shared/money"
)

func open(t *testing.T) (*storetest.Faulty, func() *records.DB) {
	s, err := sqlite.Open(context.Background(), filepath.Join(t.TempDir(), "db"))
	require.NoError(t, err)
	t.Cleanup(func() { require.NoError(t, s.Close()) })
	faulty := &storetest.Faulty{Store: s}
	return faulty, func() *records.DB { return records.New(faulty, clock.Real{}, time.Minute) }
}

func parse(t *testing.T, text string) *document.Node {
	n, err := document.ParseJSON([]byte(text))
	require.NoError(t, err)
	return n
}

func publish(t *testing.T, db *records.DB, content *document.Node) {
	require.NoError(t, db.Update(t.Context(), func(b *records.Batch) error {
		draft, err := NewDraft(t.Context(), db, "t", nil)
		require.NoError(t, err)
		change, err := draft.Propose(t.Context(), Proposal{Book: draft.With(content)}, Vetting{})
		require.NoError(t, err)
		_, err = change.Publish(t.Context(), b)
		return err
	}))
}

func large(t *testing.T) *document.Node {
	coupons := make([]string, 10_000)
	for i := range coupons {
		coupons[i] = fmt.Sprintf(`"<c%d>": {"percent": "%d", "name": "%0100d"}`, i, i, i)
	}
	return parse(t, fmt.Sprintf(`{"small": {"n": 1}, "coupons": {%s}, "shape": [%s0]}`, strings.Join(coupons, ","), strings.Repeat(`"é",`, 300_000)))
}

func TestALargeBookReadsBackWhole(t *testing.T) {
	_, connect := open(t)
	want := large(t)
	publish(t, connect(), want)
	_, got, err := Read(t.Context(), connect(), "t", Latest, nil)
	require.NoError(t, err)
	require.Empty(t, document.Diff(want, got.Content))
}

func TestOneChangeMakesFewNodes(t *testing.T) {
	all, book := nodeSet{}, large(t)
	all.addObject(book, nil)
	before := len(all)
	all.addObject(document.Patch(book, parse(t, `{"coupons": {"<c7>": {"percent": "50"}}}`)), nil)
	require.Greater(t, before, 250)
	require.Equal(t, 4, len(all)-before, "the top, two levels of buckets and one leaf")
}

type rules struct {
	N int `json:"n"`
}

func TestASectionIsLoadedAloneAndCompiledOnce(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		s, connect := open(t)
		elsewhere, compiled := connect(), 0
		section := NewSection(connect(), "small", func(r rules, _ money.Steps, _ formula.Tables) (*rules, error) { compiled++; return &r, nil })
		current := func() string {
			time.Sleep(5 * time.Second)
			edition, err := section.Current(t.Context(), "t")
			require.NoError(t, err)
			return fmt.Sprintf("version %q, n %d, compiled %d", edition.Version, edition.Pricer.N, compiled)
		}
		require.Equal(t, `version "", n 0, compiled 0`, current())

		publish(t, elsewhere, large(t))
		s.Calls()
		require.Equal(t, `version "1", n 1, compiled 1`, current())
		require.Equal(t, []string{"get book_heads"}, s.Calls())

		publish(t, elsewhere, parse(t, `{"small": {"n": 1}}`))
		require.Equal(t, `version "2", n 1, compiled 1`, current())
		publish(t, elsewhere, parse(t, `{"small": {"n": 2}}`))
		require.Equal(t, `version "3", n 2, compiled 2`, current())
		s.Set(storetest.Down)
		require.Equal(t, `version "3", n 2, compiled 2`, current())

		s.Set(storetest.Healthy)
		publish(t, elsewhere, parse(t, `{"small": {"n": 2, "of_a_later_release": 1}}`))
		time.Sleep(5 * time.Second)
		_, err := section.Current(t.Context(), "t")
		require.ErrorContains(t, err, "unknown field")
	})
}

func TestAPartialDraftMakesTheSameVersionAsAWholeOne(t *testing.T) {
	_, connect := open(t)
	db, big := connect(), fmt.Sprintf(`{"text": "%05000d"}`, 1)
	whole := parse(t, fmt.Sprintf(`{"a": {"n": 1, "x": {"big": %s, "n": 1}, "y": {"big": %[1]s}}, "b": {"z": {"big": %[1]s}}}`, big))
	publish(t, db, whole)
	for _, patch := range []string{`{"a": {"x": {"n": 2}}}`, `{"a": {"y": null}}`, `{"b": {"z": {"big": 7}}}`, `{"a": {"x": null}}`} {
		draft, err := NewDraft(t.Context(), db, "t", func(p fault.Path) bool { return p[len(p)-1] == "big" })
		require.NoError(t, err)
		require.Less(t, len(draft.Content.JSON()), 100)
		var b records.Batch
		change, err := draft.Propose(t.Context(), Proposal{Book: draft.With(document.Patch(draft.Content, parse(t, patch)))}, Vetting{})
		require.NoError(t, err)
		v, err := change.Publish(t.Context(), &b)
		require.NoError(t, errors.Join(err, db.Commit(t.Context(), &b)))
		whole = document.Patch(whole, parse(t, patch))
		require.Equal(t, string(nodeSet{}.addObject(whole, nil)), v.Digest, patch)
	}
}

func TestDatedMembersAreStoredBySeason(t *testing.T) {
	_, connect := open(t)
	first, _ := calendar.ParseDate("2030-01-01")
	members := []string{`"open": {"from": "2030-01-01"}`, `"long": {"from": "2030-02-01", "through": "2031-06-01"}`}
	for i := range 1000 {
		members = append(members, fmt.Sprintf(`"%d": {"from": "%s", "through": "%s"}`, i, first.AddDays(i), first.AddDays(i+3)))
	}
	want := parse(t, `{"rules": {`+strings.Join(members, ",")+`}}`)
	publish(t, connect(), want)
	v, got, err := Read(t.Context(), connect(), "t", Latest, nil)
	require.NoError(t, err)
	require.Empty(t, document.Diff(want, got.Content))

	rules, err := Part{newReader(connect(), "t"), link{Node: digest(v.Digest)}}.Member(t.Context(), "rules")
	require.NoError(t, err)
	one, err := rules.Member(t.Context(), "500")
	require.NoError(t, err)
	require.True(t, one.Exists())

	seasons, err := rules.Seasons(t.Context())
	require.NoError(t, err)
	var near []Part
	for _, s := range seasons {
		if s.Contains(first.AddDays(366)) {
			near = append(near, s.Part)
		}
	}
	near, err = Together(t.Context(), near)
	require.NoError(t, err)
	found := map[string]calendar.Span{}
	for _, part := range near {
		some, _, err := Decode[map[string]calendar.Span](t.Context(), part, nil)
		require.NoError(t, err)
		maps.Copy(found, some)
	}
	require.Len(t, found, 2+31+31, "December's and January's")
	require.Subset(t, slices.Collect(maps.Keys(found)), []string{"open", "long", "363", "366"})
}

func TestExcerptsOfAnySizeMakeTheBookAndReadLittleElse(t *testing.T) {
	s, connect := open(t)
	db, want := connect(), document.Patch(large(t), parse(t, fmt.Sprintf(`{"a": {"b": {"c": {"text": "%05000d"}, "empty": {}}}}`, 1)))
	publish(t, db, want)
	for size, least := range map[int]int{1: 250, 300_000: 4, 10 << 20: 1} {
		var got *document.Node
		excerpts := 0
		for from := (Place{}); from != nil; excerpts++ {
			s.Calls()
			e, err := ReadExcerpt(t.Context(), db, "t", Latest, from, size)
			require.NoError(t, err)
			require.LessOrEqual(t, len(s.Calls()), 8+size/20_000)
			got, from = document.Patch(got, e.Patch), e.Next
		}
		require.GreaterOrEqual(t, excerpts, least)
		require.Empty(t, document.Diff(want, got))
	}
}

func TestApartHasWhatDiffersAndLittleElse(t *testing.T) {
	_, connect := open(t)
	db := connect()
	coupons := func(book *document.Node) Part {
		publish(t, db, book)
		_, stored, err := Read(t.Context(), db, "t", Latest, func(fault.Path) bool { return true })
		require.NoError(t, err)
		return stored.Left.At("coupons")
	}
	differences := func(a, b Part) (changes []document.Change, read int) {
		a, b, err := Apart(t.Context(), a, b)
		require.NoError(t, err)
		was, _, wasErr := Decode[*document.Node](t.Context(), a, nil)
		now, _, nowErr := Decode[*document.Node](t.Context(), b, nil)
		require.NoError(t, errors.Join(wasErr, nowErr))
		return document.Diff(was, now), len(now.Children)
	}
	before := coupons(large(t))
	after := coupons(document.Patch(large(t), parse(t, `{"coupons": {"<c7>": {"percent": "50"}, "<c8>": null, "new": {}}}`)))
	changes, read := differences(before, after)
	require.Len(t, changes, 3)
	require.Less(t, read, 200)
	changes, _ = differences(Part{}, after)
	require.Len(t, changes, 10_000)
}
