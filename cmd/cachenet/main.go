// Command cachenet compares in-network caching policies on emulated and
// simulated networks.
package main

import "github.com/cachenet/cachenet/cmd/cli"

func main() { cli.Main() }
