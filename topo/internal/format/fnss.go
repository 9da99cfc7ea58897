package format

import (
	"regexp"
	"slices"
	"strings"

	"github.com/cachenet/cachenet/topo/internal/netlist"
)

func init() { registerReader(25, "fnss", `<topology\s[^>]*linkdefault\s*=`, readFNSS) }

// fnssTopology is the XML of the Fast Network Simulation Setup (Saino, Cocora and
// Pavlou, 2013), which Icarus builds on.
type fnssTopology struct {
	Properties fnssProperties      `xml:"property"`
	Nodes      []located[fnssNode] `xml:"node"`
	Links      []located[struct {
		From       string         `xml:"from"`
		To         string         `xml:"to"`
		Properties fnssProperties `xml:"property"`
	}] `xml:"link"`
}

type fnssNode struct {
	ID         string         `xml:"id,attr"`
	Properties fnssProperties `xml:"property"`
	Stack      struct {
		Name       string         `xml:"name,attr"`
		Properties fnssProperties `xml:"property"`
	} `xml:"stack"`
	Application *struct{} `xml:"application"`
}

type fnssProperties []struct {
	Name string `xml:"name,attr"`
	Text string `xml:",chardata"`
}

func (properties fnssProperties) values() (values fields) {
	for _, p := range properties {
		if p.Text != "None" {
			values = append(values, field{p.Name, p.Text})
		}
	}
	return values
}

func readFNSS(b *builder, text string) error {
	var file fnssTopology
	if err := decodeXML(text, &file); err != nil {
		return err
	}
	graph := file.Properties.values()
	var nodes, links []element
	for _, l := range file.Links {
		links = append(links, element{l.line, "", strings.TrimSpace(l.item.From), strings.TrimSpace(l.item.To), fnssLinkValues(l.item.Properties.values(), graph)})
	}
	hosts := file.hosts(links)
	for _, n := range file.Nodes {
		values := n.item.Properties.values()
		// Under these keys, what is left out gets a note.
		for _, f := range n.item.Stack.Properties.values() {
			values = append(values, field{"stack " + f.key, f.text})
		}
		if n.item.Application != nil {
			values = append(values, field{"application", "given"})
		}
		if role := hosts[n.item.ID]; role != "" {
			values = values.set("role", role)
		} else if stack := n.item.Stack.Name; stack != "" && stack != "router" {
			values = append(values, field{"stack " + stack, "given"})
		}
		nodes = append(nodes, element{line: n.line, id: n.item.ID, values: values})
	}
	if len(hosts) > 0 {
		b.notef("took the receivers as consumers and the sources as producers")
	}
	// FNSS calls a position on a plane latitude and longitude too.
	if !slices.Contains([]string{"", "topology_zoo", "abilene"}, graph.get("type")) {
		b.dropCoordinates(nodes)
	}
	defer b.mergeReverseLinks()
	return b.addAll(nodes, links)
}

// hosts returns the roles of Icarus's receivers and sources, by ID. It returns nil
// unless each has one link, to a router: a host here forwards nothing.
func (t *fnssTopology) hosts(links []element) map[string]string {
	roles, peers := map[string]string{}, map[string]string{}
	for _, n := range t.Nodes {
		if role := map[string]string{"receiver": netlist.Consumer, "source": netlist.Producer}[n.item.Stack.Name]; role != "" {
			roles[n.item.ID] = role
		}
	}
	for _, l := range links {
		for host, peer := range map[string]string{l.source: l.target, l.target: l.source} {
			if roles[host] == "" {
				continue
			}
			if roles[peer] != "" || peers[host] != "" && peers[host] != peer {
				return nil
			}
			peers[host] = peer
		}
	}
	if len(peers) < len(roles) {
		return nil
	}
	return roles
}

var (
	fnssRate = regexp.MustCompile(`^([kKMGT]?)([bB])(?:ps|/s|it/s)?$`)
	fnssTime = regexp.MustCompile(`^(milli|micro|nano|min)|^sec`)
)

// fnssLinkValues gives numbers the units that the graph declares, in any of FNSS's spellings.
func fnssLinkValues(values, graph fields) fields {
	for i, f := range values {
		text := strings.TrimSpace(f.text)
		n, bare := number(text)
		switch unit := graph.get(f.key + "_unit"); {
		case !bare:
		case f.key == "capacity" && fnssRate.MatchString(unit):
			values[i].text = ns3Bandwidth(netlist.FormatNumber(n) + fnssRate.ReplaceAllString(unit, "${1}${2}ps"))
		case f.key == "delay" && fnssTime.MatchString(unit):
			values[i].text = text + map[string]string{"milli": "ms", "micro": "us", "nano": "ns", "min": "m", "": "s"}[fnssTime.FindStringSubmatch(unit)[1]]
		case f.key == "capacity" || f.key == "delay":
			values[i].text = text + unit
		case f.key == "buffer" && unit == "packets":
			values[i].key = "queue"
		case f.key == "length" && strings.EqualFold(graph.get("distance_unit"), "km"):
			values[i].key = lengthKey
		}
	}
	return values
}
