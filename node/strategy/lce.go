package strategy

import "github.com/cachenet/cachenet/node/policy"

func init() {
	Register(policy.Info{
		Name:       "lce",
		Aliases:    []string{"always", "ce2"},
		Summary:    "Leave Copy Everywhere: every router on the path stores the chunk",
		Source:     surveyed(lcdPaper, "4.1"),
		Categories: categories(redundant),
	}, Kind{New: stateless(lce{})})
}

type lce struct{ Base }

func (lce) Keep(*Delivery) bool { return true }
