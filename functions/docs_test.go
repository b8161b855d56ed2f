package functions_test

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/ratecard/ratecard/functions"
	"github.com/ratecard/ratecard/functions/internal/core/books"
	"github.com/ratecard/ratecard/functions/internal/core/examples"
	"github.com/ratecard/ratecard/functions/internal/demo"
	"github.com/ratecard/ratecard/functions/internal/kinds"
	"github.com/ratecard/ratecard/functions/internal/testing/apitest"
	"github.com/ratecard/ratecard/infra/config"
	"github.com/ratecard/ratecard/infra/function"
	"github.com/ratecard/ratecard/infra/host/local"
	"github.com/ratecard/ratecard/shared/book"
	"github.com/ratecard/ratecard/shared/document"
)

func page(t *testing.T, path string) string {
	text, err := os.ReadFile(path)
	require.NoError(t, err)
	return string(text)
}

var (
	consoleBlock = regexp.MustCompile("(?s)```console(\n.*?)```")
	curl         = regexp.MustCompile(`(?s)^curl -s (?:-X (\w+) )?'?http://127.0.0.1:8111(/[^ '\n]*)'?(?: -d '(.*?)')?\n(.+)$`)
)

func TestTheExamplesInTheDocsAreTrue(t *testing.T) {
	pages, err := filepath.Glob("../docs/*.md")
	require.NoError(t, err)
	found := 0
	for _, path := range append(pages, "../README.md") {
		s := apitest.New(t, func(o *local.Options) { o.Anyone = &demo.Visitor })
		for _, block := range consoleBlock.FindAllStringSubmatch(page(t, path), -1) {
			for _, example := range strings.Split(block[1], "\n$ ")[1:] {
				if !strings.Contains(example, "curl -s") || !strings.Contains(example, "127.0.0.1:8111") {
					continue
				}
				parts := curl.FindStringSubmatch(example)
				require.NotNil(t, parts, "%s: cannot read the example %s", path, example)
				method := parts[1]
				if method == "" {
					method = map[bool]string{true: "GET", false: "POST"}[parts[3] == ""]
				}
				requireWithin(t, parse(t, parts[4]), parse(t, s.Do(method+" "+parts[2], parts[3]).Body), path+": "+parts[2])
				found++
			}
		}
	}
	require.Greater(t, found, 5)
}

func parse(t *testing.T, text string) *document.Node {
	n, err := document.ParseJSON([]byte(text))
	require.NoError(t, err, text)
	return n
}

// requireWithin allows the real answer members that the shown one leaves out.
func requireWithin(t *testing.T, shown, actual *document.Node, at string) {
	require.NotNil(t, actual, at)
	require.Equal(t, []string{shown.Kind.String(), shown.Text}, []string{actual.Kind.String(), actual.Text}, at)
	if shown.Kind == document.List {
		require.Len(t, actual.Children, len(shown.Children), "%s is %s", at, actual.JSON())
	}
	for i, child := range shown.Children {
		step := child.Name
		if shown.Kind == document.List {
			step = "[" + strconv.Itoa(i) + "]"
		}
		requireWithin(t, child, actual.Child(step), at+" "+step)
	}
}

var yamlBlock = regexp.MustCompile("(?s)```yaml\n((?:delivery|freight|stays?|retail|booking|fx|tariffs|tables):.*?)```")

func TestTheBooksInTheDocsAreValid(t *testing.T) {
	pages, err := filepath.Glob("../docs/*.md")
	require.NoError(t, err)
	found := 0
	for _, path := range pages {
		for _, block := range yamlBlock.FindAllStringSubmatch(page(t, path), -1) {
			b, err := book.Parse(book.Files{"example.yaml": block[1]})
			require.NoError(t, err, path)
			failures, err := examples.Failures(t.Context(), kinds.All(function.Idle(), kinds.Config{}), books.InMemory(b.Tree()))
			require.NoError(t, err)
			require.Empty(t, failures, path)
			found++
		}
	}
	require.Greater(t, found, 2)
}

func TestEverySettingIsInTheDocs(t *testing.T) {
	names := config.Names[local.Config]()
	for _, f := range functions.All {
		names = slices.Concat(names, f.Settings())
	}
	for _, name := range names {
		require.Contains(t, page(t, "../docs/settings.md"), "`"+name+"`")
	}
}
