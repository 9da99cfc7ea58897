package strategy

import "github.com/cachenet/cachenet/internal/spec"

func init() {
	registry.Add(spec.Info{
		Name:    "none",
		Summary: "No router stores anything",
	}, kind{build: stateless(none{})})
}

type none struct{ Base }

func (none) Search(*Request) bool { return false }

func (none) Keep(*Delivery) bool { return false }
