package strategy

import "github.com/cachenet/cachenet/internal/spec"

func init() {
	registry.Add(spec.Info{
		Name:    "lce",
		Aliases: []string{"always", "ce2"},
		Summary: "Leave Copy Everywhere: every router on the path stores the chunk",
		Source:  surveyed(lcdPaper, "4.1"),
	}, kind{class: redundant, build: stateless(lce{})})
}

type lce struct{ Base }

func (lce) Keep(*Delivery) bool { return true }
