package experiment

import (
	"errors"
	"fmt"
)

// Errors get their place here: a file and line, or a flag. Code that finds a fault only
// says which key or entry it is in.

// Blame returns err as an error in the given key, with the place where the key
// was set.
func (s *Settings) Blame(key string, err error) error { return blame(s.places[key], key, err) }

// Blame returns err as an error in this entry, with its place.
func (o *LinkOverride) Blame(err error) error { return blame(o.place, "links.each", err) }

// Blame returns err as an error in this entry, with its place.
func (o *NodeOverride) Blame(err error) error { return blame(o.place, "cache.nodes", err) }

// Blame returns err as an error in this entry, with its place.
func (o *ConsumerOverride) Blame(err error) error { return blame(o.place, "workload.consumers", err) }

// Blame returns err as an error in this entry, with its place.
func (e *Event) Blame(err error) error { return blame(e.place, "events", err) }

// Blame returns err as an error in this entry, with its place.
func (c *Command) Blame(err error) error { return blame(c.place, "commands", err) }

func (v value) blame(key string, err error) error {
	if err == nil {
		return nil
	}
	return blame(v.place(), key, err)
}

func (v value) place() string {
	if v.file != "" {
		return fmt.Sprintf("%s:%d", v.file, v.node.Line)
	}
	return v.flag
}

// blame gives an error its place, unless it has one.
func blame(place, key string, err error) error {
	if errors.As(err, new(*placedError)) {
		return err
	}
	return &placedError{place, key, err}
}

// placedError is an error that says where in the user's input it lies.
type placedError struct {
	place, key string
	err        error
}

func (e *placedError) Unwrap() error { return e.err }

func (e *placedError) Error() string {
	text := e.err.Error()
	for _, prefix := range []string{e.key, e.place} {
		if prefix != "" {
			text = prefix + ": " + text
		}
	}
	return text
}
