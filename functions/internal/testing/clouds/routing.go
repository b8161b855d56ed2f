package clouds

import (
	"net/http"
	"net/url"

	"github.com/ratecard/ratecard/functions"
)

// Routing says which function a front sends each path to.
type Routing struct {
	mux    *http.ServeMux
	owners map[string]string
}

func newRouting(declared []functions.Declared) Routing {
	r := Routing{http.NewServeMux(), map[string]string{}}
	for _, f := range declared {
		for _, route := range f.Routes {
			r.mux.Handle(route.Pattern, http.NotFoundHandler())
			r.owners[route.Pattern] = f.Name
		}
	}
	return r
}

// Owner returns the function that declares a request's route. What none declares goes to admin.
func (r Routing) Owner(method string, u *url.URL) string {
	if _, pattern := r.mux.Handler(&http.Request{Method: method, URL: u}); r.owners[pattern] != "" {
		return r.owners[pattern]
	}
	return "admin"
}
