package key_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/ratecard/ratecard/shared/internal/key"
)

func TestSame(t *testing.T) {
	for a, b := range map[string]string{
		"CA": " ca\t", "Premium": "premium\u00a0", "QUÉBEC": "Que\u0301bec", "İSTANBUL": "istanbul", "ΟΔΟΣ": "οδος", "Gießen": "GIESSEN", "\ufeffweb": "WEB",
	} {
		require.True(t, key.Same(a, b), "%q and %q", a, b)
	}
	for a, b := range map[string]string{"new york": "newyork", "Quebec": "Québec", "a": ""} {
		require.False(t, key.Same(a, b), "%q and %q", a, b)
	}
}

func TestFindDoesNotGuessBetweenTwins(t *testing.T) {
	named := map[string]int{"vip": 1, "VIP": 2, "Gold": 3}
	for word, want := range map[string]string{"vip": "vip", "VIP": "VIP", "gold": "Gold", "Vip": "", "silver": ""} {
		name, found := key.Find(named, word)
		require.Equal(t, want != "", found, word)
		require.True(t, !found || name == want, word)
	}
}
