package client

import (
	"context"
	"encoding/json"
	"net/http"
)

// Put is [Post] by the method PUT.
func Put[Out, In any](ctx context.Context, c Client, path string, in In) (out Out, err error) {
	body, err := json.Marshal(in)
	if err == nil {
		out, err = send[Out](ctx, c, http.MethodPut, path, body)
	}
	return out, err
}
