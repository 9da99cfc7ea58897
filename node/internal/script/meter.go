package script

import (
	"cmp"
	"errors"
	"fmt"
	"time"

	"go.starlark.net/starlark"

	"github.com/cachenet/cachenet/node/internal/bounds"
	"github.com/cachenet/cachenet/node/internal/rate"
	"github.com/cachenet/cachenet/node/store"
)

// meter measures request rates, and ranks the chunks that are added to it.
type meter struct {
	*object[*meter]
	ranking *rate.Ranking
}

func newMeter(in *instance, r *router, args arguments) (starlark.Value, error) {
	window := period(time.Second)
	if err := cmp.Or(args.unpack("window?", &window), in.only("a meter can be made", startHook)); err != nil {
		return nil, err
	}
	limit := in.values.Bound("entries", bounds.Meter(r.Scale.Rate, time.Duration(window)))
	m := &meter{ranking: rate.NewRanking(rate.NewMeter(time.Duration(window), limit))}
	m.object, m.ranking.Full = meterClass.new(in, m), in.reached(limit)
	return m, nil
}

var meterClass = &class[*meter]{name: "meter", methods: methods[*meter]{
	"count": keyMethod(func(in *instance, m *meter, k store.Key) (starlark.Value, error) {
		return starlark.Float(m.ranking.Count(in.router.Now(), k)), nil
	}),
	"rate": keyMethod(func(in *instance, m *meter, k store.Key) (starlark.Value, error) {
		return starlark.Float(m.ranking.Rate(in.router.Now(), k)), nil
	}),
	"remove": keyMethod(func(_ *instance, m *meter, k store.Key) (starlark.Value, error) {
		m.ranking.Remove(k)
		return starlark.None, nil
	}),
	"add":   addToMeter,
	"least": leastOfMeter,
}}

func addToMeter(in *instance, m *meter, args arguments) (starlark.Value, error) {
	k, weight := key(0), number(1)
	if err := args.unpack("key", &k, "weight?", &weight); err != nil {
		return nil, err
	}
	if weight < 0 || weight > 1e100 {
		return nil, fmt.Errorf("add: a weight cannot be %v", weight)
	}
	if m.ranking.Remove(store.Key(k)); m.ranking.Len() > bounds.Table(in.capacity, in.router.Scale.Rate) {
		return nil, fmt.Errorf("add: the meter ranks %d chunks, far more than the cache holds; remove each in the hook evicted", m.ranking.Len())
	}
	m.ranking.Add(in.router.Now(), store.Key(k), float64(weight))
	return starlark.None, nil
}

func leastOfMeter(in *instance, m *meter, args arguments) (starlark.Value, error) {
	if m.ranking.Len() == 0 {
		return nil, errors.New("least: no chunk has been added to the meter")
	}
	k, worth := m.ranking.Least(in.router.Now())
	return starlark.Tuple{key(k).value(), starlark.Float(worth)}, args.unpack()
}
