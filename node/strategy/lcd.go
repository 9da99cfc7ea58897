package strategy

import "github.com/cachenet/cachenet/internal/spec"

func init() {
	registry.Add(spec.Info{
		Name:    "lcd",
		Summary: "Leave Copy Down: the first cache below the serving node stores the chunk",
		Source:  surveyed(lcdPaper, "4.2"),
	}, kind{class: implicit | redundant | popularity | distribution, build: stateless(lcd{})})
}

type lcd struct{ Base }

func (lcd) Keep(d *Delivery) bool { return d.FirstCache }
