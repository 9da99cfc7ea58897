// Package unixsock makes Unix sockets that leave nothing behind, however their
// process ends, and that only its owner can open. It works on Linux only.
package unixsock
