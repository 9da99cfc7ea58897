package strategy

import "github.com/cachenet/cachenet/internal/spec"

func init() {
	registry.Add(spec.Info{
		Name:    "edge",
		Summary: "Only the cache nearest the consumer is searched and stores the chunk",
		Source:  "Fayazbakhsh et al., SIGCOMM 2013, as in Icarus",
	}, kind{class: implicit | distribution, build: stateless(edge{})})
}

type edge struct{ lced }

func (edge) Search(r *Request) bool { return !r.PassedCache() }
