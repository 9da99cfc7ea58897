package format

import (
	"errors"
	"regexp"
	"strconv"
	"strings"
)

func init() {
	registerReader(90, "rocketfuel", `(?m)^\s*\d+\s+@\S*\s.*->`, readRocketfuelMap)
	// A router's name is its place and a number, as in "Perth,+Australia12".
	registerReader(100, "rocketfuel-links", `(?m)^\s*[^\s,#]+,\+\S*\d[ \t]+\S+\d[ \t]+\S`, readRocketfuelLinks)
}

var (
	rocketfuelRouter    = regexp.MustCompile(`^(\d+)\s+@(\S*)\s.*?->((?:\s*(?:<\d+>|\{-\d+\}))*)\s*=`)
	rocketfuelExternal  = regexp.MustCompile(`^(-\d+)\s+=`)
	rocketfuelNeighbour = regexp.MustCompile(`-?\d+`)
	rocketfuelRadius    = regexp.MustCompile(`^(-?\d+)\s.*\sr(\d{1,6})$`)
)

// readRocketfuelMap reads a .cch file, where each router lists its neighbours.
// A negative ID is a router of another network. The last word is r0 for a router
// that is named like the ISP's own, r1 for a neighbour of those, and so on.
func readRocketfuelMap(b *builder, text string) error {
	var nodes, links []element
	err := eachLine(text, ' ', func(n int, line string) error {
		if m := rocketfuelRadius.FindStringSubmatch(line); m != nil {
			b.Radius[m[1]], _ = strconv.Atoi(m[2]) // the pattern leaves no error
		}
		if m := rocketfuelExternal.FindStringSubmatch(line); m != nil {
			nodes, b.External[m[1]] = append(nodes, element{line: n, id: m[1]}), true
			return nil
		}
		m := rocketfuelRouter.FindStringSubmatch(line)
		if m == nil {
			return errors.New("a Rocketfuel router is written: id @place (degree) -> <neighbour> ... {-external} ... =name")
		}
		nodes = append(nodes, element{line: n, id: m[1], values: fields{{"label", strings.ReplaceAll(m[2], "+", " ")}}})
		for _, peer := range rocketfuelNeighbour.FindAllString(m[3], -1) {
			links = append(links, element{line: n, source: m[1], target: peer})
		}
		return nil
	})
	if err != nil {
		return err
	}
	if strings.Contains(text, " bb") {
		b.notef("ignored the backbone marks")
	}
	defer b.mergeReverseLinks()
	return b.addAll(nodes, links)
}

// readRocketfuelLinks reads latencies.intra or weights.intra. The two look
// alike, so only the file's name tells what the number is, unless a header
// makes an edge list of it.
func readRocketfuelLinks(b *builder, text string) error {
	defer b.mergeReverseLinks()
	if rows := rowsOf(text); len(rows) > 0 && findHeader(text) == nil && keyInName(b.fileName) == "" {
		return ask(rows[0], `could hold Rocketfuel's latencies or its weights, and the file's name has neither "latencies" nor "weights"`,
			withColumns("latencies", "source target delay_ms"), withColumns("weights", "source target weight"))
	}
	return readEdgeList(b, text)
}
