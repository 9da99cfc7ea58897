//go:build linux

// Command bench measures cachenet and its peers in turns, and prints the ratios.
// docs/performance.md explains each row. Run it from the top of the repository,
// as root, with `make bench`.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/signal"
	"path/filepath"
	"slices"
	"syscall"
)

type row struct {
	name string
	run  func(*bench) error
}

var rows = []row{
	{"build", (*bench).build},
	{"growth", (*bench).growth},
	{"router", (*bench).router},
	{"strategies", (*bench).strategies},
	{"allocations", (*bench).allocations},
	{"idle", (*bench).idle},
	{"rate", (*bench).rate},
	{"simulator", (*bench).simulator},
	{"script", (*bench).script},
	{"trace", (*bench).trace},
	{"chunks", (*bench).chunks},
	{"warmup", (*bench).warmup},
	{"scale", (*bench).scale},
}

// bench is what all rows share.
type bench struct {
	ctx     context.Context
	program string // cachenet
	scratch string // a folder
	rounds  int
	short   bool
}

// size returns an amount of work: the full one, or that of a short pass.
func size[T any](b *bench, full, short T) T {
	if b.short {
		return short
	}
	return full
}

func main() {
	if err := run(); err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func run() (err error) {
	b := new(bench)
	flag.StringVar(&b.program, "cachenet", "bin/cachenet", "the program to measure")
	flag.IntVar(&b.rounds, "rounds", 3, "how often each contender takes its turn")
	flag.BoolVar(&b.short, "short", false, "only show that the rows work; their figures mean nothing")
	asRelay := flag.Bool("relay", false, "be the relay, in a router's place")
	if flag.Parse(); *asRelay {
		return relay()
	}
	chosen, err := choose(flag.Args())
	if err != nil {
		return err
	}
	if os.Geteuid() != 0 {
		return errors.New("the benchmarks need root, as Mininet does")
	}
	b.rounds = size(b, max(b.rounds, 1), 1)
	if b.program, err = filepath.Abs(b.program); err != nil {
		return err
	}
	if b.scratch, err = os.MkdirTemp("", "cachenet-bench-"); err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(b.scratch)) }()
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	b.ctx = ctx

	if err := b.describe(); err != nil {
		return err
	}
	for _, r := range chosen {
		fmt.Printf("\n%s\n", r.name)
		if err := r.run(b); err != nil {
			return fmt.Errorf("%s: %w", r.name, err)
		}
	}
	return nil
}

func choose(names []string) (chosen []row, err error) {
	if len(names) == 0 {
		return rows, nil
	}
	var known []string
	for _, r := range rows {
		known = append(known, r.name)
	}
	for _, name := range names {
		i := slices.Index(known, name)
		if i < 0 {
			return nil, fmt.Errorf("no row is called %q; there are %v", name, known)
		}
		chosen = append(chosen, rows[i])
	}
	return chosen, nil
}

func (b *bench) describe() error {
	r, err := b.run(nil, "backend=sim", "workload.warmup=0")
	if err == nil {
		fmt.Printf("cachenet %s on %d cores of %s, Linux %s\nmedian (least to most) of %d rounds\n",
			r.Version, r.Host.Cores, r.Host.CPU, r.Host.Kernel, b.rounds)
	}
	return err
}
