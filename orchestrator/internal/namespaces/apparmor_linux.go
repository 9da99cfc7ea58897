package namespaces

import (
	"fmt"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"
)

// appArmorDenies reports whether AppArmor keeps this process from using its capabilities.
// Ubuntu lets a program without a profile make a user namespace, and then moves it to
// such a profile, where it still appears to have them all.
func appArmorDenies(root fs.FS) bool {
	label, _ := fs.ReadFile(root, "proc/self/attr/current") // a host without AppArmor may lack it
	return strings.Contains(string(label), "unprivileged_userns") && strings.Contains(string(label), "(enforce)")
}

// appArmorRemedy says how to let a program have user namespaces, with scripts/deb/apparmor-profile.
func appArmorRemedy(root fs.FS, program string) string {
	const installed = "/etc/apparmor.d/cachenet"
	load := "sudo apparmor_parser -r " + installed
	covered := []string{"/usr/bin/cachenet", "/usr/local/bin/cachenet"}
	if !slices.Contains(covered, program) {
		return fmt.Sprintf("install cachenet with its AppArmor profile, %s, from the .deb; the profile covers only %s, and this is %s",
			installed, strings.Join(covered, " and "), program)
	}
	if _, err := fs.Stat(root, installed[1:]); err != nil {
		load = fmt.Sprintf("sudo cp %s %s && %s", filepath.Join(program, "../../share/cachenet/apparmor-profile"), installed, load)
	}
	return "load cachenet's AppArmor profile, which allows user namespaces: " + load
}
