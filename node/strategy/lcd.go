package strategy

import "github.com/cachenet/cachenet/node/policy"

func init() {
	Register(policy.Info{
		Name:       "lcd",
		Summary:    "Leave Copy Down: the first cache below the serving node stores the chunk",
		Source:     surveyed(lcdPaper, "4.2"),
		Categories: categories(implicit | redundant | popularity | distribution),
	}, Kind{New: stateless(lcd{})})
}

type lcd struct{ Base }

func (lcd) Keep(d *Delivery) bool { return d.FirstCache }
