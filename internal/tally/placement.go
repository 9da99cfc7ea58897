package tally

// Placement is the fixed contents of a cache.
type Placement struct {
	ChunkSize int
	Chunks    []Chunks
}

// Chunks is a range of one producer's chunks. They are numbered from 0, in the order of
// their objects' ranks and then of their segments.
type Chunks struct {
	Object   uint64 // the producer's first
	From, To int    // To is not included
}

// At returns the chunk with a number, given the number of producers and of chunks in an object.
func (c Chunks) At(number, producers, perObject int) Chunk {
	return Chunk{Object: c.Object + uint64(number/perObject*producers), Segment: number % perObject}
}
