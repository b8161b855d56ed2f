package httpapi

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"math/rand/v2"
	"net/http"
	"runtime/debug"
	"strconv"
	"strings"
	"time"

	"go.opentelemetry.io/otel/attribute"
	"go.opentelemetry.io/otel/codes"
	"go.opentelemetry.io/otel/propagation"
	"go.opentelemetry.io/otel/trace"

	"github.com/ratecard/ratecard/infra/auth"
	"github.com/ratecard/ratecard/infra/telemetry"
)

// RequestIDHeader is on every answer.
const RequestIDHeader = "X-Request-Id"

type router struct {
	mux       *http.ServeMux
	gate      Gate
	telemetry *telemetry.Telemetry
	duration  telemetry.Timer
}

// NewRouter serves routes, and [HealthRoute], behind a gate.
func NewRouter(routes []Route, gate Gate, t *telemetry.Telemetry) http.Handler {
	rt := &router{mux: http.NewServeMux(), gate: gate, telemetry: t, duration: t.Timer("http.server.request.duration", "Time to answer a request.")}
	for _, route := range append([]Route{HealthRoute()}, routes...) {
		rt.mux.Handle(route.Pattern, rt.observed(route, func(_ http.ResponseWriter, r *http.Request, caller *auth.Principal) (_ []byte, err error) {
			if *caller, err = gate(r, route.Scope); err != nil {
				return nil, err
			}
			return route.serve(r, *caller)
		}))
	}
	rt.mux.Handle("/", rt.observed(Route{Op: Op{Pattern: "ANY /"}}, rt.unmatched))
	return rt.mux
}

// answerer works out the body of an answer, and notes who asked.
type answerer func(http.ResponseWriter, *http.Request, *auth.Principal) ([]byte, error)

func (a answerer) recovering(w http.ResponseWriter, r *http.Request, caller *auth.Principal) (body []byte, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("panic: %v\n%s", cause, debug.Stack())
		}
	}()
	return a(w, r, caller)
}

// observed writes an answer or a problem, with a span, a log line and a measurement.
func (rt *router) observed(route Route, answer answerer) http.HandlerFunc {
	method, path := attribute.String("http.request.method", route.Method()), attribute.String("http.route", route.Path())
	wildcards := route.Wildcards()
	return func(w http.ResponseWriter, r *http.Request) {
		fillPath(r, path.Value.AsString(), wildcards)
		start, id := time.Now(), requestID(r)
		w.Header().Set(RequestIDHeader, id)
		ctx := propagation.TraceContext{}.Extract(telemetry.WithRequestID(r.Context(), id), propagation.HeaderCarrier(r.Header))
		ctx, span := rt.telemetry.Tracer.Start(ctx, route.Pattern, trace.WithSpanKind(trace.SpanKindServer))
		defer span.End()

		var caller auth.Principal
		var status int
		level, attrs := slog.LevelInfo, make([]slog.Attr, 0, 8)
		if body, err := answer.recovering(w, r.WithContext(ctx), &caller); err == nil {
			status = route.write(w, r, body)
		} else {
			if soon, ok := errors.AsType[tooSoon](err); ok {
				w.Header().Set("Retry-After", strconv.Itoa(soon.seconds))
			}
			problem := NewProblem(ctx, err)
			status, attrs = WriteProblem(w, problem), append(attrs, slog.String("code", problem.Code))
			if status >= http.StatusInternalServerError && !errors.Is(ctx.Err(), context.Canceled) {
				level, attrs = slog.LevelError, append(attrs, slog.String("error", err.Error()))
				span.SetStatus(codes.Error, problem.Code)
			}
		}

		took, outcome := time.Since(start), attribute.Int("http.response.status_code", status)
		if span.IsRecording() {
			span.SetAttributes(method, path, outcome)
		}
		rt.duration.Record(ctx, took, method, path, outcome)
		attrs = append(attrs,
			slog.String("method", r.Method), slog.String("path", r.URL.Path), slog.Int("status", status),
			slog.Int64("duration_us", took.Microseconds()), slog.String("tenant", caller.Tenant), slog.String("subject", caller.Subject))
		if level == slog.LevelInfo {
			rt.telemetry.Info(ctx, telemetry.RequestLine, attrs...)
		} else {
			rt.telemetry.Log.LogAttrs(ctx, level, telemetry.RequestLine, attrs...)
		}
	}
}

func (rt *router) unmatched(w http.ResponseWriter, r *http.Request, _ *auth.Principal) ([]byte, error) {
	if _, err := rt.gate(r, auth.Public); err != nil {
		return nil, err
	}
	var allowed []string
	for _, method := range []string{http.MethodGet, http.MethodPost, http.MethodPut, http.MethodPatch, http.MethodDelete} {
		if _, pattern := rt.mux.Handler(&http.Request{Method: method, URL: r.URL}); pattern != "/" {
			allowed = append(allowed, method)
		}
	}
	if allowed == nil {
		return nil, RouteNotFound.Errorf("there is no such route; /openapi.json lists them")
	}
	w.Header().Set("Allow", strings.Join(allowed, ", "))
	return nil, MethodNotAllowed.Errorf("this path takes %s", strings.Join(allowed, " or "))
}

// requestID keeps the caller's id if it is short and plain, and otherwise makes one.
func requestID(r *http.Request) string {
	const plain = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_.:="
	if id := r.Header.Get(RequestIDHeader); id != "" && len(id) <= 128 && strings.Trim(id, plain) == "" {
		return id
	}
	return fmt.Sprintf("req_%016x", rand.Uint64())
}
