package format

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/cachenet/cachenet/internal/textfile"
)

func init() {
	registerReader(30, "json", `^\s*(//.*\s*)*\{`, readJSON)
	writers["json"] = writeJSON
}

// readJSON reads the node-link form that Write, NetworkX and D3 share.
func readJSON(b *builder, text string) error {
	var file struct{ Graph, Directed json.RawMessage }
	if err := json.Unmarshal([]byte(text), &file); err != nil {
		end := len(text)
		if syntax := new(json.SyntaxError); errors.As(err, &syntax) {
			end = max(0, int(syntax.Offset)-1)
		}
		return textfile.AtLine(1+strings.Count(text[:end], "\n"), fmt.Errorf("broken JSON: %w", err))
	}
	lists, err := jsonLists(text)
	if err != nil {
		return err
	}
	for i := range lists["nodes"] {
		n := &lists["nodes"][i]
		// D3's links name nodes without IDs by their positions.
		n.id = cmp.Or(n.id, strconv.Itoa(i))
		// Another program's "level" must not move the hosts.
		if file.Directed == nil && n.values.get("role") != "" {
			n.values = append(n.values.without("level", "spread"),
				field{"cachenet_level", n.values.get("level")}, field{"cachenet_spread", n.values.get("spread")})
		}
	}
	var graph jsonObject
	if json.Unmarshal(file.Graph, &graph) == nil {
		b.linkKeys.useGraphUnits(graph.values())
		if len(graph.values().get("demands")) > len("{}") {
			b.notef("ignored the demands")
		}
	}
	return b.addAll(lists["nodes"], lists["links"])
}

// jsonLists returns the "nodes" and "links" of a well-formed object.
func jsonLists(text string) (map[string][]element, error) {
	lists, s := map[string][]element{}, jsonScanner{Decoder: json.NewDecoder(strings.NewReader(text)), text: text}
	_, err := s.Token()
	for err == nil && s.More() {
		var key json.Token
		if key, err = s.Token(); err != nil {
			break
		}
		name := map[string]string{"nodes": "nodes", "links": "links", "edges": "links"}[strings.ToLower(fmt.Sprint(key))]
		switch _, seen := lists[name]; {
		case name == "":
			err = s.Decode(new(json.RawMessage))
		case seen:
			err = fmt.Errorf("%q is a second list of %s; keep one", key, name)
		default:
			lists[name], err = s.elements(name)
		}
	}
	switch {
	case err != nil:
		return nil, textfile.AtLine(s.line(), err)
	case len(lists) < 2:
		return nil, errors.New(`a JSON topology needs a list of "nodes" and one of "links" or "edges", as from NetworkX's node_link_data`)
	}
	return lists, nil
}

// jsonScanner is a decoder that knows its line.
type jsonScanner struct {
	*json.Decoder
	text            string
	counted, breaks int
}

// line returns the line of the next value.
func (s *jsonScanner) line() int {
	next := len(s.text) - len(strings.TrimLeft(s.text[s.InputOffset():], ", \t\n"))
	s.breaks += strings.Count(s.text[min(s.counted, next):next], "\n")
	s.counted = next
	return s.breaks + 1
}

func (s *jsonScanner) elements(name string) ([]element, error) {
	malformed := fmt.Errorf(`the %s must be a list of objects, as in {"nodes": [{"id": "a"}, ...], "links": [{"source": "a", "target": "b"}]}`, name)
	if open, err := s.Token(); err != nil || open != json.Delim('[') {
		return nil, malformed
	}
	var elements []element
	for s.More() {
		var object jsonObject
		line := s.line()
		if s.Decode(&object) != nil || object == nil {
			return nil, malformed
		}
		elements = append(elements, newElement(line, object.values()))
	}
	_, err := s.Token()
	return elements, err
}

type jsonObject map[string]json.RawMessage

// values gives null as no text, and keeps a number or a list as it is written:
// NetworkX names nodes with either.
func (o jsonObject) values() (values fields) {
	for _, key := range slices.Sorted(maps.Keys(o)) {
		var text string
		var compact bytes.Buffer
		if json.Unmarshal(o[key], &text) != nil && json.Compact(&compact, o[key]) == nil {
			text = compact.String()
		}
		values = append(values, field{key, text})
	}
	return values
}

type jsonNode struct {
	ID        string   `json:"id"`
	Role      string   `json:"role"`
	Label     string   `json:"label,omitempty"`
	Level     int      `json:"level,omitempty"`
	Spread    int      `json:"spread,omitempty"`
	Latitude  *float64 `json:"latitude,omitempty"`
	Longitude *float64 `json:"longitude,omitempty"`
}

type jsonLink struct {
	Source    string   `json:"source"`
	Target    string   `json:"target"`
	Delay     *float64 `json:"delay_ms,omitempty"`
	Jitter    *float64 `json:"jitter_ms,omitempty"`
	Loss      *float64 `json:"loss_fraction,omitempty"`
	Bandwidth *float64 `json:"bandwidth_bps,omitempty"`
	Queue     *int     `json:"queue_packets,omitempty"`
	Weight    *float64 `json:"weight,omitempty"`
	Length    *float64 `json:"length_km,omitempty"`
}

func writeJSON(b *bytes.Buffer, g Document) error {
	nodes, links := make([]jsonNode, len(g.Nodes)), make([]jsonLink, len(g.Links))
	for i, n := range g.Nodes {
		nodes[i] = jsonNode{ID: n.ID, Role: n.Role, Label: n.Label, Level: n.Level, Spread: n.Spread}
		if n.Place != nil {
			nodes[i].Latitude, nodes[i].Longitude = &n.Place.Latitude, &n.Place.Longitude
		}
	}
	for i, l := range g.Links {
		links[i] = jsonLink{
			Source: g.Nodes[l.A].ID, Target: g.Nodes[l.B].ID,
			Delay: milliseconds(l.Delay), Jitter: milliseconds(l.Jitter),
			Loss: l.Loss, Bandwidth: l.Bandwidth, Queue: l.Queue, Weight: l.Weight, Length: l.Length,
		}
	}
	e := json.NewEncoder(b)
	e.SetIndent("", "  ")
	return e.Encode(struct {
		Nodes []jsonNode `json:"nodes"`
		Links []jsonLink `json:"links"`
		Notes []string   `json:"notes,omitempty"`
	}{nodes, links, g.Notes})
}

func milliseconds(d *time.Duration) *float64 {
	if d == nil {
		return nil
	}
	return new(float64(*d) / float64(time.Millisecond))
}
