package format

import (
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/cachenet/cachenet/internal/words"
)

func init() { registerReader(60, "brite", `(?im)^\s*(Topology|Nodes):\s*\(\s*\d+`, readBRITE) }

var briteHeading = regexp.MustCompile(`(?i)^(Nodes|Edges):\s*\(\s*(\d+)\s*\)`)

// readBRITE leaves out the nodes' positions, which are on a plane.
func readBRITE(b *builder, text string) error {
	var section string
	declared, raised := map[string]string{}, 0
	err := eachLine(text, ' ', func(_ int, line string) error {
		switch heading, words := briteHeading.FindStringSubmatch(line), strings.Fields(line); {
		case heading != nil:
			section = strings.ToLower(heading[1])
			declared[section] = heading[2]
		case section == "nodes":
			return b.addNode(words[0], nil)
		case section == "edges" && len(words) < 6:
			return errors.New("a BRITE edge starts: id from to length delay bandwidth")
		case section == "edges":
			delay, bandwidth := briteValue(words[4]), briteValue(words[5])
			if mbit, ok := number(bandwidth); ok && 0 <= mbit && mbit < 0.001 && b.options.Bandwidth != BandwidthIgnore {
				bandwidth = "0.001"
				raised++
			}
			return b.addLink(words[1], words[2], fields{{"delay (ms)", delay}, {"bandwidth (Mbit/s)", bandwidth}})
		}
		return nil
	})
	if err != nil {
		return err
	}
	if declared["nodes"] != strconv.Itoa(len(b.Nodes)) || declared["edges"] != strconv.Itoa(len(b.Links)) {
		return fmt.Errorf("has %s and %s, but its headings say Nodes: (%s) and Edges: (%s); is the file cut short?",
			words.Count(len(b.Nodes), "node"), words.Count(len(b.Links), "edge"), declared["nodes"], declared["edges"])
	}
	b.notef("ignored the positions and AS numbers")
	b.noteCount("raised the bandwidth of %s to 1kbit, the least there is", raised, "link")
	return nil
}

// briteValue takes -1 for no value.
func briteValue(text string) string {
	if n, _ := number(text); n == -1 {
		return ""
	}
	return text
}
