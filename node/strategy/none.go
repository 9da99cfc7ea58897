package strategy

import "github.com/cachenet/cachenet/node/policy"

func init() {
	Register(policy.Info{
		Name:       "none",
		Summary:    "No router stores anything",
		Categories: categories(0),
	}, Kind{New: stateless(none{})})
}

type none struct{ Base }

func (none) Search(*Request) bool { return false }

func (none) Keep(*Delivery) bool { return false }
