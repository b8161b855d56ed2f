// This serves the demo's delivery-fee on SQLite with no relay, so that it makes
// just the calls to the store that the bare handler does.
package main

import (
	"context"
	"log"
	"net/http"
	"os"
	"time"

	"github.com/ratecard/ratecard/functions/deliveryfee"
	"github.com/ratecard/ratecard/functions/internal/demo"
	"github.com/ratecard/ratecard/infra/config"
	"github.com/ratecard/ratecard/infra/function"
	"github.com/ratecard/ratecard/infra/host/local"
)

func main() { log.Fatal(serve(context.Background(), os.Args[1])) }

func serve(ctx context.Context, folder string) error {
	settings, err := config.Load[local.Config]()
	if err != nil {
		return err
	}
	s, err := local.Open(ctx, local.Options{Config: settings, Folder: folder, Log: os.Stdout}, []function.Function{deliveryfee.Function})
	if err != nil {
		return err
	}
	if err := demo.Load(ctx, s.Platform); err != nil {
		return err
	}
	return (&http.Server{Addr: "127.0.0.1:" + os.Getenv("PORT"), Handler: s, ReadHeaderTimeout: time.Minute}).ListenAndServe()
}
