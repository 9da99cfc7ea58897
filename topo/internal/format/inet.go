package format

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/cachenet/cachenet/internal/textfile"
	"github.com/cachenet/cachenet/internal/words"
)

const inet = "inet"

func init() { readers[inet] = readInet }

// isInet reports whether the rows below the counts start with nodes, numbered from 0 or
// from 1. Either the counts fit, or so many do that the file must be cut short.
func isInet(nodes, links int, rows []row) bool {
	const many = 10
	first, _ := strconv.Atoi(rows[0].cells[0])
	for i, r := range rows[:min(nodes, len(rows))] {
		if len(r.cells) != 3 || first > 1 || r.cells[0] != strconv.Itoa(first+i) {
			return false
		}
	}
	return nodes > 1 && (len(rows) == nodes+links || len(rows) > nodes && links >= nodes-1 || min(nodes, len(rows)) >= many)
}

// readInet reads the output of the Inet generator (Winick and Jamin, 2002): the numbers
// of nodes and links, "id x y" for each node, and "id id weight" for each link.
func readInet(b *builder, text string) error {
	rows := rowsOf(text)
	if len(rows) == 0 || len(counts(rows[0])) != 2 {
		return errors.New("an Inet file starts with the numbers of nodes and links")
	}
	c := counts(rows[0])
	if len(rows)-1 != c[0]+c[1] {
		return textfile.AtLine(rows[0].Number, fmt.Errorf("promises %s and %s in Inet's format, but %d lines follow; is the file cut short?",
			words.Count(c[0], "node"), words.Count(c[1], "link"), len(rows)-1))
	}
	var nodes, links []element
	for i, r := range rows[1:] {
		switch {
		case i < c[0]:
			nodes = append(nodes, element{line: r.Number, id: r.cells[0]})
		case len(r.cells) != 2 && len(r.cells) != 3:
			return textfile.AtLine(r.Number, errors.New("an Inet link is written: id id weight"))
		default:
			links = append(links, element{r.Number, "", r.cells[0], r.cells[1], fields{{"weight", strings.Join(r.cells[2:], "")}}})
		}
	}
	b.notef("read as Inet; ignored the positions, which are on a plane")
	return b.addAll(nodes, links)
}
