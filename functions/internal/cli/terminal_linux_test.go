package cli_test

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"golang.org/x/sys/unix"

	"github.com/ratecard/ratecard/functions/internal/cli"
)

// typedAt returns a new terminal at which some text has been typed.
func typedAt(t *testing.T, text string) *os.File {
	keyboard, err := os.OpenFile("/dev/ptmx", os.O_RDWR|unix.O_NOCTTY, 0)
	require.NoError(t, err)
	require.NoError(t, unix.IoctlSetPointerInt(int(keyboard.Fd()), unix.TIOCSPTLCK, 0))
	number, err := unix.IoctlGetInt(int(keyboard.Fd()), unix.TIOCGPTN)
	require.NoError(t, err)
	terminal, err := os.OpenFile(fmt.Sprint("/dev/pts/", number), os.O_RDWR|unix.O_NOCTTY, 0)
	require.NoError(t, err)
	t.Cleanup(func() { _, _ = terminal.Close(), keyboard.Close() })
	_, err = keyboard.WriteString(text)
	require.NoError(t, err)
	return terminal
}

func TestApplyAsksOnATerminalBeforeTakingAnythingOffSale(t *testing.T) {
	s := exported(t)
	for _, c := range []struct{ section, line, typed, version string }{
		{"stays", "apply book --force", "\n", "1"},
		{"freight", "apply book", "Y\n", "2"},
		{"booking", "apply book --yes", "n\n", "3"},
		{"fx", "apply book", "n\n", "4"}, // which takes nothing off sale
	} {
		require.NoError(t, os.Remove("book/"+c.section+".yaml"))
		var out strings.Builder
		code := cli.Run(t.Context(), strings.Fields(c.line), cli.Terminal{In: typedAt(t, c.typed), Out: &out, Err: &out})
		require.Equal(t, c.version == "1", code != 0, out.String())
		s.Do("GET /v1/book/versions/latest", "").Is(200, "data.version", c.version)
	}
}
