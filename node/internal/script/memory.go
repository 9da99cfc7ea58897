package script

import (
	"runtime"
	"sync"
	"sync/atomic"

	"go.starlark.net/starlark"
)

// The routers' states share sharedMemory evenly, within these bounds for each. A router
// has more for each chunk of its cache.
const (
	sharedMemory            = 4 << 30
	leastMemory, mostMemory = 1 << 20, 256 << 20
	memoryPerChunk          = 1 << 10
)

func memoryLimit(routers, capacity int) int {
	return min(max(sharedMemory/max(routers, 1), leastMemory), mostMemory) + memoryPerChunk*capacity
}

// heapMark changes whenever the process's heap has grown by a quarter. Starlark does not
// count memory, and walking through a state is slow, so that is done only then.
var heapMark atomic.Uint32

var watchHeap = sync.OnceFunc(func() { afterCollection(0) })

// afterCollection runs after every garbage collection, so an idle node is never woken.
func afterCollection(marked uint64) {
	// Package runtime/metrics would tell the same, but slows the start of every node.
	const least = 8 << 20
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	goal := stats.NextGC // in proportion to what is live
	if marked = min(marked, goal); goal > max(marked+marked/4, least) {
		marked = goal
		heapMark.Add(1)
	}
	runtime.AddCleanup(new(*byte), afterCollection, marked)
}

// size adds up values.
type size struct {
	entries, bytes int // as a real router would hold them, at 8 bytes a number
	memory         int // roughly what they take here, but for what is bounded already

	limit int // of memory, at which adding stops
	seen  map[starlark.Value]bool
	stack []part
}

// What an element of a list, and an entry of a dict, take apart from their values.
const elementMemory, entryMemory = 24, 96

// part is a value that is yet to be added. A tuple is one entry, whatever it holds.
type part struct {
	value   starlark.Value
	inTuple bool
}

// add keeps a stack of its own, since a script can nest values deeper than Go's would go.
func (s *size) add(v starlark.Value) {
	for s.stack = append(s.stack[:0], part{value: v}); len(s.stack) > 0 && s.memory <= s.limit; {
		p := s.stack[len(s.stack)-1]
		if s.stack = s.stack[:len(s.stack)-1]; s.isNew(p.value) {
			s.addPart(p)
		}
	}
}

func (s *size) addPart(p part) {
	switch v := p.value.(type) {
	case starlark.Int, starlark.Float, starlark.Bool:
		s.bytes += 8
	case starlark.String, starlark.Bytes:
		s.bytes, s.memory = s.bytes+starlark.Len(v), s.memory+starlark.Len(v)
	case *meter:
		entries, bytes := v.ranking.Table()
		s.entries, s.bytes = s.entries+entries, s.bytes+bytes
	case *table:
		for _, e := range v.entries.Values() {
			s.addEntry(0, e.key, e.value, p.inTuple)
		}
	case *starlark.Dict:
		for key, value := range v.Entries() {
			s.addEntry(entryMemory, key, value, p.inTuple)
		}
	case *starlark.Set:
		for member := range v.Elements() {
			s.addEntry(entryMemory, member, nil, p.inTuple)
		}
	case *starlark.List:
		for element := range v.Elements() {
			s.addEntry(elementMemory, nil, element, p.inTuple)
		}
	case starlark.Tuple:
		for _, element := range v {
			s.addEntry(elementMemory, nil, element, true)
		}
	case *starlark.Function:
		for i := range v.NumFreeVars() {
			_, captured := v.FreeVar(i)
			s.addEntry(entryMemory, nil, captured, true)
		}
	}
}

// addEntry counts an entry, unless its value has entries of its own.
func (s *size) addEntry(memory int, key, value starlark.Value, inTuple bool) {
	s.memory += memory
	s.stack = append(s.stack, part{key, true}, part{value, inTuple})
	switch value.(type) {
	case *starlark.Dict, *starlark.Set, *starlark.List, *table, *meter:
	default:
		if !inTuple {
			s.entries++
		}
	}
}

// isNew reports whether a value has yet to be counted. A container may hold itself.
func (s *size) isNew(v starlark.Value) bool {
	switch v.(type) {
	case *starlark.Dict, *starlark.Set, *starlark.List, *starlark.Function, *table, *meter:
		if s.seen[v] {
			return false
		}
		s.seen[v] = true
	}
	return true
}
