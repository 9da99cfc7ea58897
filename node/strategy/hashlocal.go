package strategy

import (
	"math"

	"github.com/cachenet/cachenet/node/policy"
	"github.com/cachenet/cachenet/node/store"
)

// splitForLocal sets a share of the cache aside for the chunks that other routers own.
func splitForLocal(r *Router, size int, v policy.Values) (int, func(store.Key) bool) {
	if v.Text("local") == "none" {
		return 0, nil
	}
	owner := newClusters(r, v.Int("clusters")).home
	return int(math.Round(v.Float("share") * float64(size))), func(key store.Key) bool { return owner(key) != r.ID }
}

// localHash is hash routing in which routers other than the owner use their local part.
type localHash struct {
	*hashRouting
	onPath bool // all of them do, and not only the consumer's first cache
}

func (l *localHash) local(r *Request) bool {
	return (l.onPath || !r.PassedCache()) && l.owner(r) != l.router.ID
}

func (l *localHash) Search(r *Request) bool { return l.hashRouting.Search(r) || l.local(r) }

func (l *localHash) Keep(d *Delivery) bool { return l.hashRouting.Keep(d) || l.local(&d.Request) }
