package format

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/cachenet/cachenet/internal/words"
)

func (b *builder) notef(format string, args ...any) {
	b.Notes = append(b.Notes, fmt.Sprintf(format, args...))
}

// noteCount adds a note with "n nouns" in place of its %s, unless n is 0.
func (b *builder) noteCount(note string, n int, noun string) {
	if n > 0 {
		b.notef(note, words.Count(n, noun))
	}
}

// someOf quotes the first few names, and counts the rest.
func someOf(names []string) string {
	const shown = 5
	if len(names) > shown {
		return fmt.Sprintf("%q and %d more", names[:shown], len(names)-shown)
	}
	return fmt.Sprintf("%q", names)
}

// usedKey matches the keys that are not attributes, but are read or have a note of their own.
var usedKey = regexp.MustCompile(`(?i)^(id|key|source|target|hyperedge|Internal|LinkSpeed(Raw|Units)?)$`)

// noteUnknownKeys names the keys that meant nothing. Such a key may be a typo.
func (b *builder) noteUnknownKeys() {
	note := func(unknown []string, of string) {
		if unknown = slices.DeleteFunc(slices.Sorted(slices.Values(unknown)), usedKey.MatchString); len(unknown) > 0 {
			b.notef("ignored %s of %s", someOf(unknown), of)
		}
	}
	note(b.nodeKeys.unknown, "nodes")
	note(b.linkKeys.unknown, "links")
}

func (b *builder) noteLengths() {
	derived := 0
	for _, l := range b.Links {
		if l.Length != nil && l.Delay == nil {
			derived++
		}
	}
	b.noteCount("the length in km gives the delay of %s, unless links.delay is set", derived, "link")
}

// noteSimilarNames is for formats in which a mistyped name makes a new node.
func (b *builder) noteSimilarNames() {
	if !b.implicitNodes {
		return
	}
	var pairs []string
	first := map[string]string{}
	for _, n := range b.Nodes {
		folded := strings.Join(strings.Fields(strings.ToLower(n.ID)), " ")
		if other, ok := first[folded]; ok {
			pairs = append(pairs, fmt.Sprintf("%q beside %q", n.ID, other))
		} else {
			first[folded] = n.ID
		}
	}
	if len(pairs) > 0 {
		b.notef("warning: names that differ only in letter case or spaces are different nodes: %s", words.List(pairs))
	}
}
