//go:build linux

package main

import (
	"fmt"
	"os/exec"
	"strings"
)

// python returns an interpreter that has a module, or says that there is none.
func (b *bench) python(module string) (interpreter string, found bool) {
	for _, interpreter := range []string{"python3", "/usr/bin/python3"} {
		if b.command(interpreter, "-c", "import "+module).Run() == nil {
			return interpreter, true
		}
	}
	fmt.Printf("  (Python cannot import %s)\n", module)
	return "", false
}

// ndnd returns the contender that runs NDNd in a router's place. If that is missing, it
// says so and returns nil.
func ndnd[T any](contender func(figures *T, name, command string) func() error, figures *T) func() error {
	if _, err := exec.LookPath("ndnd"); err != nil {
		fmt.Println("  (ndnd is not on the PATH)")
		return nil
	}
	return contender(figures, "ndnd", "examples/ndnd/forwarder.sh")
}

// line returns the settings of a consumer, some routers and a producer in a row.
// A command, if there is one, runs in place of each router.
func line(routers int, command string) []string {
	settings := []string{fmt.Sprint("topology=line,routers=", routers), "links.delay=0"}
	if command == "" {
		return settings
	}
	var places []string
	for i := range routers {
		places = append(places, fmt.Sprintf("r%d: %q", i, command))
	}
	return append(settings, "commands={"+strings.Join(places, ", ")+"}")
}
