package results

import (
	"strings"
	"testing"
)

func TestOnlyRunsOfDifferentBuildsAreWarnedOf(t *testing.T) {
	simulated, emulated := Programs{Cachenet: "aa"}, Programs{Cachenet: "aa", Node: "bb"}
	for _, c := range []struct {
		first, second Programs
		want          string
	}{
		{simulated, emulated, ""},
		{Programs{}, Programs{}, ""},
		{simulated, Programs{Cachenet: "cc"}, "2 builds of cachenet: version v, SHA-256 aa (1 of 2 runs); version v, SHA-256 cc (1 of 2 runs)."},
		{Programs{}, simulated, "version v, no hash recorded (1 of 2 runs)"},
		{emulated, Programs{Cachenet: "aa", Node: "cc"}, "2 builds of cachenet-node: SHA-256 bb (1 of 2 runs); SHA-256 cc"},
	} {
		got := strings.Join(BuildWarnings([]*Run{{Version: "v", Programs: c.first}, {Version: "v", Programs: c.second}}), "\n")
		if !strings.Contains(got, c.want) || (got == "") != (c.want == "") {
			t.Errorf("%+v and %+v give %q, want %q", c.first, c.second, got, c.want)
		}
	}
}
