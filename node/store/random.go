package store

import (
	"math/rand/v2"

	"github.com/cachenet/cachenet/node/policy"
)

func init() {
	Register(policy.Info{
		Name:    "random",
		Summary: "Evicts a chunk chosen uniformly at random",
		Source:  icarus,
	}, func(_ int, rng *rand.Rand, _ policy.Values) Policy { return &random{rng: rng} })
}

type random struct {
	rng       *rand.Rand
	residents []Slot
	place     []int32 // by slot: its index in residents
}

func (p *random) Request(Key, Slot) {}

func (p *random) Insert(slot Slot, _ Item, full bool) Slot {
	victim := NoSlot
	if full {
		victim = p.residents[p.rng.IntN(len(p.residents))]
		p.Remove(victim)
	}
	set(&p.place, slot, int32(len(p.residents)))
	p.residents = append(p.residents, slot)
	return victim
}

func (p *random) Refresh(Slot, Item) {}

func (p *random) Remove(slot Slot) {
	i, last := p.place[slot], p.residents[len(p.residents)-1]
	p.residents[i], p.place[last] = last, i
	p.residents = p.residents[:len(p.residents)-1]
}
