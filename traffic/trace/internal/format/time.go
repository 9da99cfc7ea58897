package format

import (
	"fmt"
	"math"
	"strings"
	"time"

	"github.com/cachenet/cachenet/internal/spec"
	"github.com/cachenet/cachenet/internal/textfile"
)

// timestampLayouts is the forms that leave no doubt which is the day and which the
// month. Each may have a fraction of a second.
var timestampLayouts = []string{
	time.RFC3339, "2006-01-02T15:04:05", "2006-01-02T15:04:05Z0700",
	time.DateTime, "2006-01-02 15:04:05Z07:00", "2006-01-02 15:04:05Z07", "2006-01-02 15:04:05 Z0700", "2006-01-02 15:04:05 UTC",
	"2006/01/02 15:04:05", "2.1.2006 15:04:05", "2 Jan 2006 15:04:05", "02/Jan/2006:15:04:05 -0700", "[02/Jan/2006:15:04:05 -0700]",
	"02/Jan/2006:15:04:05", "2006-01-02 15:04", "2006-01-02T15:04", "2006/01/02 15:04", "2.1.2006 15:04",
}

// days is the unit of a spreadsheet's day numbers.
const days = "days"

// timeParser reads times as the time since 1970, or since whatever zero a file has.
type timeParser struct {
	unit         string // of a plain number
	decimalComma bool
	layout       string // of the last timestamp, and so most likely of the next
	dateless     bool   // the last timestamp was a time of day
}

func isTime(cell string, sep textfile.Separator) bool {
	_, err := (&timeParser{unit: "ns", decimalComma: sep != ',' && sep != ' '}).parse(cell)
	return err == nil
}

func (p *timeParser) parse(cell string) (time.Duration, error) {
	read := p.number
	if strings.Contains(cell, ":") {
		read = p.timestamp
	}
	at, ok := read(cell)
	switch {
	case !ok:
		return 0, fmt.Errorf("time: %q is neither seconds nor a timestamp such as 2024-03-01 12:00:00.5", cell)
	case at == math.MaxInt64 || at == math.MinInt64:
		return 0, fmt.Errorf("time: %s is out of range; if it is not in seconds, call the column time_ms, time_us or time_ns", cell)
	}
	return at, nil
}

// number keeps every nanosecond of a decimal, which a float64 would not.
func (p *timeParser) number(cell string) (_ time.Duration, ok bool) {
	if p.decimalComma {
		cell = strings.Replace(cell, ",", ".", 1)
	}
	cell = strings.ReplaceAll(cell, "_", "")
	if p.unit == days { // spreadsheets keep times to a millisecond, and the rest is rounding
		f, err := spec.ParseNumber(cell)
		const mostDays = 100_000
		return time.Duration(math.Round(f*86_400_000)) * time.Millisecond, err == nil && math.Abs(f) < mostDays
	}
	if whole, fraction, _ := strings.Cut(cell, "."); isDigits(whole) && (fraction == "" || isDigits(fraction)) {
		if at, err := time.ParseDuration(cell + p.unit); err == nil {
			return at, true
		}
	}
	f, err := spec.ParseNumber(cell)
	if err != nil {
		at, err := spec.ParseDuration(cell)
		return at, err == nil
	}
	unit, _ := time.ParseDuration("1" + p.unit) // it is one of timeUnits
	if f *= float64(unit); math.Abs(f) >= math.MaxInt64 {
		return math.MaxInt64, true
	}
	return time.Duration(math.Round(f)), true
}

func (p *timeParser) timestamp(cell string) (_ time.Duration, ok bool) {
	t, err := time.Parse(p.layout, cell)
	for i := 0; err != nil && i < len(timestampLayouts); i++ {
		p.layout = timestampLayouts[i]
		t, err = time.Parse(p.layout, cell)
	}
	if p.dateless = err != nil; p.dateless {
		t, err = time.Parse(time.DateTime, "1970-01-01 "+cell)
	}
	return t.Sub(time.Unix(0, 0)), err == nil
}
