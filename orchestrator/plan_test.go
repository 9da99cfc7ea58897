package orchestrator

import (
	"reflect"
	"testing"

	"github.com/cachenet/cachenet/orchestrator/experiment"
)

// planSweep plans two seeds of each of four combinations, on one network.
func planSweep(t *testing.T, p *planner) []*job {
	t.Helper()
	e, err := experiment.Load("", []experiment.Override{
		{Key: "backend", Values: []string{"sim"}},
		{Key: "repeat", Values: []string{"2"}},
		{Key: "cache.size", Values: []string{"10", "20"}},
		{Key: "workload.popularity", Values: []string{"zipf,alpha=0.7", "zipf,alpha=0.9"}},
	})
	if err != nil {
		t.Fatal(err)
	}
	jobs := newJobs(e.Runs)
	if _, err := p.planHere(t.Context(), jobs); err != nil || len(jobs) != 8 {
		t.Fatalf("%d jobs, and %v", len(jobs), err)
	}
	return jobs
}

func TestOnlySeedsShareASetup(t *testing.T) {
	jobs := planSweep(t, new(planner))
	for i, a := range jobs {
		if r, err := a.planOn(a.setup.Network); err != nil || r.Setup != a.setup {
			t.Errorf("%s is planned again: %v", a, err)
		}
		for k, b := range jobs {
			if shared := a.setup == b.setup; shared != (i/2 == k/2) {
				t.Errorf("%s and %s share a setup: %v", a, b, shared)
			}
		}
	}
}

func TestPlansThatAreNotKeptComeOutTheSame(t *testing.T) {
	kept, full := planSweep(t, new(planner)), &planner{kept: keptBytes}
	for i, j := range planSweep(t, full) {
		n, err := full.network(j)
		if err != nil || j.setup != nil {
			t.Fatalf("%s holds a setup beyond the bound, or has no network: %v", j, err)
		}
		got, err := j.planOn(n)
		if err != nil {
			t.Fatal(err)
		}
		want := kept[i].setup.Run(&kept[i].Settings)
		if !reflect.DeepEqual(got.Configs, want.Configs) || !reflect.DeepEqual(got.Measure, want.Measure) {
			t.Errorf("%s has another plan when it is made again", j)
		}
	}
}
