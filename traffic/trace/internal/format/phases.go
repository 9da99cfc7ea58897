package format

import (
	"fmt"
	"strings"
	"time"
)

// MaxSpan bounds the time that a trace covers, far from any overflow. MovieLens
// needs about 30 years.
const MaxSpan = 40 * 365 * 24 * time.Hour

// Phases is when the measurement starts and ends, as an exported trace gives them.
type Phases struct{ Measure, End time.Duration }

// PhasesPrefix starts the comment that holds the Phases.
const PhasesPrefix = "# cachenet: "

func parsePhases(text string) (*Phases, error) {
	var measure, end string
	_, err := fmt.Sscanf(strings.TrimRight(text, ",;\t "), "measure=%s end=%s", &measure, &end)
	p := timeParser{unit: "s"}
	from, fromOK := p.number(measure)
	until, untilOK := p.number(end)
	if err != nil || !fromOK || !untilOK || from < 0 || until < from || until > MaxSpan {
		return nil, fmt.Errorf("%q is not two times in seconds, as in measure=5 end=15; fix or remove the line", text)
	}
	return &Phases{from, until}, nil
}
