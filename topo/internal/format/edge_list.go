package format

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/cachenet/cachenet/internal/spec"
	"github.com/cachenet/cachenet/internal/textfile"
)

const edgeList = "edges"

func init() { readers[edgeList] = readEdgeList }

var (
	sourceName = regexp.MustCompile(`(?i)^((source|src|from)([ _]?node)?([ _]?id)?|node[ _]?[1a]|u)$`)
	targetName = regexp.MustCompile(`(?i)^((target|dst|dest|destination|to)([ _]?node)?([ _]?id)?|node[ _]?[2b]|v)$`)
	pythonItem = regexp.MustCompile(`['"]([^'"]+)['"]\s*:\s*(?:'([^']*)'|"([^"]*)"|([^,}]+))`)

	bareNumber   = regexp.MustCompile(`^[-+]?[\d_.,]+([eE][-+]?\d+)?$`)
	decimalComma = regexp.MustCompile(`^\d+,\d+([^\d.,]|$)`)
	maybeGrouped = regexp.MustCompile(`^[1-9]\d{0,2}[.,]\d{3}([^\d.,]|$)`)
)

const edgeListHint = `start an edge list with a header such as "source,target,delay_ms"`

// readEdgeList reads a link a line, with or without a header.
func readEdgeList(b *builder, text string) (err error) {
	var links []element
	switch h := findHeader(text); {
	case b.options.Columns != "":
		links, err = namedLinks(b, text, h)
	case h != nil:
		links, err = h.links(text)
	default:
		links, err = headerlessLinks(b, text)
	}
	if err == nil {
		err = readDecimalCommas(b, links)
	}
	if err != nil {
		return err
	}
	b.implicitNodes = true
	return b.addAll(nil, links)
}

// header is the line that names an edge list's columns. It has no Text if the user named them.
type header struct {
	textfile.Header
	source, target int
}

// findHeader returns nil if there is none.
func findHeader(text string) *header {
	const searched = 30
	head := slices.DeleteFunc(textfile.Lines(text), func(l textfile.Line) bool { return l.Number > searched })
	var h header
	if _, found := textfile.FindHeader(head, func(line textfile.Header) bool {
		h = header{line, slices.IndexFunc(line.Names, sourceName.MatchString), slices.IndexFunc(line.Names, targetName.MatchString)}
		named := h.source >= 0 && h.target >= 0
		if !named && !h.Commented && slices.IndexFunc(h.Names, isLinkAttribute) == 2 {
			h.source, h.target, named = 0, 1, true
		}
		return named && (!h.Commented || h.source == 0 && h.target == 1) && h.fits(text)
	}); !found {
		return nil
	}
	return &h
}

// fits tells a header from a comment in prose, and from a link between nodes
// with names such as node1.
func (h *header) fits(text string) bool {
	ends := []string{h.Names[h.source], h.Names[h.target]}
	for _, l := range lines(text, h.Separator) {
		switch row := h.Separator.Split(l.Text); {
		case l.Number == h.Number || slices.Equal(row, h.Names):
		case h.Commented && l.Number > h.Number:
			return len(row) == len(h.Names)
		case len(row) > 1 && (slices.Contains(ends, row[0]) || slices.Contains(ends, row[1])):
			return false
		}
	}
	return true
}

// links reads the rows below the header.
func (h *header) links(text string) (links []element, err error) {
	var splitter textfile.Splitter
	err = eachLine(text, h.Separator, func(n int, line string) error {
		row, err := splitter.Split(line, h.Separator)
		switch {
		case n <= h.Number || slices.Equal(row, h.Names) || h.Text == "" && line[0] == '%':
			return nil
		case err != nil || len(row) == 0:
			return err
		case len(row) > len(h.Names) && h.Text == "":
			return fmt.Errorf("has %d cells, but columns names %d; add %q for each column to leave out", len(row), len(h.Names), skipColumn)
		case len(row) > len(h.Names):
			return fmt.Errorf("has %d cells, but the header on line %d names %d; name each column, and quote a cell that holds %q", len(row), h.Number, len(h.Names), h.Separator)
		case len(row) <= max(h.source, h.target) || row[h.source] == "" || row[h.target] == "":
			return fmt.Errorf("a link needs both %q and %q; complete the line or start it with #", h.Names[h.source], h.Names[h.target])
		}
		l := element{line: n, source: row[h.source], target: row[h.target]}
		for i, cell := range row {
			if i != h.source && i != h.target && cell != "" && h.Names[i] != skipColumn {
				l.values = append(l.values, field{h.Names[i], cell})
			}
		}
		links = append(links, l)
		return nil
	})
	return links, err
}

// headerlessLinks reads two names a line, then values with keys or units, or
// one bare number.
func headerlessLinks(b *builder, text string) (links []element, err error) {
	var splitter textfile.Splitter
	sep, bareKey, anyBare := separatorOf(text), keyInName(b.fileName), false
	err = eachLine(text, sep, func(n int, line string) error {
		line, dict, isDict := strings.Cut(line, "{")
		row, err := splitter.Split(line, sep)
		switch {
		case err != nil || len(row) == 0 || line[0] == '%':
			return err
		case len(row) < 2:
			return fmt.Errorf("%.40q is not a link between two nodes; %s", row[0], edgeListHint)
		}
		l := element{line: n, source: row[0], target: row[1]}
		switch rest := row[2:]; {
		case isDict:
			l.values = pythonDict(dict)
		case len(rest) == 1 && bareNumber.MatchString(rest[0]):
			l.values, anyBare = fields{{cmp.Or(bareKey, "weight"), rest[0]}}, true
		default:
			l.values, err = inferAttributes(rest)
		}
		links = append(links, l)
		return err
	})
	if anyBare && bareKey == "" {
		b.notef(`took the third column as the weight (columns="source target delay_ms" makes it the delay)`)
	} else if anyBare {
		b.notef("took the third column as the %s, by the file's name", bareKey)
	}
	return links, err
}

// separatorOf judges a file without a header by its first link.
func separatorOf(text string) textfile.Separator {
	for _, l := range lines(text, ' ') {
		if l.Text[0] == '%' || bareNumber.MatchString(l.Text) && !strings.Contains(l.Text, ",") {
			continue
		}
		line, _, _ := strings.Cut(l.Text, "{")
		words := strings.Fields(line)
		for _, sep := range textfile.Separators {
			// In "a b 1,5" and "Perth,+AU1 b 2" the commas are within cells.
			within := sep == ',' && (strings.Contains(line, ",+") || len(words) == 3 && !strings.Contains(words[0]+words[1], ",") && bareNumber.MatchString(words[2]))
			if len(sep.Split(line)) > 1 && !within {
				return sep
			}
		}
		break
	}
	return ' '
}

// keyInName returns what a bare number is in a file named like Rocketfuel's, or "".
func keyInName(fileName string) string {
	name := strings.ToLower(fileName)
	switch delays, weights := strings.Contains(name, "latencies"), strings.Contains(name, "weights"); {
	case delays && !weights:
		return "delay in ms"
	case weights && !delays:
		return "weight"
	}
	return ""
}

// pythonDict reads the attributes that NetworkX's write_edgelist appends.
func pythonDict(text string) (values fields) {
	for _, m := range pythonItem.FindAllStringSubmatch(text, -1) {
		if m[4] != "None" {
			values = append(values, field{m[1], m[2] + m[3] + m[4]})
		}
	}
	return values
}

// inferAttributes reads cells that are key=value, or whose unit tells what they are.
func inferAttributes(cells []string) (values fields, _ error) {
	for _, cell := range cells {
		key, text, named := strings.Cut(cell, "=")
		_, notTime := spec.ParseDuration(cell)
		_, notRate := spec.ParseBandwidth(cell)
		switch {
		case named:
			values = append(values, field{key, text})
		case cell == "":
		case notTime == nil && !bareNumber.MatchString(cell):
			values = append(values, field{"delay", cell})
		case notRate == nil:
			values = append(values, field{"bandwidth", cell})
		case strings.HasSuffix(cell, "%"):
			values = append(values, field{"loss", cell})
		default:
			return nil, fmt.Errorf("cannot tell what %.40q is; %s", cell, edgeListHint)
		}
	}
	return values, nil
}

// readDecimalCommas rewrites 1,5 as 1.5 in the values of links. Whether 1,500
// is a decimal only the file's other numbers can tell, and where they have
// decimal commas, 1.500 is in doubt instead.
func readDecimalCommas(b *builder, links []element) error {
	known := func(f field) bool { return b.linkKeys.match(f.key).attribute >= 0 }
	isDecimal := func(f field) bool {
		return known(f) && decimalComma.MatchString(f.text) && !maybeGrouped.MatchString(f.text)
	}
	commas := slices.ContainsFunc(links, func(l element) bool { return slices.ContainsFunc(l.values, isDecimal) })
	for _, l := range links {
		for i, f := range l.values {
			switch hasComma := strings.Contains(f.text, ","); {
			case !known(f):
			case hasComma != commas && maybeGrouped.MatchString(f.text):
				return textfile.AtLine(l.line, fmt.Errorf("%s: the mark in %q could part thousands or decimals; leave it out, or add a fourth decimal", f.key, f.text))
			case decimalComma.MatchString(f.text):
				l.values[i].text = strings.Replace(f.text, ",", ".", 1)
			}
		}
	}
	return nil
}
