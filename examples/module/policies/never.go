package policies

import (
	"math/rand/v2"

	"github.com/cachenet/cachenet/node/policy"
	"github.com/cachenet/cachenet/node/store"
)

func init() {
	store.Register(policy.Info{
		Name:    "never",
		Summary: "Keeps the first chunks that it gets, and evicts none",
	}, func(int, *rand.Rand, policy.Values) store.Policy { return never{} })
}

type never struct{}

// Insert returns the slot that leaves, which is the newcomer's own to refuse it.
func (never) Insert(slot store.Slot, _ store.Item, full bool) store.Slot {
	if full {
		return slot
	}
	return store.NoSlot
}

func (never) Request(store.Key, store.Slot)  {}
func (never) Refresh(store.Slot, store.Item) {}
func (never) Remove(store.Slot)              {}
