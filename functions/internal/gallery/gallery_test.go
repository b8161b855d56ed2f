package gallery_test

import (
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/ratecard/ratecard/functions/internal/core/bookfiles"
	"github.com/ratecard/ratecard/functions/internal/core/books"
	"github.com/ratecard/ratecard/functions/internal/core/examples"
	"github.com/ratecard/ratecard/functions/internal/gallery"
	"github.com/ratecard/ratecard/functions/internal/kinds"
	"github.com/ratecard/ratecard/infra/function"
	"github.com/ratecard/ratecard/shared/book"
)

func TestEveryBookIsCleanAndItsExamplesHold(t *testing.T) {
	require.GreaterOrEqual(t, len(gallery.Names()), 10)
	all := kinds.All(function.Idle(), kinds.Config{})
	for _, name := range gallery.Names() {
		t.Run(name, func(t *testing.T) {
			files, err := gallery.Files(name)
			require.NoError(t, err)
			b, warnings, err := bookfiles.Codec.Check(files)
			require.NoError(t, err)
			require.Empty(t, warnings)
			require.Contains(t, strings.Join(slices.Collect(maps.Values(files)), ""), "The figures are illustrative")

			require.GreaterOrEqual(t, len(b.Examples), 2)
			failures, err := examples.Failures(t.Context(), all, books.InMemory(b.Tree()))
			require.NoError(t, err)
			require.Empty(t, failures)

			exported, err := bookfiles.Codec.Render(b)
			require.NoError(t, err)
			again, err := bookfiles.Codec.Parse(exported)
			require.NoError(t, err)
			require.Empty(t, book.Diff(b, again), "an export reads back the same")
		})
	}
}
