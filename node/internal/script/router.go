package script

import (
	"fmt"
	"maps"
	"math"

	"go.starlark.net/starlark"

	"github.com/cachenet/cachenet/node/store"
	"github.com/cachenet/cachenet/node/strategy"
)

type router = strategy.Router

func routerClassOf(r *role) *class[*router] {
	if r == strategyRole {
		return strategyRouterClass
	}
	return routerClass
}

// routerClass is what a replacement policy has of its router. It is called by the store,
// and so can neither look into it nor change it.
var routerClass = &class[*router]{
	name: "router",
	fields: fields[*router]{
		"id":       func(_ *instance, r *router) starlark.Value { return starlark.MakeInt(r.ID) },
		"now":      func(_ *instance, r *router) starlark.Value { return seconds(r.Now()) },
		"params":   func(in *instance, _ *router) starlark.Value { return in.paramsObject },
		"state":    func(in *instance, _ *router) starlark.Value { return in.state },
		"capacity": func(in *instance, _ *router) starlark.Value { return starlark.MakeInt(in.capacity) },
		"chunks":   func(_ *instance, r *router) starlark.Value { return starlark.MakeInt(r.Chunks) },
		"layers":   func(_ *instance, r *router) starlark.Value { return starlark.MakeInt(r.Layers) },
		"scale":    func(in *instance, r *router) starlark.Value { return scaleClass.new(in, &r.Scale) },
		"faces": func(in *instance, r *router) starlark.Value {
			faces := make(starlark.Tuple, len(r.Faces))
			for i := range faces {
				faces[i] = faceClass.new(in, &r.Faces[i])
			}
			return faces
		},
	},
	methods: methods[*router]{
		"random": func(in *instance, _ *router, args arguments) (starlark.Value, error) {
			return starlark.Float(in.rng.Float64()), args.unpack()
		},
		"count": count,
		"table": newTable,
		"meter": newMeter,
	},
}

var strategyRouterClass = &class[*router]{
	name: "router",
	fields: joined(routerClass.fields, fields[*router]{
		"betweenness": func(_ *instance, r *router) starlark.Value { return starlark.Float(r.Betweenness) },
		"atlas":       func(in *instance, r *router) starlark.Value { return atlasClass.new(in, r.Atlas) },
		"cache":       func(in *instance, r *router) starlark.Value { return cacheClass.new(in, r) },
		"network":     func(in *instance, r *router) starlark.Value { return networkClass.new(in, r) },
		"caches":      func(_ *instance, r *router) starlark.Value { return starlark.Bool(r.Caches()) },
		"full":        func(_ *instance, r *router) starlark.Value { return starlark.Bool(r.Full()) },
	}),
	methods: joined(routerClass.methods, methods[*router]{
		"has": keyMethod(func(_ *instance, r *router, k store.Key) (starlark.Value, error) { return starlark.Bool(r.Has(k)), nil }),
	}),
}

func joined[M ~map[string]V, V any](common, more M) M {
	maps.Copy(more, common)
	return more
}

// keyMethod makes a method whose one argument is a chunk's key.
func keyMethod[T any](do func(*instance, T, store.Key) (starlark.Value, error)) func(*instance, T, arguments) (starlark.Value, error) {
	return func(in *instance, of T, args arguments) (starlark.Value, error) {
		var k key
		if err := args.unpack("key", &k); err != nil {
			return nil, err
		}
		return do(in, of, store.Key(k))
	}
}

// mostCounters keeps a counter for each object from becoming a column for each.
const mostCounters = 64

func count(in *instance, r *router, args arguments) (starlark.Value, error) {
	name, n := "", number(1)
	if err := args.unpack("name", &name, "n?", &n); err != nil {
		return nil, err
	}
	if math.Abs(float64(n)) > 1e100 {
		return nil, fmt.Errorf("count: %v is too large to add up", n)
	}
	if !in.counted[name] {
		if len(in.counted) >= mostCounters {
			return nil, fmt.Errorf("count: each counter is a column, and %q would be one more than %d; for figures by object, use log: requests", name, mostCounters)
		}
		if err := checkCounterName(name); err != nil {
			return nil, err
		}
		in.counted[name] = true
	}
	r.Count(name, float64(n))
	return starlark.None, nil
}

func checkCounterName(name string) error {
	if !isName(name) {
		return fmt.Errorf("count: %.50q cannot name a column; use up to 40 letters, digits and _", name)
	}
	return nil
}

var cacheClass = &class[*router]{
	name: "cache",
	fields: fields[*router]{
		"cap": func(_ *instance, r *router) starlark.Value { return starlark.MakeInt(r.Cache.Cap()) },
		"len": func(_ *instance, r *router) starlark.Value { return starlark.MakeInt(r.Cache.Len()) },
	},
	methods: methods[*router]{
		"peek": keyMethod(func(in *instance, r *router, k store.Key) (starlark.Value, error) {
			if item := r.Cache.Peek(k); item != nil {
				return itemClass.new(in, item), nil
			}
			return starlark.None, nil
		}),
		"drop": keyMethod(func(_ *instance, r *router, k store.Key) (starlark.Value, error) {
			r.Cache.Drop(k)
			return starlark.None, nil
		}),
		"items": func(in *instance, r *router, args arguments) (starlark.Value, error) {
			items := make([]starlark.Value, 0, r.Cache.Len())
			for item := range r.Residents {
				items = append(items, itemClass.new(in, item))
			}
			return starlark.NewList(items), args.unpack()
		},
	},
}

var scaleClass = &class[*strategy.Scale]{name: "scale", fields: fields[*strategy.Scale]{
	"routers": func(_ *instance, s *strategy.Scale) starlark.Value { return starlark.MakeInt(s.Routers) },
	"room":    func(_ *instance, s *strategy.Scale) starlark.Value { return starlark.MakeInt(s.Room) },
	"rate":    func(_ *instance, s *strategy.Scale) starlark.Value { return starlark.Float(s.Rate) },
	"depth":   func(_ *instance, s *strategy.Scale) starlark.Value { return starlark.MakeInt(s.Depth) },
}}

var faceClass = &class[*strategy.Face]{name: "face", fields: fields[*strategy.Face]{
	"peer":      func(_ *instance, f *strategy.Face) starlark.Value { return starlark.MakeInt(f.Peer) },
	"delay":     func(_ *instance, f *strategy.Face) starlark.Value { return seconds(f.Delay) },
	"bandwidth": func(_ *instance, f *strategy.Face) starlark.Value { return starlark.Float(f.Bandwidth) },
	"cacheless": func(_ *instance, f *strategy.Face) starlark.Value { return starlark.Bool(f.Cacheless) },
}}
