package experiment

import (
	"slices"
	"strings"
	"testing"
)

func TestTheOptimumAllowsOnlyKeysThatExist(t *testing.T) {
	for _, name := range optimumAllows {
		if !slices.Contains(sections, strings.TrimSuffix(name, ".")) && !slices.ContainsFunc(keys, func(k key) bool { return k.Name == name }) {
			t.Errorf("%s is not a key", name)
		}
	}
}

func TestAKeyThatNobodyListedTurnsTheOptimumOff(t *testing.T) {
	s := *defaultSettings()
	s.Workload.Layers++
	if key := s.KeyAgainstOptimum(); key != "" {
		t.Fatalf("%s is against it", key)
	}
	listed := optimumAllows
	defer func() { optimumAllows = listed }()
	optimumAllows = slices.DeleteFunc(slices.Clone(listed), func(name string) bool { return name == "workload.layers" })
	if key := s.KeyAgainstOptimum(); key != "workload.layers" {
		t.Errorf("%q is against it", key)
	}
}
