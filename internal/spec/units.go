package spec

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"
)

// ParseInt reads a whole number from low to high. It takes 1_000, 5e8, and
// YAML's 0x2A and 0o52 too.
func ParseInt(text string, low, high int) (int, error) {
	digits := strings.ReplaceAll(text, "_", "")
	n, err := strconv.Atoi(digits)
	if based, baseErr := strconv.ParseInt(digits, 0, 0); err != nil && baseErr == nil {
		n = int(based)
	} else if err != nil {
		f, err := strconv.ParseFloat(digits, 64)
		if err != nil || f != math.Trunc(f) {
			return 0, fmt.Errorf("%q is not a whole number", text)
		}
		if math.Abs(f) > 1<<53 {
			return 0, fmt.Errorf("%s is too large", text)
		}
		n = int(f)
	}
	switch {
	case n < low:
		return 0, fmt.Errorf("%s is too small; the least is %d", text, low)
	case n > high:
		return 0, fmt.Errorf("%s is too large; the most is %d", text, high)
	}
	return n, nil
}

// ParseFloat reads a finite number from low to high.
func ParseFloat(text string, low, high float64) (float64, error) {
	f, err := strconv.ParseFloat(strings.ReplaceAll(text, "_", ""), 64)
	if err != nil || math.IsNaN(f) || math.IsInf(f, 0) {
		return 0, fmt.Errorf("%q is not a number", text)
	}
	if f < low || f > high {
		return 0, fmt.Errorf("%s is out of range; give %s", text, floatRange(low, high))
	}
	return f, nil
}

// ParseNumber reads any finite number.
func ParseNumber(text string) (float64, error) { return ParseFloat(text, math.Inf(-1), math.Inf(1)) }

func floatRange(low, high float64) string {
	if math.IsInf(high, 1) {
		return format(low) + " or more"
	}
	return format(low) + " to " + format(high)
}

type unit struct {
	name  string
	scale float64
}

var (
	timeUnits = []unit{{"ns", 1}, {"us", 1e3}, {"µs", 1e3}, {"ms", 1e6}, {"s", 1e9}, {"m", 60e9}, {"h", 3600e9}}
	byteUnits = []unit{
		{"TB", 1e12}, {"GB", 1e9}, {"MB", 1e6}, {"kB", 1e3}, {"KB", 1e3},
		{"TiB", 1 << 40}, {"GiB", 1 << 30}, {"MiB", 1 << 20}, {"KiB", 1 << 10}, {"B", 1},
	}
	rateUnits = []unit{
		{"Tbit", 1e12}, {"Gbit", 1e9}, {"Mbit", 1e6}, {"kbit", 1e3}, {"bit", 1},
		{"Tbps", 1e12}, {"Gbps", 1e9}, {"Mbps", 1e6}, {"kbps", 1e3}, {"bps", 1},
		{"tbit", 1e12}, {"gbit", 1e9}, {"mbit", 1e6}, {"Kbit", 1e3}, {"Kbps", 1e3},
	}
)

// TimeUnits lists the units that ParseDuration takes.
func TimeUnits() []string { return unitNames(timeUnits) }

// RateUnits lists the units that ParseBandwidth takes.
func RateUnits() []string { return unitNames(rateUnits) }

// ByteUnits lists the units that ParseBytes takes.
func ByteUnits() []string { return unitNames(byteUnits) }

func unitNames(units []unit) []string {
	names := make([]string, len(units))
	for i, u := range units {
		names[i] = u.name
	}
	return names
}

// parseQuantity reads a number and its unit. Only zero may go without one.
func parseQuantity(text, example string, units []unit) (float64, error) {
	number := strings.TrimRightFunc(text, func(r rune) bool { return unicode.IsLetter(r) || r == '/' })
	name := text[len(number):]
	f, err := ParseNumber(strings.TrimSpace(number))
	switch {
	case err != nil:
		return 0, fmt.Errorf("%q is not a number with a unit, such as %s", text, example)
	case f < 0:
		return 0, fmt.Errorf("%s is negative", text)
	case name == "" && f == 0:
		return 0, nil
	case name == "":
		return 0, fmt.Errorf("%s needs a unit, as in %s", text, example)
	}
	i := slices.IndexFunc(units, func(u unit) bool { return u.name == name })
	if i < 0 {
		return 0, fmt.Errorf("unit of %q: %w", text, Unknown(name, unitNames(units)))
	}
	if f*units[i].scale >= 1<<60 {
		return 0, fmt.Errorf("%s is too large", text)
	}
	return f * units[i].scale, nil
}

// ParseDuration reads a span of time that is not negative, such as 1.5ms.
func ParseDuration(text string) (time.Duration, error) {
	if d, err := time.ParseDuration(text); err == nil && d >= 0 && d < 1<<60 {
		return d, nil
	}
	ns, err := parseQuantity(text, "10ms", timeUnits)
	return time.Duration(math.Round(ns)), err
}

// ParsePositiveDuration is ParseDuration without zero.
func ParsePositiveDuration(text string) (time.Duration, error) {
	d, err := ParseDuration(text)
	if err == nil && d == 0 {
		err = fmt.Errorf("%s is too short; give a time above zero", text)
	}
	return d, err
}

// ParseBandwidth reads a rate such as 10Mbit, in whole bits a second. The word
// "unlimited" gives 0.
func ParseBandwidth(text string) (float64, error) {
	if text == "unlimited" {
		return 0, nil
	}
	rate := strings.TrimSuffix(text, "/s")
	if strings.HasSuffix(strings.TrimSuffix(rate, "ps"), "B") {
		return 0, fmt.Errorf("%s looks like bytes; give bits, as in 8Mbit for 1MB a second", text)
	}
	bits, err := parseQuantity(rate, "10Mbit", rateUnits)
	if err == nil && bits < 1000 {
		err = fmt.Errorf("%s is below 1kbit; for no limit write unlimited", text)
	}
	return math.Round(bits), err
}

// FormatBandwidth is the inverse of ParseBandwidth.
func FormatBandwidth(bits float64) string {
	for _, u := range rateUnits {
		if bits >= u.scale {
			return format(bits/u.scale) + u.name
		}
	}
	return "unlimited"
}

// ParseBytes reads a size such as 1GB, which is 10⁹ bytes, or 1GiB, which is 2³⁰.
func ParseBytes(text string) (int64, error) {
	bytes, err := parseQuantity(text, "1GB", byteUnits)
	if err == nil && bytes > 0 && bytes < 1 {
		err = fmt.Errorf("%s is less than a byte", text)
	}
	return int64(math.Round(bytes)), err
}

// FormatBytes is the inverse of ParseBytes, in the unit that makes the text shortest.
func FormatBytes(bytes int64) string {
	shortest := fmt.Sprint(bytes, "B")
	for _, u := range byteUnits {
		text := strconv.FormatFloat(float64(bytes)/u.scale, 'f', -1, 64) + u.name
		if back, _ := ParseBytes(text); back == bytes && float64(bytes) >= u.scale && len(text) < len(shortest) {
			shortest = text
		}
	}
	return shortest
}

// ParsePercent reads a share such as 1.5% as a fraction from 0 to 1. A bare
// number other than zero is refused: it could be either.
func ParsePercent(text string) (float64, error) {
	number, marked := strings.CutSuffix(text, "%")
	f, err := ParseFloat(strings.TrimSpace(number), 0, 100)
	if err == nil && !marked && f != 0 {
		err = fmt.Errorf("%s needs a percent sign, as in 1%%", text)
	}
	return f / 100, err
}

// FormatPercent is the inverse of ParsePercent.
func FormatPercent(share float64) string {
	return strconv.FormatFloat(share*100, 'g', 12, 64) + "%"
}
