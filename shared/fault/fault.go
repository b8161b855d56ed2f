// Package fault describes what is wrong with a request or a price book, in a
// way that a program can act on and a person can mend.
package fault

import (
	"errors"
	"fmt"
	"strings"
)

// Kind sorts codes by what the caller should do about them.
type Kind uint8

// The kinds of fault.
const (
	Internal        Kind = iota // a defect; nothing that the caller can change
	Invalid                     // malformed, or a value out of range
	Unauthenticated             // no valid token
	Forbidden                   // a valid token that may not do this
	NotFound                    // unknown, or another tenant's
	NotAllowed                  // a known path with the wrong method
	Conflict                    // at odds with the current state
	Gone                        // once valid, now past its time
	TooLarge                    // over a size limit
	Unprocessable               // well formed, but cannot be carried out
	RateLimited                 // too many requests; try later
	Unavailable                 // something needed is down; try later
)

// Code is the stable name of one way to fail. It is an error so that
// errors.Is(err, code) finds it.
type Code struct {
	Kind Kind
	Name string
}

// The codes that every pricer shares.
var (
	InvalidRequest = Code{Invalid, "INVALID_REQUEST"}
	InvalidBook    = Code{Unprocessable, "INVALID_BOOK"}
)

func (c Code) Error() string { return c.Name }

// Errorf returns an error of this code. The text should say what to change.
func (c Code) Errorf(format string, args ...any) *Error {
	return &Error{Code: c, Detail: fmt.Sprintf(format, args...)}
}

// At returns an error of this code that blames one field.
func (c Code) At(field, format string, args ...any) *Error {
	return c.AtPath(Path{field}, format, args...)
}

// AtPath is [Code.At] for a field that lies deeper.
func (c Code) AtPath(path Path, format string, args ...any) *Error {
	return c.Of(Field{Path: path, Message: fmt.Sprintf(format, args...)})
}

// Of returns an error of this code that lists fields, of which there is at least one.
func (c Code) Of(fields ...Field) *Error {
	detail := fields[0].String()
	if more := len(fields) - 1; more > 0 {
		detail += fmt.Sprintf(" (and %d more)", more)
	}
	return &Error{Code: c, Detail: detail, Fields: fields}
}

// Error is a failure that the caller is told about.
type Error struct {
	Code   Code
	Detail string
	Fields []Field
	// Rule is set where one rule of the price book is the cause. It is the rule's code, or else its place.
	Rule string
}

// AsRefusal returns an error that is an answer to a request, rather than a failure that a repeat might mend.
func AsRefusal(err error) (_ *Error, ok bool) {
	refusal, ok := errors.AsType[*Error](err)
	if !ok || refusal.Code.Kind == Unavailable {
		return nil, false
	}
	return refusal, true
}

func (e *Error) Error() string { return e.Detail }

// Unwrap returns the error's [Code].
func (e *Error) Unwrap() error { return e.Code }

// Field is one thing wrong at one place.
type Field struct {
	Path    Path
	Message string
	// File and Line are set where the input came from a file.
	File string
	Line int
	// Character is where in a formula the fault is, from 1. Column is the same place on the file's line.
	Character, Column int
}

// String writes the field as compilers do: "delivery.yaml:7: delivery.floor: message".
func (f Field) String() string {
	var parts []string
	switch {
	case f.File != "" && f.Column > 0:
		parts = append(parts, fmt.Sprintf("%s:%d:%d", f.File, f.Line, f.Column))
	case f.File != "" && f.Line > 0:
		parts = append(parts, fmt.Sprintf("%s:%d", f.File, f.Line))
	case f.File != "":
		parts = append(parts, f.File)
	}
	if len(f.Path) > 0 {
		parts = append(parts, f.Path.String())
	}
	if f.Character > 0 && f.Column == 0 {
		parts = append(parts, fmt.Sprintf("character %d", f.Character))
	}
	return strings.Join(append(parts, f.Message), ": ")
}
