package tally

import "time"

// Printed is what a router's scripts have printed.
type Printed struct {
	Lines   []Line `json:",omitempty"`
	Dropped int    `json:",omitempty"` // those that there was no room for
}

// Line is one call of print, at a time on the policies' clock.
type Line struct {
	At   time.Duration
	Text string
}

// Chunk names a chunk to a controller. Its producer follows from its object.
type Chunk struct {
	Object  uint64
	Segment int `json:",omitempty"`
}

// Report is what a router tells a controller of one period.
type Report struct {
	Asked     []Asked
	Residents []Chunk
	Placed    bool // it has been told what to hold, since it last started
}

// Asked counts the requests for a chunk.
type Asked struct {
	Chunk
	Requests int
	Hits     int `json:",omitempty"`
}
