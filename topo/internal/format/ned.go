package format

import (
	"cmp"
	"errors"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/cachenet/cachenet/internal/textfile"
	"github.com/cachenet/cachenet/topo/internal/netlist"
)

func init() {
	registerReader(35, "ned", `(?m)^\s*network\s+\w+\s*(extends\s+[\w.]+\s*)?(//.*\s*)*\{`, readNED)
}

// maxNEDSteps bounds the nodes and the turns of loops, which a short file can make huge.
const maxNEDSteps = 1_000_000

var (
	nedComment = regexp.MustCompile(`"[^"\n]*"|//.*|/\*(?s:.*?)\*/`)

	// The statements. Each matches at the start of what is left.
	nedSkipped    = regexp.MustCompile(`^(?:(?:package|import)\s[^;]*;|(?:parameters|types|connections(?:\s+allowunconnected)?)\s*:|@\w+\s*\((?:"[^"]*"|[^";])*;|;)`)
	nedNetwork    = regexp.MustCompile(`^network\s+\w+\s*(?:extends\s+[\w.]+\s*)?\{`)
	nedEnd        = regexp.MustCompile(`^\}`)
	nedParameter  = regexp.MustCompile(`^(?:(?:int|double|string|bool)\s+)?(\w+)\s*=\s*((?:"[^"]*"|[^";])*);`)
	nedChannel    = regexp.MustCompile(`^channel\s+(\w+)\s*(?:extends\s+([\w.]+)\s*)?\{([^{}]*)\}`)
	nedLoop       = regexp.MustCompile(`^for\s+(\w+)\s*=([^{},.]+)\.\.([^{},]+)\{`)
	nedConnection = regexp.MustCompile(`^node\s*\[([^\]]+)\]\s*\.\s*face\s*(?:\+\+|\[[^\]]*\])\s*<-->\s*` +
		`(?:([\w.]*)\s*(?:\{([^{}]*)\})?\s*<-->\s*)?node\s*\[([^\]]+)\]\s*\.\s*face\s*(?:\+\+|\[[^\]]*\])\s*;`)
)

// readNED reads a network of ccnSim: the part of OMNeT++'s NED language in which n nodes
// are connected, one by one or in loops.
func readNED(b *builder, text string) error {
	text = nedComment.ReplaceAllStringFunc(text, func(found string) string {
		if found[0] == '"' {
			return found
		}
		return " " + strings.Repeat("\n", strings.Count(found, "\n"))
	})
	p := &nedParser{rest: text, line: 1, parameters: map[string]string{}, channels: map[string]fields{}}
	connections, err := p.block(0)
	if err != nil {
		return textfile.AtLine(p.line, err)
	}
	if p.networks != 1 {
		return notOneGraph(p.networks)
	}
	numbers := map[string]int{}
	for name, value := range p.parameters {
		if n, err := strconv.ParseInt(value, 10, 32); err == nil {
			numbers[name] = int(n)
		}
	}
	if numbers["n"] < 1 || numbers["n"] > maxNEDSteps {
		return fmt.Errorf("needs the number of its nodes among its parameters, as in n = 10; the most is %d", maxNEDSteps)
	}
	for i := range numbers["n"] {
		if err := b.addNode(strconv.Itoa(i), nil); err != nil {
			return err
		}
	}
	if err := connectNED(b, connections, numbers, new(int)); err != nil {
		return err
	}
	return addNEDHosts(b, p.parameters)
}

// nedStatement is a connection between two nodes, or a loop between two numbers.
type nedStatement struct {
	line     int
	from, to string
	values   fields
	variable string // of a loop
	body     []nedStatement
}

type nedParser struct {
	rest           string
	line, networks int
	parameters     map[string]string
	channels       map[string]fields
}

// take consumes a statement if it is next, and sets m to its groups.
func (p *nedParser) take(statement *regexp.Regexp, m *[]string) bool {
	if *m = statement.FindStringSubmatch(p.rest); *m != nil {
		p.skip(len((*m)[0]))
	}
	return *m != nil
}

func (p *nedParser) skip(bytes int) {
	p.line, p.rest = p.line+strings.Count(p.rest[:bytes], "\n"), p.rest[bytes:]
}

// block reads up to the brace that closes it, or at depth 0 to the end.
func (p *nedParser) block(depth int) (statements []nedStatement, err error) {
	for err == nil {
		p.skip(len(p.rest) - len(strings.TrimLeft(p.rest, " \t\n")))
		var m []string
		switch s := (nedStatement{line: p.line}); {
		case depth == 0 && p.rest == "", depth > 0 && p.take(nedEnd, &m):
			return statements, nil
		case p.rest == "":
			err = errors.New("a { is never closed; is the file cut short?")
		case p.take(nedConnection, &m):
			s.from, s.to = m[1], m[4]
			s.values, err = p.channel(m[2], m[3])
			statements = append(statements, s)
		case p.take(nedSkipped, &m):
		case p.take(nedChannel, &m):
			p.channels[m[1]], err = p.channel(m[2], m[3])
		case depth == 0 && p.take(nedNetwork, &m):
			p.networks++
			statements, err = p.block(1)
		case depth < maxNesting && p.take(nedLoop, &m):
			s.variable, s.from, s.to = m[1], m[2], m[3]
			s.body, err = p.block(depth + 1)
			statements = append(statements, s)
		case p.take(nedParameter, &m):
			p.parameters[m[1]] = nedValue(m[2])
		default:
			err = fmt.Errorf("%.60q is not supported: of the NED language, only ccnSim's networks are read, "+
				"with connections such as node[0].face++ <--> {delay = 1ms;} <--> node[1].face++;", strings.SplitN(p.rest, "\n", 2)[0])
		}
	}
	return nil, err
}

func nedValue(text string) string {
	if inner, ok := strings.CutPrefix(strings.TrimSpace(text), "default("); ok {
		text = strings.TrimSuffix(inner, ")")
	}
	return strings.Trim(text, "\" \t\n")
}

// channel returns the values of a type of channel, with those that a body sets.
func (p *nedParser) channel(base, body string) (fields, error) {
	values, known := p.channels[base]
	if !known && !slices.Contains([]string{"", "IdealChannel", "DelayChannel", "DatarateChannel"}, strings.TrimPrefix(base, "ned.")) {
		return nil, fmt.Errorf("the channel %q is not defined above in this file; copy it here", base)
	}
	for assignment := range strings.SplitSeq(strings.Replace(body, "parameters:", "", 1), ";") {
		key, text, _ := strings.Cut(assignment, "=")
		switch key, text = strings.TrimSpace(key), nedValue(text); {
		case key == "datarate" && isZero(strings.TrimSuffix(text, "bps")):
			values = values.set("bandwidth", "unlimited")
		case key == "datarate":
			values = values.set("bandwidth", text)
		case key == "per":
			values = values.set("loss (fraction)", text)
		case key != "" && key[0] != '@':
			values = values.set(key, text)
		}
	}
	return values, nil
}

func connectNED(b *builder, statements []nedStatement, numbers map[string]int, steps *int) error {
	for _, s := range statements {
		from, errFrom := nedNumber(s.from, numbers)
		to, errTo := nedNumber(s.to, numbers)
		err := cmp.Or(errFrom, errTo)
		if *steps += 1 + max(0, to-from)*min(1, len(s.variable)); *steps > maxNEDSteps {
			err = fmt.Errorf("has over %d connections and turns of loops; write its links as an edge list", maxNEDSteps)
		}
		if err == nil && s.variable == "" {
			err = b.addLink(strconv.Itoa(from), strconv.Itoa(to), s.values)
		}
		if err != nil {
			return textfile.AtLine(s.line, err)
		}
		for i := from; s.variable != "" && i <= to; i++ {
			inner := maps.Clone(numbers)
			inner[s.variable] = i
			if err := connectNED(b, s.body, inner, steps); err != nil {
				return err
			}
		}
	}
	return nil
}

// nedNumber works out an expression such as 2*i+1, which Go writes in the same way. It
// leaves out division, whose rounding depends on the version of OMNeT++.
func nedNumber(text string, numbers map[string]int) (int, error) {
	expression, err := parser.ParseExpr(strings.Join(strings.Fields(text), " "))
	ok := err == nil
	var value func(ast.Expr) int
	value = func(e ast.Expr) (n int) {
		known := false
		switch e := e.(type) {
		case *ast.BasicLit:
			n, err = strconv.Atoi(e.Value)
			known = err == nil
		case *ast.Ident:
			n, known = numbers[e.Name]
		case *ast.ParenExpr:
			n, known = value(e.X), true
		case *ast.BinaryExpr:
			x, y := value(e.X), value(e.Y)
			n, known = map[token.Token]int{token.ADD: x + y, token.SUB: x - y, token.MUL: x * y, token.REM: x % cmp.Or(y, 1)}[e.Op]
			known = known && (e.Op != token.REM || y != 0)
		}
		ok = ok && known && max(n, -n) < 1<<31
		return n
	}
	if n := value(expression); ok {
		return n, nil
	}
	return 0, fmt.Errorf("%.40q is not supported; an index may have whole numbers, parameters, brackets and + - * %%", strings.TrimSpace(text))
}

// addNEDHosts adds the clients and repositories if the file says where all of them are.
// ccnSim places the others at random.
func addNEDHosts(b *builder, parameters map[string]string) error {
	for _, kind := range []struct{ name, role string }{{"client", netlist.Consumer}, {"repo", netlist.Producer}} {
		list, count := "node_"+kind.name+"s", "num_"+kind.name+"s"
		sites := strings.Fields(strings.ReplaceAll(parameters[list], ",", " "))
		distinct := len(slices.Compact(slices.Sorted(slices.Values(sites))))
		if strconv.Itoa(len(sites)) != cmp.Or(parameters[count], "1") || distinct < len(sites) || distinct == 0 {
			continue
		}
		for _, site := range sites {
			if err := cmp.Or(b.addNode(kind.name+site, fields{{"role", kind.role}}), b.addLink(site, kind.name+site, nil)); err != nil {
				return fmt.Errorf("%s: %w", list, err)
			}
		}
		b.notef("put the %ss on %s", kind.role, list)
		delete(parameters, list)
		delete(parameters, count)
	}
	if delete(parameters, "n"); len(parameters) > 0 {
		b.notef("ignored the parameters %s", someOf(slices.Sorted(maps.Keys(parameters))))
	}
	return nil
}
