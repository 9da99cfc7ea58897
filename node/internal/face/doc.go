// Package face carries nodes' frames over UDP, one socket a link, and delays
// or loses them where the kernel cannot. It works on Linux only. One Loop serves all the
// nodes of a process, each with a Set of sockets in its own network namespace.
//
// Its times are readings of the monotonic clock, which all nodes share.
//
// Every event has an ideal time, at which it would have happened on an
// infinitely fast host. A frame is due to leave one link delay after the ideal
// time of its cause, and carries how late it really left. So the host's slowness
// at one hop is made up within the next link's delay instead of adding up, and
// what remains when Data reaches its consumer is the host's part of the latency.
//
// Waking up costs far more than forwarding. Nothing that an event causes is due
// to leave before the shortest of the node's link delays, its slack, has passed.
// So a node that must wake within that time anyway ignores its sockets until
// then, and handles what came in meanwhile by the kernel's timestamps.
package face
