package soak

import (
	"context"
	"fmt"
	"net"
	"os"
	"os/exec"
	"sync/atomic"
	"syscall"

	"github.com/ratecard/ratecard/infra/emulator"
)

// instance is a port, and the server process that has it for now. One that ends is replaced.
type instance struct {
	url     string
	process atomic.Pointer[os.Process]
	// Each request tells the process of these.
	skew  atomic.Int64 // a time.Duration
	fault atomic.Value // a storeFault
	stop  func()
}

func startInstance(ctx context.Context, environment []string, fail context.CancelCauseFunc) (*instance, error) {
	listener, err := net.ListenTCP("tcp", &net.TCPAddr{IP: net.IPv4(127, 0, 0, 1)})
	if err != nil {
		return nil, err
	}
	defer listener.Close()
	port, err := listener.File()
	if err != nil {
		return nil, err
	}
	ctx, cancel := context.WithCancel(ctx)
	stopped := make(chan struct{})
	in := &instance{url: "http://" + listener.Addr().String(), stop: func() { cancel(); <-stopped }}
	in.fault.Store(storeFault(""))
	go func() {
		defer close(stopped)
		defer port.Close()
		for ctx.Err() == nil {
			if err := in.run(ctx, environment, port); err != nil && ctx.Err() == nil {
				fail(err)
			}
		}
	}()
	return in, nil
}

// run runs one process to its end, which is an error unless the soak brought it about.
func (in *instance) run(ctx context.Context, environment []string, port *os.File) error {
	program, err := os.Executable()
	if err != nil {
		return err
	}
	var output emulator.Transcript
	cmd := exec.CommandContext(ctx, program)
	cmd.Env, cmd.ExtraFiles, cmd.Stderr = environment, []*os.File{port}, &output
	if _, err := cmd.StdinPipe(); err != nil {
		return err
	}
	if err := cmd.Start(); err != nil {
		return err
	}
	in.process.Store(cmd.Process)
	err = cmd.Wait()
	if code := cmd.ProcessState.ExitCode(); code > 0 && code != exitCrashed {
		return fmt.Errorf("a server ended by itself: %w\n%s", err, output.Output())
	}
	return nil
}

func (in *instance) signal(s syscall.Signal) {
	if p := in.process.Load(); p != nil {
		_ = p.Signal(s) // it may have ended since
	}
}
