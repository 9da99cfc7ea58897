//go:build linux

package main

import (
	"encoding/binary"
	"errors"
	"io"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"time"

	"github.com/klauspost/compress/zstd"
	"golang.org/x/sys/unix"

	"github.com/cachenet/cachenet/traffic/trace"
)

// trace compares reading an oracleGeneral trace with replaying it. Every object is
// one chunk, which is the least work that a request can give the simulator.
func (b *bench) trace() error {
	requests, path := size(b, 5_000_000, 50_000), filepath.Join(b.scratch, "trace.oracleGeneral.zst")
	if err := writeOracleGeneral(path, requests); err != nil {
		return err
	}
	var checking, reading, command series
	read := func() error {
		start := ownCPU()
		t, err := trace.Source{Path: path}.Check(b.ctx, nil)
		if err != nil {
			return err
		}
		checked := ownCPU()
		err = t.Replay(func(next func() (trace.Record, error)) (err error) {
			for err == nil {
				_, err = next()
			}
			if errors.Is(err, io.EOF) {
				return nil
			}
			return err
		})
		checking, reading = append(checking, (checked-start).Seconds()), append(reading, (ownCPU()-checked).Seconds())
		return err
	}
	err := b.inTurns(read, into(&command, func() (float64, error) {
		o, err := b.served(nil, append(line(1, ""), "backend=sim", "cache.size=10000", "workload.trace="+path)...)
		if err != nil {
			return 0, err
		}
		if o.Metrics["requests"] != float64(requests) {
			return 0, errors.New("the simulator did not replay one chunk for each record")
		}
		return o.cpu.Seconds(), nil
	}))
	if err != nil {
		return err
	}
	var all, simulating series
	for i := range command {
		all, simulating = append(all, float64(requests)), append(simulating, command[i]-checking[i]-reading[i])
	}
	show("requests for a second of CPU: reading", all.over(reading), "")
	show("  the first pass, with SHA-256 and checks", all.over(checking), "")
	show("  the simulator, without those two", all.over(simulating), "")
	show("  reading over the simulator", simulating.over(reading), "times")
	show("  the first pass over the simulator", simulating.over(checking), "times")
	return nil
}

func ownCPU() time.Duration {
	var now unix.Timespec
	_ = unix.ClockGettime(unix.CLOCK_PROCESS_CPUTIME_ID, &now) // Linux always has this clock
	return time.Duration(now.Nano())
}

// writeOracleGeneral writes 1,000 requests a second for a million objects, with a Zipf
// exponent near 1. Objects have scattered numbers, as in the published traces.
func writeOracleGeneral(path string, requests int) error {
	random := rand.New(rand.NewPCG(1, 2))
	const recordBytes = 24
	records, nextAccess := make([]byte, recordBytes*requests), map[uint64]uint64{}
	for i := requests - 1; i >= 0; i-- {
		object := uint64(math.Pow(1e6, random.Float64())) * 0x9e3779b97f4a7c15
		next, again := nextAccess[object]
		if !again {
			next = math.MaxUint64
		}
		record := records[recordBytes*i:]
		binary.LittleEndian.PutUint32(record, uint32(i/1000))
		binary.LittleEndian.PutUint64(record[4:], object)
		binary.LittleEndian.PutUint32(record[12:], uint32(1+object>>54))
		binary.LittleEndian.PutUint64(record[16:], next)
		nextAccess[object] = uint64(i + 1)
	}
	encoder, err := zstd.NewWriter(nil)
	if err != nil {
		return err
	}
	return os.WriteFile(path, encoder.EncodeAll(records, nil), 0o600)
}
