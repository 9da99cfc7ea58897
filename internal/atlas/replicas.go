package atlas

// Replicas sees into every cache of a simulated network. Its distances and paths are by the
// routing metric, and not by hops.
type Replicas interface {
	// Join gives it the way to look into a router's cache.
	Join(id int, has func(key uint64) bool)
	// Nearest returns the nearest other router that has a chunk, among those that are nearer
	// than its producer or as near. If there is none, it returns 0.
	Nearest(from, producer int, key uint64, orAsNear bool) int
	// Next returns the neighbour of from on the best path to another router, or 0.
	Next(from, to int) int
}
