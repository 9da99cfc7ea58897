package namespaces

import (
	"strings"
	"testing"
	"testing/fstest"
)

func TestAppArmorDeniesOnlyInUbuntusProfile(t *testing.T) {
	for label, want := range map[string]bool{
		"unprivileged_userns (enforce)\n":  true,
		"unprivileged_userns (complain)\n": false,
		"cachenet (unconfined)\n":          false,
		"docker-default (enforce)\n":       false,
		"unconfined\n":                     false,
	} {
		if got := appArmorDenies(fstest.MapFS{"proc/self/attr/current": {Data: []byte(label)}}); got != want {
			t.Errorf("%q: %v", label, got)
		}
	}
	if appArmorDenies(fstest.MapFS{}) {
		t.Error("a host without AppArmor denies")
	}
}

func TestTheRemedyNamesTheAppArmorProfile(t *testing.T) {
	bare, installed := fstest.MapFS{}, fstest.MapFS{"etc/apparmor.d/cachenet": {}}
	for _, c := range []struct {
		root          fstest.MapFS
		program, want string
	}{
		{installed, "/usr/bin/cachenet", ": sudo apparmor_parser -r /etc/apparmor.d/cachenet"},
		{bare, "/usr/local/bin/cachenet", ": sudo cp /usr/local/share/cachenet/apparmor-profile /etc/apparmor.d/cachenet && sudo apparmor_parser"},
		{installed, "/home/me/bin/cachenet", "and this is /home/me/bin/cachenet"},
	} {
		if got := appArmorRemedy(c.root, c.program); !strings.Contains(got, c.want) {
			t.Errorf("%s: %s", c.program, got)
		}
	}
}
