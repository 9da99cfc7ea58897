package strategy

import (
	"github.com/cachenet/cachenet/node/policy"
	"github.com/cachenet/cachenet/node/store"
)

func init() {
	Register(policy.Info{
		Name:       "partition",
		Summary:    "Each consumer uses only its nearest cache, which asks the origin for what it lacks",
		Source:     "The scheme of operators' content delivery networks, as in Icarus by Saino, Psaras and Pavlou",
		Categories: categories(explicit | offPath | redundant),
	}, Kind{Cooperates: true, Atlas: true, New: func(r *Router, v policy.Values) Strategy {
		p := &partition{router: r, asked: newTable[store.Key, bool](r.entries(v))}
		for _, id := range r.Atlas.Caches() {
			if p.home == Origin || r.Atlas.Distance(r.ID, id) < r.Atlas.Distance(r.ID, p.home) {
				p.home = id
			}
		}
		return p
	}})
}

type partition struct {
	Base
	router *Router
	home   int // the nearest cache
	// What this cache is waiting for. The Data alone does not say, since the request may
	// have joined one that another cache sent through here.
	asked table[store.Key, bool]
}

func (p *partition) Search(r *Request) bool {
	return r.Arrived || (r.Hop == 1 && p.home == p.router.ID)
}

func (p *partition) Miss(r *Request) {
	if p.Search(r) {
		p.asked.Add(r.Key, true)
		r.Target = Origin
	} else if r.Hop == 1 {
		r.Target = p.home
	}
}

func (p *partition) Keep(d *Delivery) bool { return p.asked.Remove(d.Key) }

func (p *partition) Table() (entries, bytes int) { return p.asked.size(8) }
