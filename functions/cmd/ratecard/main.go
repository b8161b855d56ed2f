// Ratecard runs every function in one process, and has the operator's commands.
package main

import (
	"os"

	"github.com/ratecard/ratecard/functions/internal/cli"
	"github.com/ratecard/ratecard/functions/internal/cli/interrupt"
)

func main() {
	os.Exit(cli.Run(interrupt.Watch(os.Stderr), os.Args[1:], cli.Terminal{In: os.Stdin, Out: os.Stdout, Err: os.Stderr}))
}
