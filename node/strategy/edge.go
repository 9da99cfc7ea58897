package strategy

import "github.com/cachenet/cachenet/node/policy"

func init() {
	Register(policy.Info{
		Name:       "edge",
		Summary:    "Only the cache nearest the consumer is searched and stores the chunk",
		Source:     "Fayazbakhsh et al., SIGCOMM 2013, as in Icarus",
		Categories: categories(implicit | distribution),
	}, Kind{New: stateless(edge{})})
}

type edge struct{ lced }

func (edge) Search(r *Request) bool { return !r.PassedCache() }
