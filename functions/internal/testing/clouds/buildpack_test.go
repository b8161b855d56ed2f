package clouds_test

import (
	"os"
	"path/filepath"
	"regexp"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/ratecard/ratecard/functions/internal/testing/clouds"
	"github.com/ratecard/ratecard/infra/host/cloudrun"
)

func TestTheBuildpackNeedsTheFrameworkImportedAtTheRoot(t *testing.T) {
	folder, err := newStack(t).Unpack("gcp", "quote-expiry")
	require.NoError(t, err)
	root := filepath.Join(folder, "function.go")
	text, err := os.ReadFile(root)
	require.NoError(t, err)
	require.NoError(t, os.WriteFile(root, regexp.MustCompile(`_ ".*/functions"`).ReplaceAll(text, nil), 0o600))
	_, err = clouds.Buildpack(t.Context(), folder, cloudrun.Routes)
	require.ErrorContains(t, err, "undefined: root.Routes")
}
