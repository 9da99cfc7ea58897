package store

// Split returns the policy of a store that has two parts, of the given sizes. build makes
// each part's own policy.
func Split(first, second int, inSecond func(Key) bool, build func(capacity int) Policy) Policy {
	s := &split{inSecond: inSecond}
	for i, size := range []int{first, second} {
		if s.parts[i].room = size; size > 0 {
			s.parts[i].policy = build(size)
		}
	}
	return s
}

// split gives each part slots of its own, so that its policy sees an ordinary store.
type split struct {
	inSecond func(Key) bool
	parts    [2]storePart
	places   []place // by the store's slot
}

type storePart struct {
	policy Policy // nil if the part has no size
	room   int    // that is free
	slots  slotPool
	outer  []Slot // the store's, by the part's
}

type place struct {
	part *storePart
	slot Slot
}

func (s *split) part(key Key) *storePart {
	if s.inSecond(key) {
		return &s.parts[1]
	}
	return &s.parts[0]
}

func (s *split) Request(key Key, slot Slot) {
	if slot != NoSlot {
		s.places[slot].part.policy.Request(key, s.places[slot].slot)
	} else if p := s.part(key).policy; p != nil {
		p.Request(key, NoSlot)
	}
}

func (s *split) Insert(slot Slot, item Item, _ bool) Slot {
	p := s.part(item.Key)
	if p.policy == nil {
		return slot
	}
	inner := p.slots.take()
	set(&p.outer, inner, slot)
	set(&s.places, slot, place{p, inner})
	victim := p.policy.Insert(inner, item, p.room == 0)
	if victim == NoSlot {
		p.room--
		return NoSlot
	}
	p.slots.release(victim)
	return p.outer[victim]
}

func (s *split) Refresh(slot Slot, item Item) {
	s.places[slot].part.policy.Refresh(s.places[slot].slot, item)
}

func (s *split) Remove(slot Slot) {
	at := s.places[slot]
	at.part.policy.Remove(at.slot)
	at.part.slots.release(at.slot)
	at.part.room++
}

// counts returns the history of a part that has overflowed, if there is one.
func (s *split) counts() (string, *history) {
	for i := range s.parts {
		if p, ok := s.parts[i].policy.(counter); ok {
			if name, h := p.counts(); h.overflowed {
				return name, h
			}
		}
	}
	return "", new(history)
}
