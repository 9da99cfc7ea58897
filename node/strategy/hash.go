package strategy

import (
	"sort"

	"github.com/cachenet/cachenet/node/ndn"
	"github.com/cachenet/cachenet/node/policy"
)

func init() {
	Register(policy.Info{
		Name:    "hash",
		Summary: "Hash routing: a hash of the name picks the one router that serves and stores the chunk",
		Source:  "Saino, Psaras and Pavlou, ICN 2013, as in Icarus",
		Params: []policy.Param{policy.OneOf("return", []string{"symmetric", "asymmetric", "multicast"},
			"how Data returns from the origin: symmetric goes through that router, asymmetric takes the shortest path, and multicast also sends that router a copy")},
		Categories: categories(explicit | offPath),
	}, Kind{Cooperates: true, Notes: true, Atlas: true, New: func(r *Router, v policy.Values) Strategy {
		way := v.Text("return")
		return &hashRouting{router: r, owner: ownersBySize(r), direct: way != "symmetric", copies: way == "multicast"}
	}})
}

// ownersBySize gives each router a share of the names in proportion to its cache.
func ownersBySize(r *Router) func(*Request) int {
	sums := make([]uint64, len(r.Atlas.Sites))
	var sum uint64
	for i, s := range r.Atlas.Sites {
		sum += uint64(s.CacheSize)
		sums[i] = sum
	}
	return func(request *Request) int {
		if sum == 0 {
			return Origin
		}
		return 1 + sort.Search(len(sums), func(i int) bool { return sums[i] > uint64(request.Key)%sum })
	}
}

// hashRouting sends each request from its first router to the chunk's owner.
//
// Data can only retrace an Interest's path. So for a direct return, an owner that
// misses sends the request back, and the first router asks the origin.
type hashRouting struct {
	Base
	router         *Router
	owner          func(*Request) int
	direct, copies bool
}

func (h *hashRouting) Search(r *Request) bool {
	return r.Arrived || (r.Hop == 1 && h.owner(r) == h.router.ID)
}

func (h *hashRouting) Miss(r *Request) {
	switch {
	case r.Hop == 1:
		r.Target = h.owner(r)
	case r.Arrived && !h.direct:
		r.Target = Origin
	}
}

// Keep pushes the copy from where the way to the owner parts from the consumer's,
// and marks the Data so that no later router does.
func (h *hashRouting) Keep(d *Delivery) bool {
	owner := h.owner(&d.Request)
	if h.copies && d.Source == ndn.Origin && d.Note.Pick == 0 && h.router.Network.Way(owner) != d.Face {
		h.router.Network.Push(owner, &d.Item)
		d.Note.Pick = d.Hop
	}
	return owner == h.router.ID
}
