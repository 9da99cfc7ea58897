// Command cachenet-node runs the emulated routers, with this module's policies.
package main

import (
	"github.com/cachenet/cachenet/node"

	_ "example.com/mypolicies/policies"
)

func main() { node.Main() }
