package experiment

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/cachenet/cachenet/internal/spec"
	"github.com/cachenet/cachenet/node"
	"github.com/cachenet/cachenet/results"
	"github.com/cachenet/cachenet/topo"
	"github.com/cachenet/cachenet/traffic"
)

// Key describes a key of the experiment file.
type Key struct {
	Name    string // with dots between sections
	Default string
	Help    string // in Markdown
}

var markup = regexp.MustCompile("`|\\[([^][]+)\\]\\([^()]*\\)")

// PlainHelp returns Help without its code marks and links.
func (k Key) PlainHelp() string { return markup.ReplaceAllString(k.Help, "$1") }

// scope is what a change of a key's value affects.
type scope int

const (
	ofExperiment scope = iota // it cannot be swept
	ofNetwork                 // the graph, its links or its routes
	ofRun
)

type key struct {
	Key
	scope scope
	field[Settings]
}

const (
	maxCache  = 1_000_000_000
	maxChunk  = 8000
	maxChunks = 1_000_000
)

// keys is every key, in the order of a written experiment file.
var keys = []key{
	{Key{"name", "experiment", "The name of the result folder. By default it is the experiment file's name"},
		ofExperiment, scalar(anyText, func(s *Settings) *string { return &s.Name })},
	{Key{"backend", "netns", "`netns` emulates the network in namespaces, and `docker` in containers; `sim` simulates it"},
		ofRun, scalar(oneOf[string]("netns", "docker", "sim"), func(s *Settings) *string { return &s.Backend })},
	{Key{"workers", "per-node", "How many [worker processes](workers.md) run the nodes on `netns`: `per-node`, `cores` or a number. A few workers are much faster on a large network"},
		ofNetwork, scalar(workers, func(s *Settings) *int { return &s.Workers })},
	{Key{"topology", "tree", "The [network](topologies.md): a generator, a Topology Zoo network, or the path of a file"},
		ofNetwork, topologyField},
	{Key{"consumers", "auto", "The routers that get a consumer: `auto`, `leaves`, `all`, `root`, `core,count=N`, `random,count=N` or a list"},
		ofNetwork, placementField(func(s *Settings) *topo.Placement { return &s.Consumers })},
	{Key{"producers", "auto", "The routers that get a producer, written as for `consumers`"},
		ofNetwork, placementField(func(s *Settings) *topo.Placement { return &s.Producers })},
	{Key{"routing", "hops", "What routes minimise: `hops`, `delay` or `weight`"},
		ofNetwork, scalar(oneOf[topo.Metric]("hops", "delay", "weight"), func(s *Settings) *topo.Metric { return &s.Routing })},
	{Key{"forwarding", "best-route", "How routers use [several paths](forwarding.md): `best-route` uses one, `ecmp` picks by the object's name, `random` picks for each request, and `multicast` uses all"},
		ofNetwork, scalar(oneOf[node.Forwarding]("best-route", "ecmp", "random", "multicast"), func(s *Settings) *node.Forwarding { return &s.Forwarding })},

	{Key{"links.delay", "auto", "One-way delay where the topology gives none. `auto` is the link's length or the great-circle distance at 200 km/ms, or 1 ms without coordinates"},
		ofNetwork, scalar(orAuto(optional(duration)), func(s *Settings) **time.Duration { return &s.Links.Default.Delay })},
	{Key{"links.jitter", "0s", "Each packet's delay differs from the link's by a uniform random amount, up to this much"},
		ofNetwork, within(shapeFields["jitter"], defaultShape)},
	{Key{"links.loss", "0%", "The probability that a link loses a packet"},
		ofNetwork, within(shapeFields["loss"], defaultShape)},
	{Key{"links.bandwidth", "unlimited", "The rate in each direction, such as `10Mbit`, counting Ethernet, IP and UDP headers"},
		ofNetwork, within(shapeFields["bandwidth"], defaultShape)},
	{Key{"links.queue", "100", "How many packets may wait for a link of limited bandwidth"},
		ofNetwork, within(shapeFields["queue"], defaultShape)},
	{Key{"links.each", "[]", "Values for single links, which override the topology's: `[{between: [a, b], delay: 5ms}]`"},
		ofNetwork, eachLinkField},
	{Key{"links.shaper", "auto", "What applies delay and loss in emulation: `netem` or the `node` program. `auto` is netem if the kernel has it"},
		ofNetwork, scalar(oneOf[string]("auto", "netem", "node"), func(s *Settings) *string { return &s.Links.Shaper })},

	{Key{"events", "[]", "[Failures and changes](faults.md) of links and routers during the measurement: `[{at: 2s, link: [a, b], do: down}]`"},
		ofNetwork, eventsField},
	{Key{"reroute", "100ms", "The time from each event until the routes are updated"},
		ofNetwork, scalar(duration, func(s *Settings) *time.Duration { return &s.Reroute })},
	{Key{"commands", "{}", "Shell commands that run in place of routers, with the experiment's privileges: `{r1: ./forwarder.sh}`"},
		ofNetwork, commandsField},

	{Key{"cache.size", "100", "Chunks per router, bytes such as `1GB` or `64MiB`, or a share such as `1%` of the catalog or of a trace's distinct chunks"},
		ofRun, within(policyFields["size"], defaultPolicy)},
	{Key{"cache.allocation", "uniform", "How the routers share their total size: `uniform`; in proportion to `degree`, `betweenness`, or nearness to the `edge` or the `core`; or only some get it: `central,share=S`, `random,count=N` or `medians,count=N`"},
		ofRun, allocationField},
	{Key{"cache.strategy", "lce", "The [caching strategy](policies.md), which decides where copies are stored"},
		ofRun, within(policyFields["strategy"], defaultPolicy)},
	{Key{"cache.replacement", "auto", "The replacement policy, which decides what a full cache evicts. `auto` is `lru`, unless the strategy has its own rule"},
		ofRun, within(replacementField, defaultPolicy)},
	{Key{"cache.nodes", "{}", "Values for single routers: `{r1: 0, r2: {size: 500, strategy: lcd, replacement: lfu}}`"},
		ofRun, eachNodeField},

	{Key{"workload.trace", "none", "The path of a [trace](traces.md) to replay, in place of a catalog and its popularity"},
		ofRun, traceField},
	{Key{"workload.sample", "100%", "The share of a [trace](traces.md)'s objects to replay, with all their requests. The caches are scaled to match"},
		ofRun, scalar(sampleShare, func(s *Settings) *float64 { return &s.Workload.sample })},
	{Key{"workload.catalog", "10000", "The number of objects. With P producers, producer r mod P serves the object of rank r"},
		ofRun, scalar(rank, func(s *Settings) *int { return &s.Workload.Catalog })},
	{Key{"workload.popularity", "zipf", "The popularity distribution of the objects"},
		ofRun, kinded("laws", traffic.ParsePopularity, func(s *Settings) **traffic.Popularity { return &s.Workload.Popularity })},
	{Key{"workload.rate", "2000", "Objects requested per second in the whole network, as a Poisson process"},
		ofRun, scalar(number(1e-6, 1e9), func(s *Settings) *float64 { return &s.Workload.Rate })},
	{Key{"workload.warmup", "auto", "Objects requested before the measurement. `auto` continues until the caches have [settled](warmup.md). For a trace, `auto` is 0, or the warm-up that the trace was exported with"},
		ofRun, warmupField},
	{Key{"workload.warmup_limit", "10000000", "The most chunks that an automatic warm-up requests"},
		ofRun, scalar(whole[int](1, 1e10), func(s *Settings) *int { return &s.Workload.warmupLimit })},
	{Key{"workload.warmup_on", "auto", "Where an emulated run warms up: in the simulator (`sim`) or on its own `backend`. `auto` is `sim` for an automatic warm-up, and `backend` for a count"},
		ofRun, scalar(oneOf[string]("auto", "sim", "backend"), func(s *Settings) *string { return &s.Workload.warmupOn })},
	{Key{"workload.requests", "20000", "Objects requested during the measurement. For a trace, the default is all that follow the warm-up"},
		ofRun, scalar(whole[int](1, 1e10), func(s *Settings) *int { return &s.Workload.Requests })},
	{Key{"workload.consumers", "{}", "Values for single consumers, by their names or their routers': `{c0: {rate: 50, popularity: uniform, region: 2}}`. The others share what is left of the rate"},
		ofRun, eachConsumerField},
	{Key{"workload.consumer_skew", "0", "The Zipf exponent of the [consumers' rates](demand.md). 0 gives them equal rates"},
		ofRun, scalar(number(0, 100), func(s *Settings) *float64 { return &s.Workload.ConsumerSkew })},
	{Key{"workload.regions", "1", "The number of [regions](demand.md): groups of nearby consumers, each with its own ranking of the objects"},
		ofRun, scalar(regionNumber, func(s *Settings) *int { return &s.Workload.Regions })},
	{Key{"workload.regional_share", "50%", "The share of the ranks whose objects differ from region to region"},
		ofRun, scalar(percent, func(s *Settings) *float64 { return &s.Workload.regionalShare })},
	{Key{"workload.lifetime", "unlimited", "Turns on the [shot-noise model](demand.md): in each lifetime, `workload.catalog` new objects are born"},
		ofRun, scalar(orWord("unlimited", period), func(s *Settings) *time.Duration { return &s.Workload.Lifetime })},
	{Key{"workload.fade", "exponential", "How an object's requests end: `exponential` divides their rate by e in each lifetime, and `abrupt` stops them after one"},
		ofRun, scalar(oneOf[string]("exponential", "abrupt"), func(s *Settings) *string { return &s.Workload.fade })},
	{Key{"workload.swap_share", "0%", "The share of the popular objects that swap ranks with random other objects. The popular objects are the top ranks that get half of all requests"},
		ofRun, scalar(percent, func(s *Settings) *float64 { return &s.Workload.swapShare })},
	{Key{"workload.swap_every", "1m0s", "The time between such swaps, from the start of the [warm-up](warmup.md)"},
		ofRun, scalar(period, func(s *Settings) *time.Duration { return &s.Workload.swapEvery })},
	{Key{"workload.flash_share", "0%", "The share of requests that a flash crowd sends to one object"},
		ofRun, scalar(percent, func(s *Settings) *float64 { return &s.Workload.flashShare })},
	{Key{"workload.flash_object", "auto", "The rank of the flash crowd's object. `auto` is the last of the catalog"},
		ofRun, scalar(orAuto(rank), func(s *Settings) *int { return &s.Workload.flashObject })},
	{Key{"workload.flash_at", "0s", "When the flash crowd begins, from the start of the measurement"},
		ofRun, scalar(duration, func(s *Settings) *time.Duration { return &s.Workload.flashAt })},
	{Key{"workload.flash_for", "auto", "How long the flash crowd lasts. `auto` is until the end"},
		ofRun, scalar(orAuto(period), func(s *Settings) *time.Duration { return &s.Workload.flashFor })},
	{Key{"workload.chunk_size", "1024", "Bytes of content in a chunk, up to 8000"},
		ofRun, scalar(whole[int](0, maxChunk), func(s *Settings) *int { return &s.Workload.ChunkSize })},
	{Key{"workload.chunks", "1", "Chunks in an object, which are fetched in order"},
		ofRun, chunksField},
	{Key{"workload.object_size", "fixed", "The distribution of the [objects' sizes](demand.md), such as `lognormal,median=50kB`, in place of `workload.chunks`"},
		ofRun, kinded("sizes", traffic.ParseSizes, func(s *Settings) **traffic.Sizes { return &s.Workload.ObjectSize })},
	{Key{"workload.freshness", "unlimited", "How long a stored chunk may be served before it is [stale](demand.md)"},
		ofRun, scalar(orWord("unlimited", period), func(s *Settings) *time.Duration { return &s.Workload.Freshness })},
	{Key{"workload.window", "1", "Chunks of one object that may be pending at once"},
		ofRun, scalar(whole[int](1, 1e4), func(s *Settings) *int { return &s.Workload.Window })},
	{Key{"workload.layers", "1", "Priority layers, up to 8. Chunk i of an object's n is in layer i × layers / n; an object of fewer chunks than layers is in layer rank mod layers"},
		ofRun, scalar(whole[int](1, 8), func(s *Settings) *int { return &s.Workload.Layers })},
	{Key{"workload.timeout", "1s", "How long a consumer waits before it asks again"},
		ofRun, scalar(period, func(s *Settings) *time.Duration { return &s.Workload.Timeout })},
	{Key{"workload.retries", "10", "How many times a consumer asks again before the request fails"},
		ofRun, scalar(whole[int](0, 1000), func(s *Settings) *int { return &s.Workload.Retries })},

	{Key{"docker.image", "auto", "An image on this host for the nodes' [containers](containers.md). `auto` is one that holds only the node program"},
		ofNetwork, scalar(orAuto(imageName), func(s *Settings) *string { return &s.Docker.Image })},
	{Key{"docker.cpus", "unlimited", "The CPU limit of each container in cores, such as `0.5`"},
		ofNetwork, scalar(orWord("unlimited", number(0.01, 1e4)), func(s *Settings) *float64 { return &s.Docker.CPUs })},
	{Key{"docker.memory", "unlimited", "The memory limit of each container, such as `64MiB`"},
		ofNetwork, scalar(orWord("unlimited", memorySize), func(s *Settings) *int64 { return &s.Docker.Memory })},

	{Key{"timeline", "auto", "The interval of timeline.csv. `auto` gives 100 to 250 rows of at least 1 ms, however long the downloads last"},
		ofRun, scalar(orAuto(period), func(s *Settings) *time.Duration { return &s.Timeline })},
	{Key{"watch", "auto", "The rank of an object to follow in watch.csv. `auto` is the flash crowd's, if there is one"},
		ofRun, scalar(orAuto(rank), func(s *Settings) *int { return &s.watch })},
	{Key{"log", "none", "`requests` also writes a row for each measured request, for [metrics of your own](results.md)"},
		ofExperiment, scalar(oneOf[string]("none", "requests"), func(s *Settings) *string { return &s.Log })},
	{Key{"speedup", "1", "How much faster than the wall clock emulation runs. `auto` finds a value at which the host keeps up"},
		ofRun, scalar(orAuto(number(1e-4, 1e6)), func(s *Settings) *float64 { return &s.Speedup })},
	{Key{"twin", "false", "Whether each emulated run is repeated in the simulator"},
		ofExperiment, scalar(truth, func(s *Settings) *bool { return &s.Twin })},
	{Key{"seed", "1", "The random seed of the topology, the placement of hosts, the requests and the policies"},
		ofRun, scalar(whole[uint64](0, math.MaxInt64/2), func(s *Settings) *uint64 { return &s.Seed })},
	{Key{"repeat", "1", "The number of runs of each combination, with consecutive seeds"},
		ofExperiment, scalar(whole[int](1, maxRuns), func(s *Settings) *int { return &s.repeat })},
	{Key{"baseline", "auto", "The policy that others are compared with: a strategy, a replacement policy or `strategy/replacement`. `auto` is lce if it runs, else the first"},
		ofExperiment, scalar(anyText, func(s *Settings) *string { return &s.baseline })},
	{Key{"rank_by", "hit_ratio", "The metric that orders the table and the [report](report.md), such as `origin_load` or `latency_mean_ms`"},
		ofExperiment, scalar(oneOf[string](results.RankMetrics()...), func(s *Settings) *string { return &s.rankBy })},
}

var rank = whole[int](1, traffic.MaxCatalog)

func defaultShape(s *Settings) *Shape { return &s.Links.Default }

func defaultPolicy(s *Settings) *Policy { return &s.Cache.Policy }

// Keys describes the keys of the experiment file, other than sweep.
func Keys() []Key {
	list := make([]Key, len(keys))
	for i, k := range keys {
		list[i] = k.Key
	}
	return list
}

// Choices returns the fixed words and the kinds among a key's values.
func Choices(name string) (words []string, kinds []spec.Info) {
	found, part, err := findKey(name)
	if err != nil || part != "" {
		return nil, nil
	}
	return found.form.Words(), found.listKinds()
}

// findKey returns the key that a dotted name sets, and the rest of the name if it
// goes on into the key's value, as cache.strategy.p does.
func findKey(name string) (k *key, part string, err error) {
	var names []string
	for i := range keys {
		k := &keys[i]
		if name == k.Name {
			return k, "", nil
		}
		if part, ok := strings.CutPrefix(name, k.Name+"."); ok && (k.hasKind() || k.Name == "cache.nodes") {
			return k, part, nil
		}
		names = append(names, k.Name)
	}
	// A key in the wrong section is a likelier slip than a misspelling.
	last := name[strings.LastIndex(name, ".")+1:]
	if i := slices.IndexFunc(names, func(n string) bool { return n == last || strings.HasSuffix(n, "."+last) }); i >= 0 {
		return nil, "", fmt.Errorf("unknown %q; did you mean %q?", name, names[i])
	}
	return nil, "", spec.Unknown(name, append(append(names, sections...), "sweep"))
}

var sections = []string{"links", "cache", "workload", "docker"}
