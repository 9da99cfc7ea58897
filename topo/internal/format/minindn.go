package format

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/cachenet/cachenet/internal/words"
)

func init() { registerReader(70, "Mini-NDN", `(?im)^\s*\[(nodes|links|switches)\]`, readMiniNDN) }

// readMiniNDN reads a configuration file, where names match in any letter case.
func readMiniNDN(b *builder, text string) error {
	var section string
	var nodes, links []element
	var skipped []string
	switches, declared := 0, map[string]string{} // names, by their lower case
	canonical := func(name string) string { return cmp.Or(declared[strings.ToLower(name)], name) }
	err := eachLine(text, ' ', func(n int, line string) error {
		words := strings.Fields(line)
		switch name, target, _ := strings.Cut(words[0], ":"); {
		case line[0] == ';':
		case line[0] == '[' && !strings.HasSuffix(line, "]"):
			return fmt.Errorf("%.40q is not a section heading such as [links]", line)
		case line[0] == '[':
			if section = strings.ToLower(line); !slices.Contains([]string{"[nodes]", "[switches]", "[links]"}, section) {
				skipped = append(skipped, line)
			}
		case section == "[switches]":
			switches++
			fallthrough
		case section == "[nodes]":
			nodes = append(nodes, element{line: n, id: canonical(name)})
			declared[strings.ToLower(name)] = name
		case section == "[links]" && (name == "" || target == ""):
			return errors.New("a Mini-NDN link is written: a:b delay=10ms")
		case section == "[links]":
			values, err := keyValues(words[1:])
			links = append(links, element{line: n, source: name, target: target, values: values})
			return err
		}
		return nil
	})
	if err != nil {
		return err
	}
	for i, l := range links {
		links[i].source, links[i].target = canonical(l.source), canonical(l.target)
	}
	if switches > 0 {
		b.notef("turned [switches] into %s", words.Count(switches, "router"))
	}
	for _, heading := range skipped {
		b.notef("ignored %s", heading)
	}
	// A bare delay stays an error: tc would read it as microseconds, which few mean.
	b.linkKeys.units["bandwidth"], b.linkKeys.units["loss"] = "Mbit", "%"
	defer b.noteUnknownKeys()
	return b.addAll(nodes, links)
}
