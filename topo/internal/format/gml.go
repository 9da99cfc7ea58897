package format

import (
	"fmt"
	"html"
	"regexp"
	"strings"
	"unicode"

	"github.com/cachenet/cachenet/internal/textfile"
)

func init() { registerReader(40, "gml", `(?im)^[^#\n]*\bgraph\s*\[`, readGML) }

var (
	// After space and comments: a string, a bracket, a quote that has no match, or a word.
	gmlToken = regexp.MustCompile(`^(?:[ \t\n]|#.*)*("[^"]*"|[\[\]"]|[^ \t\n\[\]"]*)`)
	// Real files have bare ampersands, and HTML would read "&copy" without its semicolon.
	gmlEntity = regexp.MustCompile(`&#?\w+;`)
)

// readGML reads the Graph Modelling Language: nested lists of keys and values.
func readGML(b *builder, text string) error {
	top, err := (&gmlParser{rest: text, line: 1}).list(1, 0)
	if err != nil {
		return err
	}
	graphs := top.lists["graph"]
	if len(graphs) != 1 {
		return notOneGraph(len(graphs))
	}
	b.linkKeys.useGraphUnits(graphs[0].values)
	return b.addAll(graphs[0].elements("node"), graphs[0].elements("edge"))
}

// gmlList is what a pair of brackets holds.
type gmlList struct {
	line   int
	values fields
	lists  map[string][]gmlList // by key, in lower case
}

func (l gmlList) elements(key string) (elements []element) {
	for _, inner := range l.lists[key] {
		elements = append(elements, newElement(inner.line, inner.values))
	}
	return elements
}

type gmlParser struct {
	rest string
	line int
}

// list reads up to the bracket that closes it, or at depth 0 to the end.
func (p *gmlParser) list(line, depth int) (gmlList, error) {
	l, opened := gmlList{line: line, lists: map[string][]gmlList{}}, p.line
	for {
		key, keyLine := p.token()
		switch {
		case key == "" && depth == 0, key == "]" && depth > 0:
			return l, nil
		case key == "":
			return l, gmlError(opened, "this [ is never closed; is the file cut short?")
		case key[0] != '_' && !unicode.IsLetter(rune(key[0])):
			return l, gmlError(keyLine, "found %.40q where a key should be; check the brackets and quotes before it", key)
		}
		switch value, valueLine := p.token(); {
		case value == "" || value == "]":
			return l, gmlError(keyLine, "%.40q has no value; put quotes around a value with spaces", key)
		case value == `"`:
			return l, gmlError(valueLine, "this quote is never closed")
		case value == "[" && depth == maxNesting:
			return l, gmlError(valueLine, "lists are nested over %d deep", maxNesting)
		case value == "[":
			inner, err := p.list(keyLine, depth+1)
			if err != nil {
				return l, err
			}
			l.lists[strings.ToLower(key)] = append(l.lists[strings.ToLower(key)], inner)
		case value[0] == '"':
			l.values = append(l.values, field{key, gmlEntity.ReplaceAllStringFunc(value[1:len(value)-1], html.UnescapeString)})
		default:
			l.values = append(l.values, field{key, value})
		}
	}
}

// token returns the next token, or "" at the end, and the line where it ends.
func (p *gmlParser) token() (token string, line int) {
	m := gmlToken.FindStringSubmatch(p.rest)
	p.rest, p.line = p.rest[len(m[0]):], p.line+strings.Count(m[0], "\n")
	return m[1], p.line
}

func gmlError(line int, format string, args ...any) error {
	return textfile.AtLine(line, fmt.Errorf("broken GML: "+format, args...))
}
