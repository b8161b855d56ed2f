package clouds_test

import (
	"context"
	"encoding/base64"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"regexp"
	"strings"
	"time"

	"github.com/aws/aws-lambda-go/events"

	"github.com/ratecard/ratecard/functions/internal/testing/clouds"
)

const (
	// maxPayload is the most that Lambda carries, each way.
	maxPayload = 6 << 20
	// gatewayWait is the longest that API Gateway waits for an answer.
	gatewayWait = 30 * time.Second
)

var (
	errTooLarge = errors.New("the payload is over Lambda's limit")
	textTypes   = regexp.MustCompile(`^(text/|application/(json|xml|javascript)\b)`)
)

// gateway plays API Gateway's HTTP API, with what it does to paths, bodies and slow answers.
type gateway struct {
	routing clouds.Routing
	lambdas map[string]*lambda
}

func (g gateway) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	ctx, cancel := context.WithTimeout(r.Context(), gatewayWait)
	defer cancel()
	in, err := eventOf(r)
	if err != nil {
		refuse(w, http.StatusBadRequest)
		return
	}
	answer, err := g.lambdas[g.routing.Owner(r.Method, &url.URL{Path: in.RawPath})].invoke(ctx, in)
	var out events.APIGatewayV2HTTPResponse
	switch {
	case errors.Is(err, errTooLarge):
		refuse(w, http.StatusRequestEntityTooLarge)
	case ctx.Err() != nil:
		refuse(w, http.StatusServiceUnavailable)
	case err != nil || len(answer) > maxPayload || json.Unmarshal(answer, &out) != nil:
		refuse(w, http.StatusInternalServerError)
	default:
		reply(w, out)
	}
}

// eventOf decodes the path, ends it at a question mark and decodes it again. The query it leaves alone.
func eventOf(r *http.Request) (in events.APIGatewayV2HTTPRequest, err error) {
	in = events.APIGatewayV2HTTPRequest{Version: "2.0", RawQueryString: r.URL.RawQuery, Headers: map[string]string{}}
	in.RequestContext.HTTP.Method, in.RequestContext.DomainName, in.RequestContext.TimeEpoch = r.Method, r.Host, time.Now().UnixMilli()
	for name, values := range r.Header {
		in.Headers[strings.ToLower(name)] = strings.Join(values, ",")
	}
	path, _, _ := strings.Cut(r.URL.Path, "?")
	if in.RawPath, err = url.PathUnescape(path); err != nil {
		return in, err
	}
	body, err := io.ReadAll(r.Body)
	in.Body = string(body) // as JSON, what is not UTF-8 is lost
	if in.IsBase64Encoded = len(body) > 0 && !textTypes.MatchString(r.Header.Get("Content-Type")); in.IsBase64Encoded {
		in.Body = base64.StdEncoding.EncodeToString(body)
	}
	return in, err
}

func reply(w http.ResponseWriter, out events.APIGatewayV2HTTPResponse) {
	for name, value := range out.Headers {
		w.Header().Set(name, value)
	}
	var body io.Reader = strings.NewReader(out.Body)
	if out.IsBase64Encoded {
		body = base64.NewDecoder(base64.StdEncoding, body)
	}
	w.WriteHeader(out.StatusCode)
	_, _ = io.Copy(w, body) // a short body fails the test that reads it
}

// refuse answers as the gateway does for itself, which is not with a problem document.
func refuse(w http.ResponseWriter, status int) {
	w.Header().Set("Content-Type", "application/json")
	w.WriteHeader(status)
	fmt.Fprintf(w, `{"message": %q}`, http.StatusText(status))
}
