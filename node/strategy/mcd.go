package strategy

import "github.com/cachenet/cachenet/node/policy"

func init() {
	Register(policy.Info{
		Name:       "mcd",
		Summary:    "Move Copy Down: a hit moves the copy to the first cache below the serving node",
		Source:     surveyed(lcdPaper, "4.3"),
		Categories: categories(implicit | popularity | distribution),
	}, Kind{
		OnePath: "gives up a chunk when it serves it, and the Data may be dropped as a duplicate",
		New:     func(r *Router, _ policy.Values) Strategy { return mcd{router: r} },
	})
}

type mcd struct {
	lcd
	router *Router
}

// Hit gives the copy up, unless there is no cache below to take it.
func (m mcd) Hit(r *Request) {
	if r.PassedCache() {
		m.router.Cache.Drop(r.Key)
	}
}
