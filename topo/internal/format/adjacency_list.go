package format

import "strings"

const adjacencyList = "adjacency-list"

func init() { readers[adjacencyList] = readAdjacencyList }

// readAdjacencyList reads a node and then its neighbours on each line, as NetworkX's
// write_adjlist has them. A colon may follow the node.
func readAdjacencyList(b *builder, text string) error {
	var links []element
	for _, r := range rowsOf(strings.ReplaceAll(strings.ReplaceAll(text, ":\n", "\n"), ": ", string(separatorOf(text)))) {
		for _, peer := range r.cells[1:] {
			links = append(links, element{line: r.Number, source: r.cells[0], target: peer})
		}
	}
	b.implicitNodes = true
	defer b.mergeReverseLinks()
	return b.addAll(nil, links)
}
