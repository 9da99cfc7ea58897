package traffic

import (
	"encoding/json"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"gonum.org/v1/gonum/stat/distuv"
	"pgregory.net/rapid"

	"github.com/cachenet/cachenet/internal/model"
)

var baseDemand = Demand{Count: 100, Span: time.Second, Catalog: 50, Popularity: "zipf", Seed: 1, Phase: "measure"}

func demandWith(change func(*Demand)) Demand {
	d := baseDemand
	change(&d)
	return d
}

func drain(t rapid.TB, d Demand) (times []time.Duration, objects []uint64) {
	t.Helper()
	stream, err := d.Open()
	if err != nil {
		t.Fatal(err)
	}
	for r, ok := stream.Next(); ok; r, ok = stream.Next() {
		times, objects = append(times, r.At), append(objects, r.Object)
	}
	if r, ok := stream.Next(); ok {
		t.Fatalf("%v follows the end", r)
	}
	return times, objects
}

func TestArrivalsAreSortedAndWithinTheSpan(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		d := baseDemand
		d.Count, d.Seed = rapid.IntRange(0, 300).Draw(t, "count"), rapid.Uint64().Draw(t, "seed")
		d.Span = time.Duration(rapid.Int64Min(1).Draw(t, "span"))
		times, _ := drain(t, d)
		outside := func(at time.Duration) bool { return at < 0 || at >= d.Span }
		if len(times) != d.Count || !slices.IsSorted(times) || slices.ContainsFunc(times, outside) {
			t.Fatalf("%d arrivals: %v", len(times), times)
		}
	})
}

func TestArrivalsArePoisson(t *testing.T) {
	d := demandWith(func(d *Demand) { d.Count, d.Span = 200_000, time.Hour })
	times, objects := drain(t, d)
	spread, gaps, ranks := make([]float64, 50), make([]float64, 50), make([]float64, d.Catalog)
	rate := float64(d.Count) / d.Span.Seconds()
	var last time.Duration
	for i, at := range times {
		spread[50*at/d.Span]++
		gaps[int(50*-math.Expm1(-rate*(at-last).Seconds()))]++
		ranks[objects[i]-1]++
		last = at
	}
	even := slices.Repeat([]float64{1}, 50)
	checkFit(t, spread, even)
	checkFit(t, gaps, even)
	checkFit(t, ranks, model.Zipf(50, 0.8, 0))
}

// The k-th of n uniform times has the law Beta(k, n+1-k).
func TestFewArrivalsAreOrderStatistics(t *testing.T) {
	var counts [3][20]float64
	for consumer := range 10_000 {
		times, _ := drain(t, demandWith(func(d *Demand) { d.Count, d.Consumer = 3, consumer }))
		for i, at := range times {
			law := distuv.Beta{Alpha: float64(i + 1), Beta: float64(3 - i)}
			counts[i][int(20*law.CDF(at.Seconds()))]++
		}
	}
	for _, c := range counts {
		checkFit(t, c[:], slices.Repeat([]float64{1}, 20))
	}
}

func TestWhatEachFieldChanges(t *testing.T) {
	times, objects := drain(t, baseDemand)
	for _, c := range []struct {
		field                  string
		change                 func(*Demand)
		sameTimes, sameObjects bool
	}{
		{"nothing", func(*Demand) {}, true, true},
		{"span", func(d *Demand) { d.Span *= 2 }, false, true},
		{"count", func(d *Demand) { d.Count *= 2 }, false, true},
		{"popularity", func(d *Demand) { d.Popularity = "uniform" }, true, false},
		{"catalog", func(d *Demand) { d.Catalog = 5e8 }, true, false},
		{"seed", func(d *Demand) { d.Seed++ }, false, false},
		{"phase", func(d *Demand) { d.Phase = "warmup" }, false, false},
		{"consumer", func(d *Demand) { d.Consumer++ }, false, false},
	} {
		newTimes, newObjects := drain(t, demandWith(c.change))
		sameTimes, sameObjects := slices.Equal(times, newTimes), slices.Equal(objects, newObjects[:baseDemand.Count])
		if sameTimes != c.sameTimes || sameObjects != c.sameObjects {
			t.Errorf("changing %s: same times %v, same objects %v", c.field, sameTimes, sameObjects)
		}
	}
}

func TestDemandSurvivesJSON(t *testing.T) {
	want := demandWith(func(d *Demand) { d.Seed, d.Consumer = math.MaxUint64, 7 })
	text, err := json.Marshal(want)
	if err != nil {
		t.Fatal(err)
	}
	var got Demand
	if err := json.Unmarshal(text, &got); err != nil || got != want {
		t.Errorf("%s reads back as %+v, %v", text, got, err)
	}
}

func TestNextDoesNotAllocate(t *testing.T) {
	stream, err := demandWith(func(d *Demand) { d.Count, d.Catalog = 1e9, 5e8 }).Open()
	if err != nil {
		t.Fatal(err)
	}
	if n := testing.AllocsPerRun(1000, func() { stream.Next() }); n != 0 {
		t.Errorf("%v allocations a request", n)
	}
}

func TestOpenNamesTheBadField(t *testing.T) {
	for want, change := range map[string]func(*Demand){
		"count: -1":              func(d *Demand) { d.Count = -1 },
		"span:":                  func(d *Demand) { d.Span = 0 },
		"catalog: 0":             func(d *Demand) { d.Catalog = 0 },
		"catalog: 1000000000001": func(d *Demand) { d.Catalog = MaxCatalog + 1 },
		"popularity:":            func(d *Demand) { d.Popularity = "pareto" },
	} {
		if _, err := demandWith(change).Open(); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("got %v, want an error that starts %q", err, want)
		}
	}
}
