package port

import (
	"testing"

	"github.com/cachenet/cachenet/node/ndn"
)

// A packet of 20 bytes makes a frame of 24. A Leg or an Errand adds 7, and a Nack 9.
func TestControlBytesOfEachKindOfFrame(t *testing.T) {
	interest, data := append([]byte{5, 18}, make([]byte, 18)...), append([]byte{6, 18}, make([]byte, 18)...)
	steered := ndn.Leg{Step: 1, Target: 3}
	for name, c := range map[string]struct {
		frame ndn.Frame
		want  [3]int64 // bytes, control bytes, and crossings by a request
	}{
		"request":         {ndn.Frame{Packet: interest}, [3]int64{24, 0, 1}},
		"answer":          {ndn.Frame{Packet: data}, [3]int64{24, 0, 0}},
		"no route":        {ndn.Frame{Packet: interest, Nack: ndn.NackNoRoute}, [3]int64{33, 0, 0}},
		"steered request": {ndn.Frame{Packet: interest, Leg: steered}, [3]int64{31, 7, 1}},
		"its answer":      {ndn.Frame{Packet: data, Leg: steered}, [3]int64{31, 7, 0}},
		"its Nack":        {ndn.Frame{Packet: interest, Leg: steered, Nack: ndn.NackNoRoute}, [3]int64{40, 40, 0}},
		"falling back":    {ndn.Frame{Packet: interest, Leg: ndn.Leg{Step: 2}}, [3]int64{31, 7, 1}},
		"fetch":           {ndn.Frame{Packet: interest, Leg: ndn.Leg{Own: true}}, [3]int64{31, 31, 0}},
		"message":         {ndn.Frame{Packet: data, Errand: ndn.Errand{From: 1, Reach: 2}}, [3]int64{31, 31, 0}},
		"push":            {ndn.Frame{Packet: data, Errand: ndn.Errand{From: 1, To: 2}}, [3]int64{31, 7, 0}},
	} {
		p := New(Layout{Faces: 1}, func(int, []byte) {})
		p.Send(0, &c.frame)
		if f := p.Faces[0]; [3]int64{f.Bytes, f.ControlBytes, f.Interests + f.Steered} != c.want {
			t.Errorf("%s: counted %+v, want %v", name, f, c.want)
		}
	}
}
