// This command runs the packaged functions on Google's emulators. Run it from
// the top of the repository, with "make run-gcp".
package main

import (
	"context"
	"flag"
	"fmt"
	"log"
	"os"
	"os/signal"
	"syscall"

	"github.com/ratecard/ratecard/functions/internal/testing/clouds"
	"github.com/ratecard/ratecard/infra/emulator"
)

func main() {
	port := flag.String("port", "8111", "the front's port on loopback")
	flag.Parse()
	if err := run(emulator.Address{Port: *port}); err != nil {
		log.Fatal(err)
	}
}

func run(front emulator.Address) error {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM, syscall.SIGHUP)
	defer stop()
	fmt.Println("Starting the emulators and building the functions…")
	s, err := clouds.New(ctx, "dist", os.Stderr)
	if err != nil {
		s.Close()
		return err
	}
	defer s.Close()
	gcp, err := clouds.StartGCP(ctx, s, front.String())
	if err != nil {
		return err
	}
	for _, f := range s.Functions {
		if f.Schedule != nil {
			s.Every(f.Schedule.Every, func(ctx context.Context) error { return gcp.RunSchedule(ctx, f.Name) })
		}
	}
	fmt.Printf(`The demo is at %[1]s, and Pub/Sub at %[3]s with the topics
%[4]s and %[5]s.

  export RATECARD_TOKEN=%[2]s
  curl -s %[1]s/api/v1/delivery-fee -H "Authorization: Bearer $RATECARD_TOKEN" -d '{"user_id":"usr_1","area_id":"area_jkt_01","distance_km":3.2}'

`, s.URL, s.Token, os.Getenv("PUBSUB_EMULATOR_HOST"), clouds.InboundTopic, clouds.OutboundTopic)
	<-ctx.Done()
	return nil
}
