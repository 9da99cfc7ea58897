package ndn

import (
	"testing"
	"time"
)

func TestServerTakesNoBytes(t *testing.T) {
	f := Frame{Trip: Trip{Hops: 2, Room: 300, Source: Aggregated, Path: 3, Below: 2}, Packet: []byte{typeData, 0}}
	size := len(f.Append(nil))
	for _, server := range []uint32{1, 31, 32, 5_000_000, 1<<23 - 1} {
		for _, lag := range []time.Duration{0, 255 * time.Microsecond, 1234 * time.Microsecond, 7 * time.Second, 35 * time.Minute} {
			f.Trip.Server = server
			wire := f.Append(nil)
			SetLag(wire, lag)
			var got Frame
			if err := got.Decode(wire); err != nil || got.Trip != f.Trip || len(wire) != size || (Lag(wire)-lag).Abs() > lag/256 {
				t.Errorf("server %d, lag %v: got %+v and %v in %d bytes, not %d; error %v", server, lag, got.Trip, Lag(wire), len(wire), size, err)
			}
		}
	}
}
