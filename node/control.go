package node

import (
	"time"

	"github.com/cachenet/cachenet/internal/link"
	"github.com/cachenet/cachenet/internal/tally"
	"github.com/cachenet/cachenet/node/internal/host"
	"github.com/cachenet/cachenet/node/internal/router"
	"github.com/cachenet/cachenet/node/ndn"
	"github.com/cachenet/cachenet/traffic"
)

// Protocol names this version of the control channel. A node program sends it
// in its first Reply, unasked.
const Protocol = "cachenet-node/6"

// Command is one line of JSON from the orchestrator to a node program, which
// answers with one Reply. At most one field besides Node is set; with none, it asks only
// for the status that every Reply carries.
type Command struct {
	Node      int               `json:",omitempty"` // which of the program's nodes it is for
	Spawn     bool              `json:",omitempty"` // add a node, in a new network namespace
	Attach    []Endpoint        `json:",omitempty"` // open a socket for each face
	Probe     bool              `json:",omitempty"` // send an idle frame on every face
	Configure *Setup            `json:",omitempty"` // start a run, forgetting the last
	Replay    int               `json:",omitempty"` // so many bytes of a simulated router's journal follow the line
	TakeOver  *tally.Handover   `json:",omitempty"` // the journal is complete
	Begin     *Start            `json:",omitempty"`
	Feed      []traffic.Request `json:",omitempty"` // a consumer's next requests
	End       bool              `json:",omitempty"` // all consumers have finished
	Collect   bool              `json:",omitempty"`
	TakeLog   bool              `json:",omitempty"` // give the oldest part of a consumer's request log
	Detach    bool              `json:",omitempty"` // close the sockets, for another program to use the links
	Change    *Change           `json:",omitempty"` // to be made now
	Lines     []link.Shape      `json:",omitempty"` // replace those of Setup
	Stop      bool              `json:",omitempty"` // a consumer makes no more requests in this phase
	Inspect   bool              `json:",omitempty"` // list a router's tables
	Identify  bool              `json:",omitempty"` // give its Build
	Get       uint64            `json:",omitempty"` // an object for a consumer to ask for
	Report    bool              `json:",omitempty"` // end a controller's period
	Place     []tally.Chunk     `json:",omitzero"`  // what a controlled router is to hold
}

// Endpoint is the IPv4 addresses at the two ends of a link.
type Endpoint struct{ Local, Peer [4]byte }

// Setup prepares a node program for a run.
type Setup struct {
	Config  Config
	Speedup float64
	Epoch   time.Duration // the monotonic clock's reading at experiment time 0
	Lines   []link.Shape  // by face: the delay and loss that are the program's to apply
}

// Start begins a phase.
type Start struct {
	Phase Phase
	At    time.Duration // experiment time
	Log   bool          `json:",omitempty"` // its requests are logged
}

// Reply is a node program's answer to a Command.
type Reply struct {
	Protocol string `json:",omitempty"`
	Error    string `json:",omitempty"`
	Build    string `json:",omitempty"`

	Unheard        []int `json:",omitempty"` // faces on which nothing has ever arrived
	Busy           bool  `json:",omitempty"` // it has work, or holds delayed frames
	Sent, Received int64 // frames through its sockets, ever

	Namespace  int            `json:",omitempty"` // the descriptor, under /proc/PID/fd, of a spawned node's
	AppSocket  int            `json:",omitempty"` // the descriptor, under /proc/PID/fd, that applications connect to
	Registered []ndn.Name     `json:",omitempty"` // by them
	Tables     *router.Tables `json:",omitempty"`
	Fetched    *host.Fetched  `json:",omitempty"` // once the last Get has ended

	Log     []byte `json:",omitempty"` // requests, for tally.ReadRequests
	MoreLog bool   `json:",omitempty"`

	Printed tally.Printed `json:",omitzero"`  // by a router's scripts, since the last Reply
	Mistake string        `json:",omitempty"` // of one of them
	Report  *tally.Report `json:",omitempty"`

	Tally *tally.Node   `json:",omitempty"`
	CPU   time.Duration `json:",omitempty"` // used by the program in this phase; from its first node alone
}
