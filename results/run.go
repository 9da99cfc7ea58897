// Package results turns a run's counters into metrics and a fidelity verdict,
// compares runs, and keeps them in a result folder.
package results

// Format is the version of the result folder's layout.
const Format = 1

// Run is the record of one finished run: the contents of its run.json.
type Run struct {
	Format int `json:"format"`
	Number int `json:"run"`

	Backend     string    `json:"backend"`
	Topology    string    `json:"topology"`
	Nodes       int       `json:"nodes"`
	Strategy    string    `json:"strategy"`
	Replacement string    `json:"replacement"`
	Reference   bool      `json:"reference,omitempty"` // a policy of it knows what no real router could
	CacheSize   int       `json:"cache_size"`
	Seed        uint64    `json:"seed"`
	Swept       []Setting `json:"swept"`
	Events      []Event   `json:"events"`
	Speedup     float64   `json:"speedup"`
	Workers     int       `json:"workers,omitempty"` // the processes that shared the nodes, unless each had its own
	Shaper      string    `json:"shaper"`            // what applied the links' delay and loss

	// Warmup is the objects asked for before counting, and WarmupOn the backend that
	// they were asked of. The first release recorded neither.
	Warmup   *int   `json:"warmup,omitempty"`
	WarmupOn string `json:"warmup_on,omitempty"`
	// Steady is "yes" if the caches had settled, and otherwise "no", with the reason in
	// Unsettled. It is empty if the experiment itself changes the demand or the network.
	Steady    string `json:"steady"`
	Unsettled string `json:"unsettled,omitempty"`
	// WarmupLimited is set if an automatic warm-up ended at workload.warmup_limit.
	WarmupLimited bool `json:"warmup_limited,omitempty"`
	// Bounds are the limits of this project's that changed what a policy did. It is nil
	// for a run of a version whose bounds were fixed and unreported.
	Bounds []Bound `json:"bounds_reached,omitzero"`
	// SizesDiffer is set if the objects were not all of one size.
	SizesDiffer bool `json:"sizes_differ,omitempty"`

	// Optimum is nil where it is undefined or was not found, and NoOptimum then says why.
	Optimum   *Optimum `json:"optimum,omitempty"`
	NoOptimum string   `json:"no_optimum,omitempty"`

	Metrics  Metrics  `json:"metrics"`
	Twin     Metrics  `json:"twin,omitempty"` // of the same run in the simulator
	Fidelity Fidelity `json:"fidelity"`

	// Experiment is a digest of the folder's experiment file and inputs.
	Experiment string `json:"experiment_digest"`

	Version  string   `json:"version"`
	Programs Programs `json:"programs,omitzero"`
	Host     Host     `json:"host"`
	Seconds  Seconds  `json:"seconds"`
}

// Setting is the value that a swept key has in one run.
type Setting struct {
	Key   string `json:"key"`
	Value string `json:"value"`
}

// Event is something that happened to the network while counting.
type Event struct {
	Time float64 `json:"time_s"`
	Text string  `json:"text"`
}

// Host describes the machine that made a run.
type Host struct {
	Name   string `json:"name"`
	System string `json:"system"`
	Kernel string `json:"kernel"`
	CPU    string `json:"cpu"`
	Cores  int    `json:"cores"` // that cachenet may run on, or its quota rounded up
	// CPUQuota is the cores' worth of time that cachenet's cgroups allow, or 0 for no limit.
	CPUQuota float64 `json:"cpu_quota,omitempty"`
}

// Seconds is the wall-clock time of each step. Of the runs that share a network,
// the first has its Build and the last its Teardown.
type Seconds struct {
	Build    float64 `json:"build"`
	Warmup   float64 `json:"warmup"`
	Measure  float64 `json:"measure"`
	Teardown float64 `json:"teardown"`
}
