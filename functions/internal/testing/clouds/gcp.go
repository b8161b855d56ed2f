package clouds

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"net/http"
	"net/http/httputil"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"

	pubsub "cloud.google.com/go/pubsub/v2/apiv1"
	pb "cloud.google.com/go/pubsub/v2/apiv1/pubsubpb"
	"golang.org/x/sync/errgroup"

	"github.com/ratecard/ratecard/functions"
	"github.com/ratecard/ratecard/infra/emulator"
	"github.com/ratecard/ratecard/infra/fetch"
	"github.com/ratecard/ratecard/infra/google"
	"github.com/ratecard/ratecard/infra/host/cloudrun"
	"github.com/ratecard/ratecard/infra/store"
	"github.com/ratecard/ratecard/infra/store/firestore"
)

// The topics of a [GCP] stack, and a subscription to the outbound one.
const (
	InboundTopic  = "projects/" + emulator.Project + "/topics/events-in"
	OutboundTopic = "projects/" + emulator.Project + "/topics/events-out"
	Subscription  = "projects/" + emulator.Project + "/subscriptions/events-out"
)

// GCP is the functions on the Functions Framework, with the Firestore and Pub/Sub emulators.
type GCP struct {
	*Stack
	Topics        *pubsub.TopicAdminClient
	Subscriptions *pubsub.SubscriptionAdminClient

	routes, triggers map[string]emulator.Address
}

// StartGCP builds each bundle with [Buildpack], and serves them at
// an address. It points this process's own Google clients at the emulators.
func StartGCP(ctx context.Context, s *Stack, address string) (*GCP, error) {
	g := &GCP{Stack: s, routes: map[string]emulator.Address{}, triggers: map[string]emulator.Address{}}
	if err := g.startEmulators(ctx); err != nil {
		return nil, err
	}
	db, err := firestore.Open(ctx, emulator.Project, emulator.Database)
	if err != nil {
		return nil, err
	}
	s.OnClose(func() { db.Close() })
	for _, f := range s.Functions {
		if err := g.deploy(ctx, f); err != nil {
			return nil, fmt.Errorf("%s: %w", f.Name, err)
		}
	}
	s.WatchChanges(db, func(ctx context.Context, name string, key store.Key) error {
		return g.trigger(ctx, name, cloudrun.DocumentCreated, firestore.Path(key))
	})
	return g, s.Serve(ctx, address, db, &httputil.ReverseProxy{Rewrite: func(r *httputil.ProxyRequest) {
		r.SetURL(&url.URL{Scheme: "http", Host: g.routes[s.Routing.Owner(r.In.Method, r.In.URL)].String()})
		r.Out.Host = r.In.Host
	}})
}

func (g *GCP) startEmulators(ctx context.Context) (err error) {
	var starting errgroup.Group
	variables := []string{"FIRESTORE_EMULATOR_HOST", "PUBSUB_EMULATOR_HOST"}
	for i, service := range []emulator.Service{emulator.Firestore, emulator.PubSub} {
		starting.Go(func() error {
			at, err := g.Start(ctx, service)
			return errors.Join(err, os.Setenv(variables[i], at.String()))
		})
	}
	if err := starting.Wait(); err != nil {
		return err
	}
	for _, name := range variables {
		g.Setenv(name + "=" + os.Getenv(name))
	}
	g.Setenv("RATECARD_PROJECT="+emulator.Project, "RATECARD_DATABASE="+emulator.Database, "RATECARD_EVENTS_TOPIC="+filepath.Base(OutboundTopic))

	if g.Topics, err = pubsub.NewTopicAdminClient(ctx, google.Options("PUBSUB_EMULATOR_HOST")...); err != nil {
		return err
	}
	if g.Subscriptions, err = pubsub.NewSubscriptionAdminClient(ctx, google.Options("PUBSUB_EMULATOR_HOST")...); err != nil {
		return err
	}
	g.OnClose(func() { g.Topics.Close(); g.Subscriptions.Close() })
	_, inErr := g.Topics.CreateTopic(ctx, &pb.Topic{Name: InboundTopic})
	_, outErr := g.Topics.CreateTopic(ctx, &pb.Topic{Name: OutboundTopic})
	_, err = g.Subscriptions.CreateSubscription(ctx, &pb.Subscription{Name: Subscription, Topic: OutboundTopic})
	return errors.Join(inErr, outErr, err)
}

func (g *GCP) deploy(ctx context.Context, f functions.Declared) error {
	folder, err := g.Unpack("gcp", f.Name)
	if err != nil {
		return err
	}
	program, err := Buildpack(ctx, folder, cloudrun.Routes)
	if err == nil && len(f.Routes) > 0 {
		g.routes[f.Name], err = g.Start(ctx, g.entryPoint(program, cloudrun.Routes))
	}
	if err == nil && (f.Schedule != nil || f.Messages != nil) {
		g.triggers[f.Name], err = g.Start(ctx, g.entryPoint(program, cloudrun.Triggers))
	}
	if err == nil && f.Messages != nil {
		_, err = g.Subscriptions.CreateSubscription(ctx, &pb.Subscription{
			Name: "projects/" + emulator.Project + "/subscriptions/" + f.Name, Topic: InboundTopic,
			PushConfig: &pb.PushConfig{PushEndpoint: g.triggers[f.Name].URL() + "/" + InboundTopic},
		})
	}
	return err
}

func (g *GCP) entryPoint(program, target string) emulator.Service {
	return func(ctx context.Context, at emulator.Address) (*emulator.Process, error) {
		cmd := exec.CommandContext(ctx, program)
		cmd.Env, cmd.Stdout = g.Environment("FUNCTION_TARGET="+target, "PORT="+at.Port), g.Log
		return emulator.Start(ctx, cmd, at)
	}
}

// RunSchedule calls a function as Cloud Scheduler does.
func (g *GCP) RunSchedule(ctx context.Context, name string) error {
	return g.trigger(ctx, name, cloudrun.Scheduled, "")
}

func (g *GCP) trigger(ctx context.Context, name, eventType, subject string) error {
	header := http.Header{"Content-Type": {"application/json"}, "Ce-Specversion": {"1.0"}, "Ce-Id": {rand.Text()}, "Ce-Source": {"//stack"}, "Ce-Type": {eventType}}
	if subject != "" {
		header.Set("Ce-Subject", subject)
	}
	status, _, err := fetch.Request{URL: g.triggers[name].URL(), Header: header, Body: []byte("{}")}.Do(ctx)
	if err == nil && status/100 != 2 {
		err = fmt.Errorf("%s answered %d to %s", name, status, eventType)
	}
	return err
}
