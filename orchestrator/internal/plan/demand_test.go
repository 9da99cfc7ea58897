package plan

import (
	"slices"
	"testing"
)

func objectsOf(t *testing.T, p *Phase, consumer int) (objects []uint64) {
	t.Helper()
	s, err := p.For(consumer).Demand.Open()
	if err != nil {
		t.Fatal(err)
	}
	for r, more := s.Next(); more; r, more = s.Next() {
		objects = append(objects, r.Object)
	}
	return objects
}

func TestRoundsAskForTheObjectsOfACountedWarmup(t *testing.T) {
	r := mustPlan(t, "topology: tree")
	counted := r.WarmupOf(4000)
	for _, consumer := range r.Consumers {
		var got []uint64
		var round *Phase
		for number, objects := range []int{3, 200, 800} {
			round = r.Round(number, objects, round)
			got = append(got, objectsOf(t, round, consumer)...)
		}
		if want := objectsOf(t, &counted, consumer); len(got) < 50 || !slices.Equal(got, want[:len(got)]) {
			t.Errorf("node %d asks for %v, want the start of %v", consumer, got, want)
		}
	}
}
