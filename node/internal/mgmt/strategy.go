package mgmt

import (
	"bytes"
	"cmp"
	"fmt"

	"github.com/cachenet/cachenet/node/internal/router"
	"github.com/cachenet/cachenet/node/ndn"
)

// What NFD calls a strategy is the router's forwarding.

func strategyName(f router.Forwarding) ndn.Name {
	return name("localhost", "nfd", "strategy", string(f))
}

func strategyField(f router.Forwarding) []byte {
	return block(typeStrategy, block(typeName, strategyName(f)))
}

// parseChoice returns the names in a command's parameters. One that is missing or malformed is nil.
func parseChoice(parameters []byte) (prefix, strategy ndn.Name) {
	fields, _ := inside(parameters, typeControlParameters)
	for _, field := range fields {
		if field.typ == typeName && ndn.Name(field.value).Valid() {
			prefix = field.value
		} else if inner, _ := split(field.value); field.typ == typeStrategy && len(inner) == 1 && inner[0].typ == typeName {
			strategy = inner[0].value
		}
	}
	return prefix, strategy
}

func (m *Manager) setStrategy(parameters []byte) []byte {
	prefix, strategy := parseChoice(parameters)
	switch {
	case prefix == nil || strategy == nil:
		return refusal(statusMalformed, "the parameters need a name and a strategy")
	case m.router.InCatalog(prefix):
		return refusal(statusForbidden, "the experiment's key forwarding sets the strategy of cachenet's producers")
	}
	for _, f := range []router.Forwarding{router.BestRoute, router.Multicast} {
		rest, found := bytes.CutPrefix(strategy, strategyName(f))
		if more, ok := split(rest); found && ok && (len(more) == 0 || len(more) == 1 && more[0].typ == typeVersion) {
			m.router.Choose(prefix, f)
			return success(block(typeName, prefix), strategyField(f))
		}
	}
	const statusNoStrategy = 404
	return refusal(statusNoStrategy, "cachenet's router has the strategies best-route and multicast, without parameters")
}

func (m *Manager) unsetStrategy(parameters []byte) []byte {
	prefix, _ := parseChoice(parameters)
	if len(prefix) == 0 {
		return refusal(statusMalformed, "the parameters need a name other than /")
	}
	m.router.Choose(prefix, "")
	return success(block(typeName, prefix))
}

// strategyList leaves out the producers' prefixes while they and / have best-route.
func (m *Manager) strategyList() (list []byte) {
	const typeStrategyChoice = 128
	add := func(prefix ndn.Name, f router.Forwarding) {
		list = append(list, block(typeStrategyChoice, block(typeName, prefix), strategyField(f))...)
	}
	choices, s := m.router.Choices(), m.router.Status()
	for _, c := range choices {
		add(c.Prefix, c.Forwarding)
	}
	if f := cmp.Or(s.Forwarding, router.BestRoute); f != router.BestRoute || choices[0].Forwarding != f {
		for producer := range s.Producers {
			add(name(fmt.Sprint("p", producer)), f)
		}
	}
	return list
}
