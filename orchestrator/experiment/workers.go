package experiment

import (
	"errors"
	"fmt"

	"github.com/cachenet/cachenet/orchestrator/experiment/internal/form"
)

// The values of Settings.Workers that are not numbers of processes.
const (
	WorkerPerNode = 0
	WorkerPerCore = -1
)

var workerNumber = whole[int](1, 100_000)

var workers = codec[int]{
	func(text string) (int, error) {
		switch text {
		case "per-node":
			return WorkerPerNode, nil
		case "cores":
			return WorkerPerCore, nil
		}
		n, err := workerNumber.parse(text)
		if err != nil {
			return 0, fmt.Errorf("%w; give per-node, cores or a number of processes", err)
		}
		return n, nil
	},
	func(n int) any {
		switch n {
		case WorkerPerNode:
			return "per-node"
		case WorkerPerCore:
			return "cores"
		}
		return n
	},
	form.Either(workerNumber.form, form.Words("per-node", "cores")),
}

func (s *Settings) checkWorkers() error {
	if s.Workers != WorkerPerNode && s.Backend == "docker" {
		return s.Blame("workers", errors.New("each container runs a process of its own; remove the key, or use the netns backend"))
	}
	return nil
}
