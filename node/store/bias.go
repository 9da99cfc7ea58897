package store

import (
	"math/rand/v2"

	"github.com/cachenet/cachenet/node/policy"
)

func init() {
	Register(policy.Info{
		Name:    "bias",
		Summary: "Picks two cached chunks at random, and evicts the more popular one (this project's interpretation)",
		Source:  hccpPaper + ", 2.2",
		Params: []policy.Param{
			policy.OneOf("count", []string{"requests", "hits"}, "what makes a chunk popular: "+
				"every request that the cache saw, or only the hits since it was stored"),
			historyParam,
		},
	}, func(capacity int, rng *rand.Rand, v policy.Values) Policy {
		return &bias{random: random{rng: rng}, hitsOnly: v.Text("count") == "hits", absent: newHistory(historyLimit(v, capacity))}
	})
}

// bias favours diversity over hits. A router cannot know a chunk's true
// popularity, so it goes by its own counts. A newcomer is always admitted.
type bias struct {
	random
	hitsOnly bool
	tallies  []tally // by slot
	absent   history // empty if hitsOnly
}

type tally struct {
	key   Key
	count uint64
}

func (p *bias) Request(key Key, slot Slot) {
	if slot != NoSlot {
		p.tallies[slot].count++
	} else if !p.hitsOnly {
		p.absent.see(key).score++
	}
}

func (p *bias) Insert(slot Slot, item Item, full bool) Slot {
	set(&p.tallies, slot, tally{key: item.Key})
	if !p.hitsOnly {
		p.tallies[slot].count = p.absent.see(item.Key).score
		p.absent.forget(item.Key)
	}
	victim := NoSlot
	if full {
		victim = p.draw()
		p.Remove(victim)
	}
	p.random.Insert(slot, item, false)
	return victim
}

func (p *bias) Remove(slot Slot) {
	p.random.Remove(slot)
	if t := p.tallies[slot]; !p.hitsOnly {
		p.absent.see(t.key).score = t.count
	}
}

// draw returns the more popular of two different residents, or the only one.
func (p *bias) draw() Slot {
	n := len(p.residents)
	if n == 1 {
		return p.residents[0]
	}
	i := p.rng.IntN(n)
	first, second := p.residents[i], p.residents[(i+1+p.rng.IntN(n-1))%n]
	if p.tallies[second].count > p.tallies[first].count {
		return second
	}
	return first
}

func (p *bias) counts() (string, *history) { return "bias", &p.absent }
