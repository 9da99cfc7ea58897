package store

import (
	"math/rand/v2"

	"github.com/cachenet/cachenet/internal/spec"
	"github.com/cachenet/cachenet/node/policy"
)

// Policy decides what a Store keeps. It must not call the store, or hold on to
// the bytes of an Item.
type Policy interface {
	// Request reports a request for the resident in slot, or a miss with NoSlot.
	Request(key Key, slot Slot)

	// Insert offers a newcomer that would occupy slot. The policy returns who
	// leaves, and no longer tracks that slot: a resident, slot itself to decline
	// the newcomer, or NoSlot for nobody. Somebody must leave if the store is
	// full, and somebody may even if it is not.
	Insert(slot Slot, item Item, full bool) (victim Slot)

	// Refresh reports that a resident arrived again. That is not a request.
	Refresh(slot Slot, item Item)

	// Remove reports that the store's user has taken a resident out.
	Remove(slot Slot)
}

type newPolicy = func(capacity int, rng *rand.Rand, v policy.Values) Policy

var policies spec.Registry[newPolicy]

// Register adds a replacement policy, given the function that makes it for one empty store.
// Call it from an init function, in both cachenet and cachenet-node. It panics if the name
// is taken.
func Register(info policy.Info, build func(capacity int, rng *rand.Rand, v policy.Values) Policy) {
	policies.Add(info, build)
}

// Kinds describes every replacement policy.
func Kinds() []policy.Info { return policies.List() }

// Replacement is a replacement policy with checked parameters.
type Replacement struct{ choice spec.Choice[newPolicy] }

// ParseReplacement reads a choice such as "lru" or "perfect-lfu,history=5000".
func ParseReplacement(text string) (Replacement, error) {
	choice, err := policies.Resolve(text)
	return Replacement{choice}, err
}

// From is for cachenet's own scripts, which are in no registry.
func From(c spec.Choice[newPolicy]) Replacement { return Replacement{c} }

// Info describes the policy.
func (r Replacement) Info() policy.Info { return r.choice.Info }

// String returns the name and the parameters that differ from their defaults.
func (r Replacement) String() string { return r.choice.String() }

// Full returns the name and every parameter.
func (r Replacement) Full() string { return r.choice.Full() }

// History is HistoryAt for a small store.
func (r Replacement) History() int { return r.HistoryAt(1) }

// HistoryAt returns the most absent chunks that the policy counts requests for, in a
// store of the given capacity.
func (r Replacement) HistoryAt(capacity int) int {
	if _, has := r.choice.Values[historyParam.Name]; !has || r.choice.Info.Script != nil {
		return 0
	}
	return historyLimit(r.choice.Values, capacity)
}

// New returns the policy for one empty store of the given capacity.
func (r Replacement) New(capacity int, rng *rand.Rand) Policy {
	return r.choice.Impl(capacity, rng, r.choice.Values)
}
