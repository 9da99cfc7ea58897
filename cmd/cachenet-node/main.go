// Command cachenet-node is the program in every namespace or container. The
// cachenet command starts it.
//
// Thousands of copies may run at once, so it links nothing that a node does not
// need.
package main

import "github.com/cachenet/cachenet/node"

func main() { node.Main() }
