package main

import (
	"fmt"
	"os"

	"github.com/cachenet/cachenet/internal/sanitize"
	"github.com/cachenet/cachenet/results"
)

// warnOfBuilds repeats on the terminal what the folders' report says of their builds.
func warnOfBuilds(folders []string) {
	var all []*results.Run
	for _, folder := range folders {
		runs, _ := results.Read(folder) // the report has just read them
		all = append(all, runs...)
	}
	for _, warning := range results.BuildWarnings(all) {
		fmt.Fprintln(os.Stderr, "warning:", sanitize.Text(warning))
	}
}
