package format

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
)

func init() {
	registerReader(20, "sndlib-xml", `<(\w+:)?networkStructure[\s>]`, readSNDlibXML)
	registerReader(50, "sndlib", `(?im)^\s*(\?SNDlib native|NODES\s*\(\s*$)`, readSNDlibNative)
}

// sndlibNetwork is what both of SNDlib's formats say of a network. Its demands,
// and the modules that a planner could add, are only counted.
type sndlibNetwork struct {
	Unit  string `xml:"meta>unit"`
	Nodes struct {
		CoordinatesType string                `xml:"coordinatesType,attr"`
		List            []located[sndlibNode] `xml:"node"`
	} `xml:"networkStructure>nodes"`
	Links []located[sndlibLink] `xml:"networkStructure>links>link"`

	Demands []struct{} `xml:"demands>demand"`
}

type sndlibNode struct {
	ID string `xml:"id,attr"`
	X  string `xml:"coordinates>x"`
	Y  string `xml:"coordinates>y"`
}

type sndlibLink struct {
	Source      string `xml:"source"`
	Target      string `xml:"target"`
	Capacity    string `xml:"preInstalledModule>capacity"`
	RoutingCost string `xml:"routingCost"`

	Modules []struct{} `xml:"additionalModules>addModule"`
}

func readSNDlibXML(b *builder, text string) error {
	var network sndlibNetwork
	if err := decodeXML(text, &network); err != nil {
		return err
	}
	return network.addTo(b)
}

func readSNDlibNative(b *builder, text string) error {
	var network sndlibNetwork
	var section string
	spaced := strings.NewReplacer("(", " ( ", ")", " ) ", "=", " = ")
	err := eachLine(text, ' ', func(n int, line string) error {
		switch words := strings.Fields(spaced.Replace(line)); {
		case len(words) == 2 && words[1] == "(":
			section = strings.ToUpper(words[0])
		case line == ")":
			section = ""
		default:
			return network.readNative(section, n, words)
		}
		return nil
	})
	switch {
	case err != nil:
		return err
	case section == "NODES" || section == "LINKS":
		return fmt.Errorf("the %s section is never closed; is the file cut short?", section)
	}
	return network.addTo(b)
}

func (s *sndlibNetwork) readNative(section string, line int, words []string) error {
	pair := len(words) >= 5 && words[1] == "(" && words[4] == ")"
	switch {
	case section == "META" && len(words) == 3 && strings.EqualFold(words[0], "unit"):
		s.Unit = words[2]
	case section == "NODES" && len(words) == 1:
		s.Nodes.List = append(s.Nodes.List, located[sndlibNode]{sndlibNode{ID: words[0]}, line})
	case section == "NODES" && pair:
		s.Nodes.List = append(s.Nodes.List, located[sndlibNode]{sndlibNode{words[0], words[2], words[3]}, line})
	case section == "NODES":
		return errors.New("an SNDlib node is written: id ( longitude latitude )")
	case section == "LINKS" && pair && len(words) >= 9:
		modules := make([]struct{}, max(0, len(words)-11)/2)
		s.Links = append(s.Links, located[sndlibLink]{sndlibLink{words[2], words[3], words[5], words[7], modules}, line})
	case section == "DEMANDS":
		s.Demands = append(s.Demands, struct{}{})
	case section == "LINKS":
		return errors.New("an SNDlib link is written: id ( source target ) capacity capacity_cost routing_cost setup_cost ( modules )")
	}
	return nil
}

func (s *sndlibNetwork) addTo(b *builder) error {
	var nodes, links []element
	onEarth := s.onEarth(b)
	for _, n := range s.Nodes.List {
		node := element{line: n.line, id: n.item.ID}
		if onEarth {
			node.values = fields{{"longitude", n.item.X}, {"latitude", n.item.Y}}
		}
		nodes = append(nodes, node)
	}

	unit := map[string]string{"KBITPERSEC": "kbit", "MBITPERSEC": "Mbit", "GBITPERSEC": "Gbit"}[strings.ToUpper(strings.TrimSpace(s.Unit))]
	weighted := slices.ContainsFunc(s.Links, func(l located[sndlibLink]) bool { return !isZero(l.item.RoutingCost) })
	unitless, modules := 0, 0
	for _, l := range s.Links {
		link := element{line: l.line, source: strings.TrimSpace(l.item.Source), target: strings.TrimSpace(l.item.Target)}
		if weighted {
			link.values = fields{{"cost", cmp.Or(l.item.RoutingCost, "0")}}
		}
		if installed := !isZero(l.item.Capacity); installed && unit == "" {
			unitless++
		} else if installed {
			link.values = append(link.values, field{"capacity", l.item.Capacity})
		}
		links, modules = append(links, link), modules+len(l.item.Modules)
	}
	b.noteCount("ignored %s", len(s.Demands), "demand")
	b.noteCount("ignored %s", modules, "additional module")
	b.noteCount("ignored the capacity of %s, as the file gives no unit of bandwidth", unitless, "link")
	b.linkKeys.units["bandwidth"] = unit
	return b.addAll(nodes, links)
}

// onEarth reports whether the coordinates are degrees. The native format does
// not say, and some instances have pixels there.
func (s *sndlibNetwork) onEarth(b *builder) bool {
	placed, beyond := false, false
	for _, n := range s.Nodes.List {
		x, _ := number(n.item.X)
		y, _ := number(n.item.Y)
		placed, beyond = placed || !isZero(n.item.X) || !isZero(n.item.Y), beyond || math.Abs(x) > 180 || math.Abs(y) > 90
	}
	switch kind := s.Nodes.CoordinatesType; {
	case strings.EqualFold(kind, "geographical"):
		return true
	case placed && kind == "" && !beyond:
		b.notef("took the coordinates as degrees")
		return true
	case placed:
		b.notef("ignored the coordinates, which are not degrees")
	}
	return false
}

// isZero is true of no text too.
func isZero(text string) bool {
	n, ok := number(cmp.Or(strings.TrimSpace(text), "0"))
	return ok && n == 0
}
