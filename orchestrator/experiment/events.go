package experiment

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/cachenet/cachenet/orchestrator/experiment/internal/form"
)

// Event is an entry of events: something that happens to a link or a router.
type Event struct {
	At     time.Duration // from the start of counting
	Link   []string      // its two nodes, or
	Router string
	Do     string // down or up for a link, kill or restart for a router
	Shape         // a link's new values
	place  string
}

// String describes the event, without its time.
func (e *Event) String() string {
	words := []string{"router", e.Router, e.Do}
	if e.Link != nil {
		words = []string{"link", e.Link[0], e.Link[1], e.Do}
	}
	values := shapeFields.write(&e.Shape)
	for _, name := range slices.Sorted(maps.Keys(values)) {
		words = append(words, fmt.Sprint(name, "=", values[name]))
	}
	return strings.Join(slices.DeleteFunc(words, func(w string) bool { return w == "" }), " ")
}

// check says what is missing from the event, or does not belong in it.
func (e *Event) check() error {
	switch isLink := e.Link != nil; {
	case isLink == (e.Router != "") || (isLink && len(e.Link) != 2):
		return errors.New("each entry needs either link: [a, b] or router: a")
	case isLink && (e.Do == "kill" || e.Do == "restart" || (e.Do == "" && e.Shape == Shape{})):
		return errors.New("a link takes do: down, do: up, or new values such as delay: 5ms")
	case !isLink && ((e.Do != "kill" && e.Do != "restart") || e.Shape != Shape{}):
		return errors.New("a router takes do: kill or do: restart, and nothing else")
	}
	return nil
}

// Set gives a link's event one new value, such as delay and 5ms.
func (e *Event) Set(name, text string) error {
	v := value{node: literal(text)}
	return shapeFields.read(&e.Shape, "link", entry{name, v, v})
}

var eventFields = func() record[Event] {
	fields := record[Event]{
		"at":     scalar(duration, func(e *Event) *time.Duration { return &e.At }),
		"router": scalar(anyText, func(e *Event) *string { return &e.Router }),
		"do":     scalar(oneOf[string]("down", "up", "kill", "restart"), func(e *Event) *string { return &e.Do }),
		"link": {
			form: form.Ends(),
			read: func(e *Event, v value) (err error) {
				e.Link, err = v.names()
				return err
			},
			write: func(e *Event) any {
				if e.Link == nil {
					return nil
				}
				return e.Link
			},
		},
	}
	for name, f := range shapeFields {
		fields[name] = within(f, func(e *Event) *Shape { return &e.Shape })
	}
	return fields
}()

var eventsField = field[Settings]{
	form: form.List(eventFields.form("at")),
	read: func(s *Settings, v value) (err error) {
		s.Events, err = readEach(v, "events", "[{at: 2s, link: [a, b], do: down}]", readEvent)
		slices.SortStableFunc(s.Events, func(a, b Event) int { return cmp.Compare(a.At, b.At) })
		return err
	},
	write: func(s *Settings) any {
		list := make([]any, len(s.Events))
		for i := range s.Events {
			list[i] = eventFields.write(&s.Events[i])
		}
		return list
	},
}

// checkEvents refuses one that would never happen.
func (s *Settings) checkEvents() error {
	if len(s.Events) == 0 {
		return nil
	}
	_, span := s.Workload.Spans()
	if last := &s.Events[len(s.Events)-1]; last.At >= span {
		return last.Blame(fmt.Errorf("%v is not within the %v of measurement", last.At, span))
	}
	return nil
}

func readEvent(v value) (Event, error) {
	e := Event{At: -1, place: v.place()}
	if err := eventFields.readAll(&e, "events", v); err != nil {
		return e, err
	}
	if e.At < 0 {
		return e, errors.New("each entry needs its time from the start of counting, as in at: 2s")
	}
	return e, e.check()
}
