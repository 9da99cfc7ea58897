package rate

import (
	"time"

	"github.com/cachenet/cachenet/internal/eventq"
	"github.com/cachenet/cachenet/node/store"
)

// Ranking is a Meter that also knows which resident has the least rate × weight;
// among equals, the one asked for longest ago.
//
// Those products fall as time passes, each at its own pace, so their order changes
// without any request. They are therefore kept in a kinetic tournament (Basch,
// Guibas and Hershberger): each match records its winner, and the time at which
// that or any match below it may next change. A question replays only the matches
// whose time has come, and never scans the residents.
type Ranking struct {
	*Meter
	seats   map[store.Key]int32
	players []player
	vacant  []int32
	// matches[1] is the final; matches[len(players)+seat] is that seat alone.
	matches []match
	uses    uint64
	sum     counts // of all residents
}

type player struct {
	key    store.Key
	counts counts
	weight float64
	used   uint64
}

type match struct {
	least int32 // a seat, or nobody
	until time.Duration
}

const (
	nobody = -1
	stale  = time.Duration(-1)
)

// NewRanking returns a ranking without residents.
func NewRanking(m *Meter) *Ranking { return &Ranking{Meter: m, seats: map[store.Key]int32{}} }

// Count adds a request, and returns the chunk's rate. A resident is counted even
// when the meter is full.
func (r *Ranking) Count(now time.Duration, key store.Key) float64 {
	rate := r.Meter.Count(now, key)
	seat, resident := r.seats[key]
	if !resident {
		return rate
	}
	p := &r.players[seat]
	p.counts = p.counts.in(r.window)
	p.counts.current++
	r.tally(counts{r.window, 1, 0}, +1)
	r.uses++
	p.used = r.uses
	r.reseat(seat, seat)
	return p.counts.current + p.counts.previous*toRun(now, r.length)
}

// Add makes a chunk a resident.
func (r *Ranking) Add(now time.Duration, key store.Key, weight float64) {
	if len(r.vacant) == 0 {
		r.grow()
	}
	seat := r.vacant[len(r.vacant)-1]
	r.vacant = r.vacant[:len(r.vacant)-1]
	r.uses++
	r.seats[key], r.players[seat] = seat, player{key, r.counts(now, key), weight, r.uses}
	r.tally(r.players[seat].counts, +1)
	r.reseat(seat, seat)
}

// Len returns the number of residents.
func (r *Ranking) Len() int { return len(r.seats) }

// Remove takes a resident out.
func (r *Ranking) Remove(key store.Key) {
	if seat, ok := r.seats[key]; ok {
		delete(r.seats, key)
		r.tally(r.players[seat].counts, -1)
		r.vacant = append(r.vacant, seat)
		r.reseat(seat, nobody)
	}
}

func (r *Ranking) tally(c counts, sign float64) {
	c, r.sum = c.in(r.window), r.sum.in(r.window)
	r.sum.current += sign * c.current
	r.sum.previous += sign * c.previous
}

// Mean returns the mean of the residents' rates. There must be one.
func (r *Ranking) Mean(now time.Duration) float64 {
	sum, _ := r.worth(&player{counts: r.sum, weight: 1}, now)
	return sum / float64(len(r.seats))
}

// Least returns the resident that is worth least, and its rate × weight. There
// must be one.
func (r *Ranking) Least(now time.Duration) (store.Key, float64) {
	r.replay(1, now)
	p := &r.players[r.matches[1].least]
	worth, _ := r.worth(p, now)
	return p.key, worth
}

// reseat changes a seat, and leaves the matches above it to be replayed.
func (r *Ranking) reseat(seat, least int32) {
	i := len(r.players) + int(seat)
	r.matches[i] = match{least, eventq.Never}
	for i /= 2; i > 0 && r.matches[i].until != stale; i /= 2 {
		r.matches[i].until = stale
	}
}

// grow doubles the seats.
func (r *Ranking) grow() {
	old, n := r.matches[len(r.players):], max(2*len(r.players), 2)
	r.players = append(r.players, make([]player, n-len(r.players))...)
	r.matches = make([]match, 2*n)
	for seat := n - 1; seat >= 0; seat-- {
		r.matches[seat].until = stale
		r.matches[n+seat] = match{nobody, eventq.Never}
		if seat >= len(old) {
			r.vacant = append(r.vacant, int32(seat))
		}
	}
	copy(r.matches[n:], old)
}

func (r *Ranking) replay(i int, now time.Duration) {
	if now < r.matches[i].until {
		return
	}
	r.replay(2*i, now)
	r.replay(2*i+1, now)
	left, right := r.matches[2*i], r.matches[2*i+1]
	m := r.play(left.least, right.least, now)
	r.matches[i] = match{m.least, min(m.until, left.until, right.until)}
}

func (r *Ranking) play(a, b int32, now time.Duration) match {
	if a == nobody || b == nobody {
		return match{max(a, b), eventq.Never}
	}
	worthA, fallA := r.worth(&r.players[a], now)
	worthB, fallB := r.worth(&r.players[b], now)
	if worthB < worthA || (worthB == worthA && r.players[b].used < r.players[a].used) {
		a, worthA, fallA, worthB, fallB = b, worthB, fallB, worthA, fallA
	}
	if worthB == 0 {
		return match{a, eventq.Never}
	}
	// The paces change when the window ends. The other may catch up before then.
	holds := r.length - now%r.length
	if fallB > fallA {
		holds = time.Duration(min(float64(holds), (worthB-worthA)/(fallB-fallA)*float64(r.length)))
	}
	return match{a, now + max(holds, 1)}
}

// worth returns a player's rate × weight, and how much of it goes in a window.
func (r *Ranking) worth(p *player, now time.Duration) (worth, fall float64) {
	c := p.counts.in(int64(now / r.length))
	fall = c.previous * p.weight
	return c.current*p.weight + fall*toRun(now, r.length), fall
}
