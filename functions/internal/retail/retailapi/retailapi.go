// Package retailapi holds the envelope of retail's routes, for the function that serves them and the commands that call them.
package retailapi

import "time"

// Answer is the envelope of an answer.
type Answer[T any] struct {
	// Success is always true: a failure is a problem, as on every route.
	Success bool `json:"success"`
	Data    T    `json:"data"`
	Meta    Meta `json:"meta"`
}

// Listing is the envelope of a page of a list.
type Listing[T any] struct {
	Success bool `json:"success"`
	Data    []T  `json:"data"`
	Meta    Meta `json:"meta"`
}

// Meta tells of the request.
type Meta struct {
	RequestID      string    `json:"requestId"`
	Timestamp      time.Time `json:"timestamp"`
	ProcessingTime string    `json:"processingTime"`
	// NextCursor is set on every page of a list but the last.
	NextCursor string `json:"nextCursor,omitempty"`
}
