package tally

import (
	"slices"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"
)

func TestMergedQuantilesAreWithinABucketOfTheSortedValues(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		values := rapid.SliceOfN(rapid.Int64Range(0, 1e12), 1, 200).Draw(t, "values")
		var halves [2]Histogram
		var sum float64
		for i, v := range values {
			halves[i%2].Observe(time.Duration(v))
			sum += float64(v)
		}
		var h Histogram
		h.Merge(halves[0])
		h.Merge(halves[1])
		if got, want := h.Total(), (Bucket{int64(len(values)), sum}); got != want {
			t.Fatalf("total %v, want %v", got, want)
		}
		slices.Sort(values)
		for _, percent := range []int{1, 50, 99, 100} {
			want := values[(percent*len(values)+99)/100-1]
			if got := int64(h.Quantile(float64(percent) / 100)); max(got-want, want-got) > want/128 {
				t.Fatalf("percentile %d is %d, want %d", percent, got, want)
			}
		}
	})
}

func TestRecordKeepsTheTimelineInOrder(t *testing.T) {
	var c Consumer
	c.Record(5, 5, &Outcomes{CacheHits: 1, Hops: 1}, true)
	c.Record(2, 2, &Outcomes{Failed: 1}, false)
	c.Record(7, 7, &Outcomes{Aggregated: 1, Hops: 2}, false)
	c.Record(5, 7, &Outcomes{OriginHits: 1, Hops: 4}, true)
	want := Consumer{
		Outcomes: Outcomes{CacheHits: 1, OriginHits: 1, Aggregated: 1, Failed: 1, Hops: 7},
		Timeline: []Bin{
			{Index: 2, Outcomes: Outcomes{Failed: 1}},
			{Index: 5, Outcomes: Outcomes{CacheHits: 1, OriginHits: 1, Hops: 5}, Delivered: 1, Watched: 2, WatchedHits: 1},
			{Index: 7, Outcomes: Outcomes{Aggregated: 1, Hops: 2}, Delivered: 2},
		},
	}
	if diff := cmp.Diff(want, c); diff != "" {
		t.Error(diff)
	}
}

func TestTimelinesJoinAtTheLongestBins(t *testing.T) {
	var short, long Consumer
	for interval := range 1000 {
		for _, c := range []*Consumer{&short, &long} {
			if c == &long || interval < 3 {
				c.Fit(interval, 5)
				c.Record(interval, interval+1, &Outcomes{CacheHits: 1}, interval == 300)
			}
		}
	}
	want := []Bin{
		{Index: 0, Outcomes: Outcomes{CacheHits: 259}, Delivered: 258},
		{Index: 1, Outcomes: Outcomes{CacheHits: 256}, Delivered: 256, Watched: 1, WatchedHits: 1},
		{Index: 2, Outcomes: Outcomes{CacheHits: 256}, Delivered: 256},
		{Index: 3, Outcomes: Outcomes{CacheHits: 232}, Delivered: 233},
	}
	got, doublings := JoinTimelines([]*Consumer{&short, &long}, 2)
	if diff := cmp.Diff(want, got); diff != "" || doublings != 8 || len(long.Timeline) != 4 {
		t.Error(doublings, diff)
	}
}
