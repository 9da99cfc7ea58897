// Package emulation runs a network of nodes, each in a network namespace of its own,
// joined by veth pairs. A node program runs one node or, as a worker, many. Starting the
// programs is a Launcher's job.
// It works on Linux only.
//
// A namespace has no name, and lives as long as its program; a veth's ends are
// born in their namespaces. So when the programs end, nothing is left.
package emulation
