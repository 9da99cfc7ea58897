// Command cachenet is cachenet with this module's policies.
package main

import (
	"github.com/cachenet/cachenet/cmd/cli"

	_ "example.com/mypolicies/policies"
)

func main() { cli.Main() }
