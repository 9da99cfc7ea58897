package format

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
)

func init() { registerReader(70, "mini-ndn", `(?im)^\s*\[(nodes|links|switches)\]`, readMiniNDN) }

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
			nodes = append(nodes, element{line: n, id: canonical(name), values: miniNDNParameters(line)})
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
	b.noteCount("turned [switches] into %s", switches, "router")
	for _, heading := range skipped {
		b.notef("ignored %s", heading)
	}
	// A bare delay stays an error: tc would read it as microseconds, which few mean.
	b.linkKeys.units["bandwidth"], b.linkKeys.units["loss"] = "Mbit", "%"
	noteMiniNDNCaches(b, nodes)
	return b.addAll(nodes, links)
}

var miniNDNParameter = regexp.MustCompile(`[\w-]+=\S`)

// miniNDNParameters returns a node's parameters under keys that mean nothing, so
// that a note names them: they are for NFD and NLSR.
func miniNDNParameters(line string) (values fields) {
	for _, start := range miniNDNParameter.FindAllString(line, -1) {
		key, _, _ := strings.Cut(start, "=")
		values = append(values, field{key + "=", "given"})
	}
	return values
}

// noteMiniNDNCaches leaves the sizes to the experiment, whose chunks may have any length.
func noteMiniNDNCaches(b *builder, nodes []element) {
	var sized []string
	for i, n := range nodes {
		if n.values.get("cache=") != "" {
			sized, nodes[i].values = append(sized, n.id), n.values.without("cache=")
		}
	}
	if len(sized) > 0 {
		b.notef("ignored cache= of %s (give their sizes in chunks with cache.nodes, as in {%s: 100})", someOf(sized), sized[0])
	}
}
