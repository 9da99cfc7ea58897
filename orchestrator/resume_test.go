package orchestrator

import "testing"

func TestAChangeIsQuotedAsItWasWritten(t *testing.T) {
	got := firstChange("workers: 2\ntwin: false\n", "workers: 3\nspeedup: 0.5\ntwin: false\n")
	if want := `it had "twin: false", and now has "speedup: 0.5"`; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
