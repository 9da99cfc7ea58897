package store

// queues records which of a policy's lists each resident is in, and its key.
// The zero value is empty.
type queues struct {
	entries []queued // by slot
}

type queued struct {
	key  Key
	list *list
}

// enter puts a chunk that is in no list at the front of one.
func (q *queues) enter(into *list, slot Slot, key Key) {
	into.pushFront(slot)
	set(&q.entries, slot, queued{key, into})
}

// move takes a resident to the front of a list, which may be its own.
func (q *queues) move(into *list, slot Slot) {
	q.Remove(slot)
	q.enter(into, slot, q.entries[slot].key)
}

func (q *queues) Remove(slot Slot) { q.entries[slot].list.remove(slot) }
