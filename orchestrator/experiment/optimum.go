package experiment

import (
	"slices"
	"strings"
	"sync"
)

// optimumAllows lists the keys, and with a dot the sections, that the optimum either takes
// into account or does not depend on. Any other key must have its default. So a new key
// turns the optimum off, and cannot make it wrong, until it is added here.
var optimumAllows = []string{
	"name", "backend", "workers", "docker.", "timeline", "watch", "log", "speedup", "twin", "seed", "repeat", "baseline", "rank_by",
	"topology", "consumers", "producers", "routing", "links.", "cache.",
	"workload.catalog", "workload.popularity", "workload.rate", "workload.consumers", "workload.consumer_skew", "workload.chunks",
	"workload.warmup", "workload.warmup_limit", "workload.warmup_on", "workload.requests",
	"workload.chunk_size", "workload.window", "workload.layers", "workload.timeout", "workload.retries",
	// These do nothing without a key that is not listed.
	"reroute", "workload.regional_share", "workload.fade", "workload.swap_every", "workload.flash_object", "workload.flash_at", "workload.flash_for",
}

func (k *key) allowsOptimum() bool {
	return slices.ContainsFunc(optimumAllows, func(name string) bool {
		return name == k.Name || strings.HasSuffix(name, ".") && strings.HasPrefix(k.Name, name)
	})
}

var defaultSettings = sync.OnceValue(func() *Settings {
	s, _ := draft{}.resolve(nil) // the defaults are valid
	return s
})

// KeyAgainstOptimum returns the first key whose value the search for the best fixed
// placement cannot take into account, or "".
func (s *Settings) KeyAgainstOptimum() string {
	for i := range keys {
		if k := &keys[i]; !k.allowsOptimum() && oneLine(k.write(s)) != oneLine(k.write(defaultSettings())) {
			return k.Name
		}
	}
	return ""
}
