package node

import (
	"fmt"
	"os"
)

// Main is all of the program cachenet-node, with the policies that have been registered.
// It is controlled over a socket that is its standard input, or over two pipes that are
// its standard input and output.
func Main() {
	if err := serveStdio(); err != nil {
		fmt.Fprintln(os.Stderr, "cachenet-node:", err)
		os.Exit(1)
	}
}
