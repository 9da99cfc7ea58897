package results

import (
	"strings"
	"testing"
	"time"

	"github.com/cachenet/cachenet/internal/tally"
)

func TestEachFaultGivesItsReasonAlone(t *testing.T) {
	consumer := func(o *Observation) *tally.Consumer { return o.Nodes[0].Consumer }
	// The two ends of the link from r1 to r2.
	sender := func(o *Observation) *tally.Face { return &o.Nodes[1].Faces[1] }
	receiver := func(o *Observation) *tally.Face { return &o.Nodes[2].Faces[0] }
	fail := func(o *Observation) { o.Requests, consumer(o).Requests, consumer(o).Failed = 11, 11, 1 }
	for name, c := range map[string]struct {
		change      func(*Observation)
		check, text string // empty for a sound run
	}{
		"sound":            {func(*Observation) {}, "", ""},
		"never asked":      {func(o *Observation) { o.Requests++ }, "requests", "of 11 requests, 10 were made"},
		"never ended":      {func(o *Observation) { o.Requests++; consumer(o).Requests++ }, "requests", "10 satisfied and 0 failed"},
		"hit from nowhere": {func(o *Observation) { o.Nodes[1].Router.Hits-- }, "requests", "routers served 3"},
		"never sent":       {func(o *Observation) { sender(o).Interests++ }, "packets", `"r1" to "r2"`},
		"never arrived":    {func(o *Observation) { sender(o).Interests++; sender(o).Transmitted++ }, "packets", `"r1" to "r2"`},
		"never read":       {func(o *Observation) { receiver(o).Received-- }, "packets", `"r1" to "r2"`},
		"malformed":        {func(o *Observation) { o.Nodes[1].Malformed++ }, "corrupt", "1 packets were malformed"},
		"wrong content":    {func(o *Observation) { consumer(o).Corrupt++ }, "corrupt", "1 had the wrong content"},
		"lost as asked":    {func(o *Observation) { fail(o); sender(o).Interests++; sender(o).Lost++ }, "", ""},
		"queue full":       {func(o *Observation) { fail(o); sender(o).Interests++; sender(o).Overflowed++ }, "", ""},
		"send error":       {func(o *Observation) { sender(o).Interests++; sender(o).SendErrors++ }, "drops", `"r1" to "r2"`},
		"device drop":      {func(o *Observation) { sender(o).Interests++; sender(o).DeviceDrops++ }, "drops", `"r1" to "r2"`},
		"socket full":      {func(o *Observation) { receiver(o).Received--; receiver(o).ReceiveDrops++ }, "drops", `"r1" to "r2"`},
		"failed in vain":   {fail, "lag", "no packet was dropped"},
		"late":             {func(o *Observation) { consumer(o).Lateness.Observe(21 * ms) }, "lag", "9.1%"},
		"late but sped up": {func(o *Observation) { consumer(o).Lateness.Observe(21 * ms); o.Speedup = 2 }, "", ""},
		"some overhead":    {func(o *Observation) { consumer(o).Overhead = float64(4 * ms) }, "", ""},
		"much overhead":    {func(o *Observation) { consumer(o).Overhead = float64(9 * ms) }, "overhead", "0.900 ms to the mean latency, 20%"},
		"busy":             {func(o *Observation) { o.Host.CPU = 1700 * ms }, "", ""},
		"busy afterwards":  {func(o *Observation) { o.Host.CPU, o.Host.Draining = 2500*ms, 800*ms }, "", ""},
		"too busy":         {func(o *Observation) { o.Host.CPU = 1900 * ms }, "cpu", "95% of 2 cores"},
		"over its quota":   {func(o *Observation) { o.Host.CPU, o.Host.Quota = 480*ms, 0.5 }, "cpu", "96% of 0.5 cores"},
		"hardly throttled": {func(o *Observation) { o.Host.Throttled = 5 * ms }, "", ""},
		"throttled":        {func(o *Observation) { o.Host.Throttled = 80 * ms }, "cpu", "throttled nodes for 8%"},
		"simulated":        {func(o *Observation) { fail(o); o.Host = nil }, "", ""},
		"false aggregation": {func(o *Observation) {
			for i := range o.Links {
				o.Links[i].Shape.Delay = 0
			}
		}, "overhead", "10.0% of requests aggregate"},
	} {
		t.Run(name, func(t *testing.T) {
			o := worked()
			c.change(o)
			f := o.Fidelity()
			if c.check == "" {
				if f.Verdict != "ok" || f.Degraded() || f.SuggestedSpeedup != 0 {
					t.Errorf("got %+v, want ok", f)
				}
				return
			}
			if f.Verdict != "degraded" || len(f.Reasons) != 1 || f.Reasons[0].Check != c.check || !strings.Contains(f.Reasons[0].Text, c.text) {
				t.Errorf("got %+v, want %s: %s", f, c.check, c.text)
			}
			fromLoad := c.check != "requests" && c.check != "packets" && c.check != "corrupt"
			if (f.SuggestedSpeedup > 0) != fromLoad || f.SuggestedSpeedup >= o.Speedup {
				t.Errorf("suggests the speedup %v", f.SuggestedSpeedup)
			}
		})
	}
}

func TestSuggestedSpeedupFitsTheCores(t *testing.T) {
	// 8 s of CPU are 40% of two cores for 10 s, so 100 s of experiment allow 10.
	o := worked()
	o.Span, o.Speedup = 100*time.Second, 50
	o.Host.CPU, o.Host.Elapsed = 8*time.Second, 4*time.Second
	if got := o.Fidelity().SuggestedSpeedup; got != 10 {
		t.Errorf("got %v, want 10", got)
	}
}

func TestAStallIsToldFromOverload(t *testing.T) {
	const brief = 100 * time.Microsecond
	for name, c := range map[string]struct {
		held        int // of the ten requests
		long, other time.Duration
		cpu         time.Duration
		stallMs     float64
		speedup     float64
	}{
		"one stall":              {2, 3 * time.Second, brief, 100 * ms, 3000, 0},
		"most of a short run":    {7, 3 * time.Second, brief, 100 * ms, 3000, 0},
		"the whole run":          {10, 3 * time.Second, 0, 100 * ms, 0, 0.05},
		"always slow":            {0, 0, ms, 100 * ms, 0, 0.2},
		"always slow, and stall": {2, 3 * time.Second, ms, 100 * ms, 0, 0.05},
		"queues on busy cores":   {2, 3 * time.Second, brief, 1700 * ms, 0, 0.1},
	} {
		o := worked()
		consumer := o.Nodes[0].Consumer
		for i := range 10 {
			lag := c.other
			if i < c.held {
				lag = c.long
			}
			consumer.Overheads.Observe(lag)
			consumer.Overhead, consumer.Latency = consumer.Overhead+float64(lag), consumer.Latency+float64(lag)
		}
		o.Host.CPU = c.cpu
		if f := o.Fidelity(); !f.Degraded() || f.StallMs != c.stallMs || f.SuggestedSpeedup != c.speedup {
			t.Errorf("%s gives %+v", name, f)
		}
	}
}

func TestRoundSpeedup(t *testing.T) {
	for x, want := range map[float64]float64{1: 1, 1.99: 1, 4.9: 2, 9.99: 5, 0.03: 0.02, 730: 500, 0.19999999999: 0.2} {
		if got := RoundSpeedup(x); got != want {
			t.Errorf("%v rounds to %v, want %v", x, got, want)
		}
	}
}
