package script

import (
	"fmt"
	"math"

	"go.starlark.net/starlark"

	"github.com/cachenet/cachenet/node/ndn"
	"github.com/cachenet/cachenet/node/store"
	"github.com/cachenet/cachenet/node/strategy"
)

type (
	request  = strategy.Request
	delivery = strategy.Delivery
)

// key is an argument that names a chunk.
type key store.Key

func (k key) value() starlark.Value { return starlark.MakeUint64(uint64(k)) }

func (k *key) Unpack(v starlark.Value) error {
	if n, isInt := v.(starlark.Int); isInt {
		if u, ok := n.Uint64(); ok {
			*k = key(u)
			return nil
		}
	}
	return fmt.Errorf("got %s, want a chunk's key", describe(v))
}

// withChunk adds the parts of a chunk's name to a class's fields.
func withChunk[T any](f fields[T], chunk func(T) ndn.Chunk) fields[T] {
	f["producer"] = func(_ *instance, of T) starlark.Value { return starlark.MakeInt(chunk(of).Producer) }
	f["object"] = func(_ *instance, of T) starlark.Value { return starlark.MakeUint64(chunk(of).Object) }
	f["segment"] = func(_ *instance, of T) starlark.Value { return starlark.MakeInt(chunk(of).Segment) }
	return f
}

// chunkOf is zero for an application's Data.
func chunkOf(item *store.Item) ndn.Chunk {
	chunk, _ := ndn.Name(item.Name).Chunk()
	return chunk
}

var requestClass = &class[*request]{
	name: "request", transient: true,
	fields: withChunk(fields[*request]{
		"key":          func(_ *instance, r *request) starlark.Value { return key(r.Key).value() },
		"now":          func(_ *instance, r *request) starlark.Value { return seconds(r.Now) },
		"face":         func(_ *instance, r *request) starlark.Value { return starlark.MakeInt(r.Face) },
		"upstream":     func(_ *instance, r *request) starlark.Value { return starlark.MakeInt(r.Upstream) },
		"hop":          func(_ *instance, r *request) starlark.Value { return starlark.MakeInt(r.Hop) },
		"origin":       func(_ *instance, r *request) starlark.Value { return starlark.MakeInt(r.Origin) },
		"room":         func(_ *instance, r *request) starlark.Value { return starlark.MakeInt(r.Room) },
		"joins":        func(_ *instance, r *request) starlark.Value { return starlark.Bool(r.Joins) },
		"note":         func(in *instance, r *request) starlark.Value { return noteClass.new(in, &r.Note) },
		"target":       func(_ *instance, r *request) starlark.Value { return starlark.MakeInt(r.Target) },
		"arrived":      func(_ *instance, r *request) starlark.Value { return starlark.Bool(r.Arrived) },
		"steps":        func(_ *instance, r *request) starlark.Value { return starlark.MakeInt(r.Steps) },
		"picked":       func(_ *instance, r *request) starlark.Value { return starlark.Bool(r.Picked()) },
		"passed_cache": func(_ *instance, r *request) starlark.Value { return starlark.Bool(r.PassedCache()) },
		"fresh":        func(_ *instance, r *request) starlark.Value { return starlark.Bool(r.Fresh()) },
	}, func(r *request) ndn.Chunk { return r.Chunk }),
	setters: map[string]func(*instance, *request, starlark.Value) error{
		"target": func(in *instance, r *request, v starlark.Value) error {
			target, err := starlark.AsInt32(v)
			if err != nil || target < strategy.Back || target > in.router.Scale.Routers {
				return fmt.Errorf("got %s, want a router's id, ORIGIN or BACK", describe(v))
			}
			r.Target = target
			return in.only("it can be set", searchHook, missHook)
		},
	},
}

var sources = [...]starlark.String{ndn.Unknown: "unknown", ndn.Origin: "origin", ndn.Cache: "cache", ndn.Aggregated: "aggregated"}

var dataClass = &class[*delivery]{name: "data", transient: true, fields: withRequest(fields[*delivery]{
	"item":        func(in *instance, d *delivery) starlark.Value { return itemClass.new(in, &d.Item) },
	"source":      func(_ *instance, d *delivery) starlark.Value { return sources[int(d.Source)%len(sources)] },
	"from_":       func(_ *instance, d *delivery) starlark.Value { return starlark.MakeInt(d.From) },
	"path":        func(_ *instance, d *delivery) starlark.Value { return starlark.MakeInt(d.Path) },
	"below":       func(_ *instance, d *delivery) starlark.Value { return starlark.MakeInt(d.Below) },
	"joined":      func(_ *instance, d *delivery) starlark.Value { return starlark.MakeInt(d.Joined) },
	"first_cache": func(_ *instance, d *delivery) starlark.Value { return starlark.Bool(d.FirstCache) },
})}

func withRequest(f fields[*delivery]) fields[*delivery] {
	for name, field := range requestClass.fields {
		f[name] = func(in *instance, d *delivery) starlark.Value { return field(in, &d.Request) }
	}
	return f
}

var itemClass = &class[*store.Item]{name: "item", transient: true, fields: withChunk(fields[*store.Item]{
	"key": func(_ *instance, item *store.Item) starlark.Value { return key(item.Key).value() },
	"name": func(_ *instance, item *store.Item) starlark.Value {
		return starlark.String(ndn.Name(item.Name).String())
	},
	"cost": func(_ *instance, item *store.Item) starlark.Value { return starlark.MakeInt(item.Cost) },
}, chunkOf)}

var noteClass = &class[*ndn.Note]{
	name: "note", transient: true,
	fields: fields[*ndn.Note]{
		"pick":  func(_ *instance, n *ndn.Note) starlark.Value { return starlark.MakeInt(n.Pick) },
		"score": func(_ *instance, n *ndn.Note) starlark.Value { return starlark.Float(n.Score) },
		"list": func(_ *instance, n *ndn.Note) starlark.Value {
			var list starlark.Tuple
			for _, x := range n.List.Append(nil) {
				list = append(list, starlark.Float(x))
			}
			return list
		},
	},
	setters: map[string]func(*instance, *ndn.Note, starlark.Value) error{
		"pick":  noteSetter(setPick),
		"score": noteSetter(func(n *ndn.Note, v starlark.Value) error { return (*number)(&n.Score).Unpack(v) }),
		"list":  noteSetter(setList),
	},
}

// noteSetter refuses a change that no packet would carry.
func noteSetter(set func(*ndn.Note, starlark.Value) error) func(*instance, *ndn.Note, starlark.Value) error {
	return func(in *instance, n *ndn.Note, v starlark.Value) error {
		if err := in.only("it can be set", searchHook, missHook, keepHook, storedHook, serveHook, bouncedHook); err != nil {
			return err
		}
		return set(n, v)
	}
}

func setPick(n *ndn.Note, v starlark.Value) error {
	pick, err := starlark.AsInt32(v)
	if err != nil || pick < 0 {
		return fmt.Errorf("got %s, want a hop or 0", describe(v))
	}
	n.Pick = pick
	return nil
}

func setList(n *ndn.Note, v starlark.Value) error {
	list, ok := v.(starlark.Sequence)
	if !ok || list.Len() > ndn.MaxList {
		return fmt.Errorf("want a list of at most %d numbers", ndn.MaxList)
	}
	var numbers []float64
	for element := range starlark.Elements(list) {
		var x number
		if err := x.Unpack(element); err != nil {
			return err
		}
		if _, isInt := element.(starlark.Int); isInt && math.Abs(float64(x)) > 1<<24 {
			return fmt.Errorf("its numbers have single precision, which would round %s", element)
		}
		numbers = append(numbers, float64(x))
	}
	n.List = ndn.NewList(numbers...)
	return nil
}

var messageClass = &class[*strategy.Message]{name: "message", transient: true, fields: fields[*strategy.Message]{
	"from_": func(_ *instance, m *strategy.Message) starlark.Value { return starlark.MakeInt(m.From) },
	"hops":  func(_ *instance, m *strategy.Message) starlark.Value { return starlark.MakeInt(m.Hops) },
	"face":  func(_ *instance, m *strategy.Message) starlark.Value { return starlark.MakeInt(m.Face) },
	"body":  func(_ *instance, m *strategy.Message) starlark.Value { return decodeBody(m.Body) },
}}
