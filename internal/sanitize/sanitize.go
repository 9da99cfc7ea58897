// Package sanitize makes users' text safe to print on a terminal.
package sanitize

import (
	"strconv"
	"strings"
	"unicode"
)

// Text returns s with each character that a terminal might interpret spelt out as an
// escape.
func Text(s string) string {
	var b strings.Builder
	for _, r := range s {
		if unicode.IsGraphic(r) {
			b.WriteRune(r)
		} else {
			b.WriteString(strings.Trim(strconv.QuoteRune(r), "'"))
		}
	}
	return b.String()
}

// Lines is Text for a message that may have several lines.
func Lines(s string) string {
	lines := strings.Split(s, "\n")
	for i, line := range lines {
		lines[i] = Text(line)
	}
	return strings.Join(lines, "\n")
}
