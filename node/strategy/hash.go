package strategy

import (
	"errors"

	"github.com/cachenet/cachenet/internal/atlas"
	"github.com/cachenet/cachenet/node/ndn"
	"github.com/cachenet/cachenet/node/policy"
)

const (
	defaultStretch = 0.2
	defaultShare   = 0.25
)

func init() {
	Register(policy.Info{
		Name:    "hash",
		Summary: "Hash routing: a hash of the name picks the one router that serves and stores the chunk",
		Source:  "Saino, Psaras and Pavlou, ICN 2013; local and clusters from " + sainoThesis + "; as in Icarus",
		Params: []policy.Param{
			policy.OneOf("return", []string{"symmetric", "asymmetric", "multicast", "hybrid-am", "hybrid-sm"},
				"how Data returns from the origin: symmetric goes through that router, asymmetric takes the shortest path, and multicast also sends that router a copy; "+
					"hybrid-am sends the copy only a short way, and hybrid-sm is symmetric or multicast, whichever crosses fewer links"),
			policy.Float("stretch", defaultStretch, 0, 1, "under hybrid-am, a copy must travel fewer hops than this share of the network's diameter"),
			policy.OneOf("local", []string{"none", "edge", "path"}, "which routers also search and fill a local part of their cache: the consumer's first cache, or all on the way"),
			policy.Float("share", defaultShare, 0, 1, "the share of each cache that is local"),
			policy.Int("clusters", 1, 1, atlas.MaxSites, "the number of groups of nearby routers, each with its own owner for every chunk"),
			policy.OneOf("ask", []string{"home", "path"}, "which groups' owners a request asks: that of the consumer's group, or of each group on the way to the origin"),
		},
		Check:      checkHash,
		Categories: categories(explicit | offPath),
	}, Kind{Cooperates: true, Notes: true, Atlas: true, New: newHash, Split: splitForLocal})
}

func checkHash(v policy.Values) error {
	switch {
	case v.Float("stretch") != defaultStretch && v.Text("return") != "hybrid-am":
		return errors.New("stretch has no effect without return=hybrid-am")
	case v.Float("share") != defaultShare && v.Text("local") == "none":
		return errors.New("share has no effect without local=edge or local=path")
	case v.Text("ask") == "path" && v.Text("return") != "symmetric":
		return errors.New("ask=path needs return=symmetric, since Data returns through the owners that its request has asked")
	}
	return nil
}

func newHash(r *Router, v policy.Values) Strategy {
	way, groups := v.Text("return"), newClusters(r, v.Int("clusters"))
	h := &hashRouting{
		router: r, owner: func(request *Request) int { return groups.home(request.Key) },
		direct: way != "symmetric", copies: way != "symmetric" && way != "asymmetric", clustered: v.Int("clusters") > 1,
	}
	switch {
	case way == "hybrid-am":
		h.sends = withinStretch(r, v.Float("stretch"))
	case way == "hybrid-sm":
		h.symmetric = symmetricIsShorter(r)
	case v.Text("ask") == "path":
		h.next = groups.next
	}
	if local := v.Text("local"); local != "none" {
		return &localHash{h, local == "path"}
	}
	return h
}

// hashRouting sends each request from its first router to the chunk's owner.
//
// Data can only retrace an Interest's path. So for a direct return, an owner that
// misses sends the request back, and the first router asks the origin.
//
// The Note's Pick is set once no copy is to be pushed. Where routers differ on the
// owner, its Score names the one that was asked.
type hashRouting struct {
	Base
	router                    *Router
	owner                     func(*Request) int // for this router's consumers
	direct, copies, clustered bool

	// These are nil in the plain forms.
	sends     func(owner int) bool             // whether a copy is pushed from here
	symmetric func(r *Request, owner int) bool // whether a request is excepted from the direct return
	next      func(r *Request) int             // whom an owner asks
}

func (h *hashRouting) Search(r *Request) bool {
	return r.Arrived || (r.Hop == 1 && h.owner(r) == h.router.ID)
}

func (h *hashRouting) Miss(r *Request) {
	switch {
	case h.next != nil && h.Search(r):
		r.Target = h.next(r)
	case r.Hop == 1:
		if r.Target = h.owner(r); h.symmetric != nil && h.symmetric(r, r.Target) {
			r.Note.Pick = r.Hop
		} else if h.copies && h.clustered {
			r.Note.Score = float64(r.Target)
		}
	case r.Arrived && (!h.direct || r.Note.Pick != 0):
		r.Target = Origin
	}
}

func (h *hashRouting) Keep(d *Delivery) bool {
	owner := h.owner(&d.Request)
	switch {
	case !h.copies || d.Target != Origin || d.Note.Pick != 0:
	case h.clustered:
		h.copyTo(int(d.Note.Score), d)
	case d.Source == ndn.Origin || d.Source == ndn.Cache: // if it joined another request, that one made the copy
		h.copyTo(owner, d)
	}
	return owner == h.router.ID
}

// copyTo pushes the copy from where the way to the owner parts from the consumer's,
// and marks the Data so that no later router does.
func (h *hashRouting) copyTo(owner int, d *Delivery) {
	if h.router.Network.Way(owner) == d.Face {
		return
	}
	if h.sends == nil || h.sends(owner) {
		h.router.Network.Push(owner, &d.Item)
	}
	d.Note.Pick = d.Hop
}
