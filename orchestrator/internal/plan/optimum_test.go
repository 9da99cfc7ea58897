package plan

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
)

func TestWhereThereIsNoOptimum(t *testing.T) {
	for key, file := range map[string]string{
		"workload.swap_share":  "workload: {swap_share: 10%, swap_every: 1s}",
		"workload.flash_share": "workload: {flash_share: 10%}",
		"workload.regions":     "workload: {regions: 2}",
		"workload.object_size": "workload: {object_size: lognormal}",
		"workload.freshness":   "workload: {freshness: 1s}",
		"forwarding":           "forwarding: ecmp",
		"workload.lifetime":    "workload: {lifetime: 10s}",
		"events":               "events: [{at: 1s, router: r1, do: restart}]",
		"commands":             "commands: {r1: ./forwarder.sh}",
	} {
		if _, err := mustPlan(t, file).Optimum(); err == nil || !strings.Contains(err.Error(), key) {
			t.Errorf("%s: got the error %v", key, err)
		}
		if _, err := planOf(t, file+"\ncache: {strategy: optimal}"); err == nil || !strings.Contains(err.Error(), key) {
			t.Errorf("%s, with optimal: got the error %v", key, err)
		}
	}
	if _, err := planOf(t, "cache: {strategy: optimal, nodes: {r1: {strategy: lce}}}"); err == nil || !strings.Contains(err.Error(), "mixed with lce") {
		t.Errorf("mixed strategies: got the error %v", err)
	}
}

func TestOptimumOfAWorkedExample(t *testing.T) {
	// Of 4 hops, the last router saves 3 for half of the requests, and the first 1 for 3 in 10.
	r := mustPlan(t, "topology: line,routers=3\ncache: {size: 1, nodes: {r1: 0}}\nworkload: {popularity: 'weights,of=3 5 2'}")
	best, err := r.Optimum()
	if err != nil || best.Uncached != 4 || math.Abs(best.Saved-1.8) > 1e-9 {
		t.Fatalf("got %+v, error %v", best, err)
	}
	other, err := NewSetup(r.Network, r.Settings)
	if err != nil {
		t.Fatal(err)
	}
	if again, _ := other.Optimum(); again != best {
		t.Error("an equal setup on the same network solved it again")
	}
}

func TestOptimumFollowsSkewedRates(t *testing.T) {
	// Two consumers at the leaves ask for one object, at rates of 2 to 1. The one cache saves 2 of 3 hops.
	const file = "topology: tree,depth=2\nworkload: {catalog: 1, consumer_skew: 1}\ncache: {size: 0, nodes: {%s: 1}}"
	var saved []float64
	for _, leaf := range []string{"r1", "r2"} {
		best, err := mustPlan(t, fmt.Sprintf(file, leaf)).Optimum()
		if err != nil {
			t.Fatal(err)
		}
		saved = append(saved, best.Saved)
	}
	if slices.Sort(saved); math.Abs(saved[0]-2.0/3) > 1e-9 || math.Abs(saved[1]-4.0/3) > 1e-9 {
		t.Errorf("the two leaves save %v", saved)
	}
}
