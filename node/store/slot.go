package store

// Slot numbers a resident for as long as it stays, so that a policy can keep its
// state in slices. Slots are first used in order from 0. The highest equals the
// capacity, because a newcomer gets its slot before the victim gives one up.
type Slot int32

// NoSlot stands for no resident.
const NoSlot Slot = -1

// slotPool hands out slots, reusing released ones before it makes a new one.
type slotPool struct {
	made Slot
	free []Slot
}

func (p *slotPool) take() Slot {
	if last := len(p.free) - 1; last >= 0 {
		slot := p.free[last]
		p.free = p.free[:last]
		return slot
	}
	p.made++
	return p.made - 1
}

func (p *slotPool) release(slot Slot) { p.free = append(p.free, slot) }

// set stores a value in a table indexed by slot, which grows as needed.
func set[T any](table *[]T, slot Slot, value T) {
	for int(slot) >= len(*table) {
		if len(*table) == cap(*table) {
			// Append's own small steps would leave four times the table as garbage.
			*table = append(make([]T, 0, max(4*len(*table), 4)), *table...)
		}
		*table = append(*table, *new(T))
	}
	(*table)[slot] = value
}
