//go:build !linux

package machine

import "runtime"

func affinity(int) int { return runtime.NumCPU() }
