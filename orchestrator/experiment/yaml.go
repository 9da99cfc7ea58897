package experiment

import (
	"errors"
	"fmt"
	"io"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/cachenet/cachenet/internal/textfile"
)

const (
	maxFileBytes = 16 << 20
	maxValues    = 2_000_000 // in a file, once its aliases are spelt out
)

var yamlError = regexp.MustCompile(`^yaml: (?:line (\d+): )?`)

// readFile returns the one document in a file. It takes pipes too.
func readFile(path string) (value, error) {
	v := value{node: &yaml.Node{Kind: yaml.MappingNode}, file: path}
	text, err := readText(path)
	if err != nil {
		return v, err
	}
	decoder := yaml.NewDecoder(strings.NewReader(text))
	for found := false; ; {
		var document yaml.Node
		switch err := decoder.Decode(&document); {
		case errors.Is(err, io.EOF):
			return v.expanded()
		case err != nil:
			return v, syntaxError(path, text, err)
		case v.child(document.Content[0]).isEmpty():
		case found:
			return v, fmt.Errorf("%s:%d: a second document begins; a file holds one experiment", path, document.Line)
		default:
			v.node, found = document.Content[0], true
		}
	}
}

// syntaxError adds the line, and the causes that an editor does not show, to the
// parser's complaint.
func syntaxError(path, text string, err error) error {
	lines := strings.Split(text, "\n")
	cause, line := yamlError.ReplaceAllString(err.Error(), ""), 0
	if m := yamlError.FindStringSubmatch(err.Error()); m != nil {
		line, _ = strconv.Atoi(m[1]) // 0 if it names none
	}
	near := strings.Join(lines[min(max(line-2, 0), len(lines)):min(line, len(lines))], "\n")
	switch {
	case strings.Contains(near, "\u00a0"):
		cause += "; there is a no-break space here or just above"
	case strings.Contains("\n"+near, "\n\t"):
		cause += "; indent with spaces, not tabs"
	}
	if line > 0 {
		path += ":" + strconv.Itoa(line)
	}
	return fmt.Errorf("%s: not valid YAML: %s", path, cause)
}

// readText keeps no-break spaces, since a path may hold one.
func readText(path string) (string, error) {
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		return "", fmt.Errorf("%s is a folder; name an experiment file, such as a result folder's experiment.yaml", path)
	}
	f, err := os.Open(path)
	if err != nil {
		return "", err
	}
	text, _, err := textfile.ReadAll(f, maxFileBytes)
	if err = errors.Join(err, f.Close()); err != nil {
		return "", textfile.InFile(path, err)
	}
	return text, nil
}

// readFlag reads a list or mapping as YAML, and leaves other text as it is.
func readFlag(flag, text string) (value, error) {
	v := value{node: literal(text), flag: flag, dir: "."}
	if !strings.HasPrefix(text, "[") && !strings.HasPrefix(text, "{") {
		return v, nil
	}
	var document, more yaml.Node
	decoder := yaml.NewDecoder(strings.NewReader(text))
	if err := decoder.Decode(&document); err != nil {
		return v, fmt.Errorf("not valid YAML: %s", yamlError.ReplaceAllString(err.Error(), ""))
	}
	if !errors.Is(decoder.Decode(&more), io.EOF) {
		return v, fmt.Errorf("%q goes on after its closing bracket", text)
	}
	return v.child(document.Content[0]).expanded()
}

// expanded returns a copy of v that is a tree, with its aliases and merge keys spelt
// out and no comments. Any part of it can be walked, or written, by itself.
func (v value) expanded() (value, error) {
	n, err := (&expansion{open: map[*yaml.Node]bool{}}).expand(v)
	return v.child(n), err
}

type expansion struct {
	open   map[*yaml.Node]bool // the nodes that enclose the present one
	values int
}

func (x *expansion) expand(v value) (*yaml.Node, error) {
	n := v.node
	if n.Kind == yaml.AliasNode {
		if x.open[n.Alias] {
			return nil, v.blame("", fmt.Errorf("the alias *%s is inside its own anchor", n.Value))
		}
		n = n.Alias
	}
	if x.values++; x.values > maxValues {
		return nil, v.blame("", fmt.Errorf("with its aliases spelt out, the experiment has over %d values", maxValues))
	}
	x.open[n] = true
	defer delete(x.open, n)
	copied := &yaml.Node{Kind: n.Kind, Tag: n.Tag, Value: n.Value, Line: n.Line}
	for _, part := range n.Content {
		part, err := x.expand(v.child(part))
		if err != nil {
			return nil, err
		}
		copied.Content = append(copied.Content, part)
	}
	if n.Kind != yaml.MappingNode {
		return copied, nil
	}
	return copied, merge(v.child(copied))
}

// merge replaces a mapping's << keys with the entries that they bring in. The
// mapping's own win, and then the earliest.
func merge(v value) error {
	var own, brought []*yaml.Node
	names := map[string]bool{}
	for pair := range slices.Chunk(v.node.Content, 2) {
		if pair[0].Tag != "!!merge" {
			own, names[pair[0].Value] = append(own, pair...), true
			continue
		}
		sources := []value{v.child(pair[1])}
		if sources[0].isList() {
			sources = sources[0].items()
		}
		for _, source := range sources {
			if !source.isMapping() {
				return v.child(pair[0]).blame("<<", errors.New("takes a mapping, or a list of mappings"))
			}
			brought = append(brought, source.node.Content...)
		}
	}
	for pair := range slices.Chunk(brought, 2) {
		if !names[pair[0].Value] {
			own, names[pair[0].Value] = append(own, pair...), true
		}
	}
	v.node.Content = own
	return nil
}
