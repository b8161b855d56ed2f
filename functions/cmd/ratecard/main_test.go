//go:build unix

package main

import (
	"bufio"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
)

const asCommand = "RATECARD_TEST_AS_COMMAND"

func TestMain(m *testing.M) {
	if os.Getenv(asCommand) != "" {
		main()
	}
	m.Run()
}

const town = `freight:
  cities:
    town:
      currency: INR
      time_zone: UTC
      service_area: {lat: [0, 9], lng: [0, 9]}
      vehicles: {van: {category: mid, rates: {any: {base_fare: 50, per_km: 9}}}}
`

// start runs ratecard in a folder, and returns once it has printed a text.
func start(t *testing.T, dir, line, awaited string) (cmd *exec.Cmd, rest io.Reader) {
	t.Helper()
	self, err := os.Executable()
	require.NoError(t, err)
	cmd = exec.CommandContext(t.Context(), self, strings.Fields(line)...)
	cmd.Dir, cmd.Env = dir, []string{asCommand + "=1", "TMPDIR=" + dir}
	pipe, err := cmd.StderrPipe()
	require.NoError(t, err)
	require.NoError(t, cmd.Start())
	for log := bufio.NewReader(pipe); ; {
		text, err := log.ReadString('\n')
		require.NoError(t, err, text)
		if strings.Contains(text, awaited) {
			return cmd, log
		}
	}
}

func finish(t *testing.T, cmd *exec.Cmd, log io.Reader) (code int, rest string) {
	t.Helper()
	text, err := io.ReadAll(log)
	require.NoError(t, err)
	_ = cmd.Wait() // the code says how it ended
	return cmd.ProcessState.ExitCode(), string(text)
}

// observed makes a folder with a book, and prices whose spare column is reported just before they are fitted.
func observed(t *testing.T, prices int) (dir string) {
	dir = t.TempDir()
	var rows strings.Builder
	rows.WriteString("pickup_lat,pickup_lng,drop_lat,drop_lng,distance_m,time_band,vehicle_type,price,spare\n")
	for i := range prices {
		fmt.Fprintf(&rows, "1.%05d,1,2,2,%d,morning,van,%d,x\n", i, 1000+i, 100+i%300)
	}
	require.NoError(t, os.Mkdir(filepath.Join(dir, "book"), 0o700))
	require.NoError(t, os.WriteFile(filepath.Join(dir, "book/town.yaml"), []byte(town), 0o600))
	require.NoError(t, os.WriteFile(filepath.Join(dir, "prices.csv"), []byte(rows.String()), 0o600))
	return dir
}

func TestTheFirstSignalStopsACommandThatIsComputing(t *testing.T) {
	dir := observed(t, 20_000)
	for signal, want := range map[syscall.Signal]int{syscall.SIGINT: 130, syscall.SIGTERM: 143} {
		cmd, log := start(t, dir, "calibrate prices.csv --out fitted", "spare")
		require.NoError(t, cmd.Process.Signal(signal))
		code, rest := finish(t, cmd, log)
		require.Equal(t, want, code)
		require.Equal(t, "ratecard: interrupted\n", rest)
		require.NoDirExists(t, filepath.Join(dir, "fitted"))
	}
}

func TestASignalLetsAFolderBeWrittenWhole(t *testing.T) {
	dir := observed(t, 3)
	// A pipe in the place of the file's draft keeps the command writing until the test reads it.
	long, draft := town+strings.Repeat("# a comment\n", 1<<17), filepath.Join(dir, "fitted/.town.yaml.new")
	require.NoError(t, os.WriteFile(filepath.Join(dir, "book/town.yaml"), []byte(long), 0o600))
	require.NoError(t, os.Mkdir(filepath.Dir(draft), 0o700))
	require.NoError(t, syscall.Mkfifo(draft, 0o600))

	cmd, log := start(t, dir, "calibrate prices.csv --out fitted", "spare")
	pipe, err := os.Open(draft)
	require.NoError(t, err)
	defer pipe.Close()
	require.NoError(t, cmd.Process.Signal(syscall.SIGINT))
	time.Sleep(600 * time.Millisecond) // long enough for a command that held nothing to have been ended
	written, err := io.ReadAll(pipe)
	require.NoError(t, err)
	finish(t, cmd, log)
	require.Equal(t, 1<<17, strings.Count(string(written), "# a comment"))
	require.NoFileExists(t, draft)
}

func TestServeStillShutsDownInOrder(t *testing.T) {
	dir := t.TempDir()
	cmd, log := start(t, dir, "serve --demo --now 2030-03-04T09:00:00Z --addr 127.0.0.1:0", "listening")
	require.NoError(t, cmd.Process.Signal(syscall.SIGTERM))
	code, rest := finish(t, cmd, log)
	require.Zero(t, code, rest)
	left, err := os.ReadDir(dir)
	require.NoError(t, err)
	require.Empty(t, left, "the demo's temporary folder")
}
