package script

import (
	"fmt"

	"go.starlark.net/starlark"

	"github.com/cachenet/cachenet/internal/atlas"
)

var atlasClass = &class[*atlas.Atlas]{
	name: "atlas",
	fields: fields[*atlas.Atlas]{
		"caches": func(_ *instance, a *atlas.Atlas) starlark.Value { return intList(a.Caches()) },
	},
	methods: methods[*atlas.Atlas]{
		"hops":   between((*atlas.Atlas).Hops),
		"next":   between((*atlas.Atlas).Next),
		"parent": between((*atlas.Atlas).Parent),
		"site": func(in *instance, a *atlas.Atlas, args arguments) (starlark.Value, error) {
			site := routerID{routers: len(a.Sites)}
			if err := args.unpack("id", &site); err != nil {
				return nil, err
			}
			return siteClass.new(in, a.Site(site.id)), nil
		},
		"mean_origin_hops": func(_ *instance, a *atlas.Atlas, args arguments) (starlark.Value, error) {
			var producer int
			if err := args.unpack("producer", &producer); err != nil {
				return nil, err
			}
			if producers := len(a.Sites[0].Origins); producer < 0 || producer >= producers {
				return nil, fmt.Errorf("mean_origin_hops: got %d, want a producer, 0 to %d", producer, producers-1)
			}
			return starlark.Float(a.MeanOriginHops(producer)), nil
		},
	},
}

// between makes a method whose arguments are two routers.
func between(answer func(a *atlas.Atlas, from, to int) int) func(*instance, *atlas.Atlas, arguments) (starlark.Value, error) {
	return func(_ *instance, a *atlas.Atlas, args arguments) (starlark.Value, error) {
		from, to := routerID{routers: len(a.Sites)}, routerID{routers: len(a.Sites)}
		if err := args.unpack("a", &from, "b", &to); err != nil {
			return nil, err
		}
		return starlark.MakeInt(answer(a, from.id, to.id)), nil
	}
}

var siteClass = &class[*atlas.Site]{name: "site", fields: fields[*atlas.Site]{
	"neighbours":    func(_ *instance, s *atlas.Site) starlark.Value { return intList(s.Neighbours) },
	"cache_size":    func(_ *instance, s *atlas.Site) starlark.Value { return starlark.MakeInt(s.CacheSize) },
	"consumers":     func(_ *instance, s *atlas.Site) starlark.Value { return starlark.MakeInt(s.Consumers) },
	"consumer_hops": func(_ *instance, s *atlas.Site) starlark.Value { return starlark.Float(s.ConsumerHops) },
	"betweenness":   func(_ *instance, s *atlas.Site) starlark.Value { return starlark.Float(s.Betweenness) },
	"origins":       func(_ *instance, s *atlas.Site) starlark.Value { return intList(s.Origins) },
}}
