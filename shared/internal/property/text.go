package property

import (
	"fmt"
	"regexp"
	"strings"

	"pgregory.net/rapid"
)

// Writer draws the text of a random book. Keys are written «so» and ids ‹so›, to be spelled afterwards.
type Writer struct{ *rapid.T }

// Pick draws one of some texts.
func (w Writer) Pick(texts ...string) string { return rapid.SampledFrom(texts).Draw(w.T, "pick") }

// Count draws a whole number.
func (w Writer) Count(low, high int) int { return rapid.IntRange(low, high).Draw(w.T, "count") }

// Figure draws n × step, with n from low to high.
func (w Writer) Figure(low, high int64, step string) string {
	return Decimal(low, high, step).Draw(w.T, "figure").String()
}

// Maybe draws a member of a YAML mapping, with the comma after it, or nothing.
func (w Writer) Maybe(member string) string { return w.Pick("", "", member+", ") }

// List draws up to so many items of a YAML sequence or mapping.
func (w Writer) List(most int, item func(i int) string) string {
	items := make([]string, w.Count(0, most))
	for i := range items {
		items[i] = item(i)
	}
	return strings.Join(items, ", ")
}

// Rules draws a mapping of up to so many rules, whose ids begin with a prefix.
func (w Writer) Rules(prefix string, most int, rule func() string) string {
	return "{" + w.List(most, func(i int) string { return fmt.Sprintf("‹%s%d›: {%s}", prefix, i, rule()) }) + "}"
}

var (
	keys = regexp.MustCompile(`«.*?»`)
	ids  = regexp.MustCompile(`‹.*?›`)
)

// Plain spells keys and ids as they were drawn.
func Plain(text string) string {
	return strings.NewReplacer("«", `"`, "»", `"`, "‹", `"`, "›", `"`).Replace(text)
}

// Recased spells each key in a way of its own.
func (w Writer) Recased(text string) string {
	return Plain(keys.ReplaceAllStringFunc(text, func(marked string) string {
		word := strings.Trim(marked, "«»")
		return `"` + w.Pick(word, strings.ToUpper(word), " "+word, strings.ToUpper(word[:1])+word[1:]+" ") + `"`
	}))
}

// Renamed gives each id another name, so that ids sort the other way round.
func Renamed(text string) string {
	return Plain(ids.ReplaceAllStringFunc(text, func(marked string) string {
		last := marked[len(marked)-len("›")-1]
		return fmt.Sprintf(`"%d%s"`, '9'-last, strings.Trim(marked, "‹›"))
	}))
}
