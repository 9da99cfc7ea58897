// Package words phrases counts and lists for messages and the report.
package words

import (
	"fmt"
	"strings"
)

// Count writes a number with its noun.
func Count(n int, noun string) string { return fmt.Sprintf("%d %s", n, Noun(n, noun)) }

// Noun gives a noun the form that it takes for n things.
func Noun(n int, noun string) string {
	switch {
	case n == 1:
		return noun
	case noun == "policy":
		return "policies"
	}
	return noun + "s"
}

// List joins a few names into a phrase, and counts the rest.
func List(names []string) string {
	const most = 4
	last := len(names) - 1
	switch {
	case last == 0:
		return names[0]
	case len(names) > most:
		return fmt.Sprintf("%s and %d others", strings.Join(names[:most-1], ", "), len(names)-most+1)
	}
	return strings.Join(names[:last], ", ") + " and " + names[last]
}
