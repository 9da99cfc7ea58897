package controller

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/cachenet/cachenet/internal/spec"
	"github.com/cachenet/cachenet/internal/tally"
	"github.com/cachenet/cachenet/orchestrator/internal/plan"
)

// The lines that the program reads. docs/controller.md describes them.
type (
	opening struct {
		Protocol  int        `json:"protocol"`
		Run       int        `json:"run"`
		Seed      uint64     `json:"seed"`
		Backend   string     `json:"backend"`
		Period    float64    `json:"period"`
		Catalog   *int       `json:"catalog"`
		Chunks    int        `json:"chunks"`
		Nodes     []nodeFact `json:"nodes"`
		Links     []linkFact `json:"links"`
		Producers []string   `json:"producers"`
	}
	nodeFact struct {
		ID        string    `json:"id"`
		Label     string    `json:"label"`
		Role      string    `json:"role"`
		CacheSize int       `json:"cache_size"`
		NextHops  []*string `json:"next_hops"`
	}
	linkFact struct {
		Source    string  `json:"source"`
		Target    string  `json:"target"`
		Delay     float64 `json:"delay_ms"`
		Bandwidth float64 `json:"bandwidth_bps"`
	}
	question struct {
		Time      float64                 `json:"time"`
		Measuring bool                    `json:"measuring"`
		Routers   map[string]routerReport `json:"routers"`
	}
	routerReport struct {
		Requests  map[string]int `json:"requests"`
		Hits      map[string]int `json:"hits"`
		Residents []string       `json:"residents"`
	}
)

func describe(r *plan.Run, number int, period time.Duration) *opening {
	s, nodes := r.Settings, r.Graph.Nodes
	o := &opening{Protocol: 1, Run: number, Seed: s.Seed, Backend: s.Backend, Period: period.Seconds(), Chunks: s.Workload.MostChunks()}
	if s.Workload.Trace == nil && s.Workload.Lifetime == 0 {
		o.Catalog = &s.Workload.Catalog
	}
	for i, v := range nodes {
		fact := nodeFact{v.ID, v.Label, string(v.Role), r.Caches[i].Size, make([]*string, len(r.Producers))}
		for producer, route := range r.Configs[i].Routes {
			if route.Face >= 0 && r.Producers[producer] != i {
				fact.NextHops[producer] = &nodes[r.Ports[i][route.Face].Peer].ID
			}
		}
		o.Nodes = append(o.Nodes, fact)
	}
	for _, l := range r.Links {
		o.Links = append(o.Links, linkFact{nodes[l.Nodes[0]].ID, nodes[l.Nodes[1]].ID, float64(l.Shape.Delay) / float64(time.Millisecond), l.Shape.Bandwidth})
	}
	for _, i := range r.Producers {
		o.Producers = append(o.Producers, nodes[i].ID)
	}
	return o
}

func newReport(r *tally.Report) routerReport {
	out := routerReport{make(map[string]int, len(r.Asked)), map[string]int{}, make([]string, len(r.Residents))}
	for _, asked := range r.Asked {
		name := chunkName(asked.Chunk)
		if out.Requests[name] = asked.Requests; asked.Hits > 0 {
			out.Hits[name] = asked.Hits
		}
	}
	for i, chunk := range r.Residents {
		out.Residents[i] = chunkName(chunk)
	}
	return out
}

// chunkName is "17" for an object's first chunk, and "17/3" for its segment 3.
func chunkName(c tally.Chunk) string {
	name := strconv.FormatUint(c.Object, 10)
	if c.Segment > 0 {
		name += "/" + strconv.Itoa(c.Segment)
	}
	return name
}

// parseChunk takes a chunk's name, or a bare number for an object's first chunk.
func parseChunk(name json.RawMessage) (tally.Chunk, error) {
	object, segment, divided := strings.Cut(string(bytes.Trim(name, `"`)), "/")
	var c tally.Chunk
	var objectErr, segmentErr error
	// Some encoders escape the slash.
	if c.Object, objectErr = strconv.ParseUint(strings.TrimSuffix(object, `\`), 10, 64); divided {
		c.Segment, segmentErr = strconv.Atoi(segment)
	}
	if objectErr != nil || segmentErr != nil || c.Segment < 0 {
		return c, fmt.Errorf(`%.40s is no chunk, such as "17" or "17/3"`, name)
	}
	return c, nil
}

// readAnswer returns by node the chunks that a line asks for.
func (c *Controller) readAnswer(line []byte) ([][]tally.Chunk, error) {
	var answer map[string][]json.RawMessage
	if json.Unmarshal(line, &answer) != nil || answer == nil {
		return nil, errors.New(`it is not a JSON object of routers and their chunks, such as {"r1": ["1", "2"]}; write other output to standard error`)
	}
	placements := make([][]tally.Chunk, len(c.plan.Caches))
	for _, id := range slices.Sorted(maps.Keys(answer)) {
		i, known := c.routers[id]
		if !known {
			return nil, fmt.Errorf("router: %w", spec.Unknown(id, slices.Sorted(maps.Keys(c.routers))))
		}
		placements[i] = []tally.Chunk{}
		seen := map[tally.Chunk]bool{}
		for _, name := range answer[id] {
			chunk, err := parseChunk(name)
			if err != nil {
				return nil, fmt.Errorf("%s: %w", id, err)
			}
			if chunk.Object == 0 && c.plan.Settings.Workload.Trace == nil {
				return nil, fmt.Errorf("%s: there is no object 0; ranks count from 1", id)
			}
			if !seen[chunk] {
				seen[chunk], placements[i] = true, append(placements[i], chunk)
			}
		}
		if size := c.plan.Caches[i].Size; len(placements[i]) > size {
			return nil, fmt.Errorf("%s is given %d chunks, and its cache holds %d", id, len(placements[i]), size)
		}
	}
	return placements, nil
}
