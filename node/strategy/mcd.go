package strategy

import "github.com/cachenet/cachenet/internal/spec"

func init() {
	registry.Add(spec.Info{
		Name:    "mcd",
		Summary: "Move the copy one hop below the serving cache",
		Source:  surveyed(lcdPaper, "4.3"),
	}, kind{class: implicit | popularity | distribution, build: func(r *Router, _ spec.Values) Strategy { return mcd{router: r} }})
}

type mcd struct {
	lcd
	router *Router
}

// Hit gives the copy up, unless there is no router below to take it.
func (m mcd) Hit(r *Request) {
	if r.Hop > 1 {
		m.router.Cache.Drop(r.Key)
	}
}
