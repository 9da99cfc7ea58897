// Package store is a router's content store and the replacement policies that
// decide what leaves it.
//
// Memory is taken as a store fills and reused from then on, and no operation
// scans the store. Nothing here is safe for concurrent use.
package store

import (
	"bytes"
	"iter"
	"time"
)

// Key is the hash of a chunk's name, computed by the caller.
type Key uint64

// Item is a cached chunk. One that a Store returns is read-only, and stays
// valid with its bytes until the next Put, even if it has left the store.
type Item struct {
	Key        Key
	Name, Wire []byte
	Cost       int           // hops to the origin
	FreshUntil time.Duration // kept for the caller: the store reads no clock
}

// Store holds up to a fixed number of chunks.
type Store struct {
	capacity int
	policy   Policy
	index    index
	items    items
	slots    slotPool
}

// New returns an empty store that is the only user of p. A store of capacity 0
// keeps nothing.
func New(capacity int, p Policy) *Store {
	return &Store{capacity: capacity, policy: p, index: newIndex(capacity)}
}

// Get serves a request, of which the policy hears once, hit or miss. It returns
// nil on a miss. A resident with the same key but another name is a miss.
func (s *Store) Get(key Key, name []byte) *Item {
	slot, item := s.index.find(key, &s.items)
	if item == nil || !bytes.Equal(item.Name, name) {
		s.policy.Request(key, NoSlot)
		return nil
	}
	s.policy.Request(key, slot)
	return item
}

// Peek returns the resident with this key, or nil, without telling the policy.
func (s *Store) Peek(key Key) *Item {
	_, item := s.index.find(key, &s.items)
	return item
}

// Put offers a chunk, whose bytes it copies. It reports whether the chunk became
// a resident, and which one left to make room, if any.
//
// A chunk that is resident already is brought up to date but does not count as
// stored. A chunk whose key belongs to a resident of another name is dropped.
func (s *Store) Put(item Item) (stored bool, evicted *Item) {
	if s.capacity <= 0 {
		return false, nil
	}
	if slot, resident := s.index.find(item.Key, &s.items); resident != nil {
		if bytes.Equal(resident.Name, item.Name) {
			resident.copyFrom(&item)
			s.policy.Refresh(slot, item)
		}
		return false, nil
	}

	slot := s.slots.take()
	s.items.extend(slot)
	full := s.Len() == s.capacity
	switch victim := s.policy.Insert(slot, item, full); {
	case victim == slot:
		s.slots.release(slot)
		return false, nil
	case victim != NoSlot:
		evicted = s.items.at(victim)
		s.vacate(victim)
	case full:
		panic("store: the policy chose no victim in a full store")
	}
	s.items.at(slot).copyFrom(&item)
	s.index.add(item.Key, slot)
	return true, evicted
}

// Remove drops the resident with this key and reports whether there was one.
func (s *Store) Remove(key Key) bool {
	slot, item := s.index.find(key, &s.items)
	if item != nil {
		s.policy.Remove(slot)
		s.vacate(slot)
	}
	return item != nil
}

// Len returns the number of residents.
func (s *Store) Len() int { return s.index.len }

// Cap returns the most residents that the store can hold.
func (s *Store) Cap() int { return s.capacity }

// All yields the residents, in an order that depends only on the calls made so
// far. The loop may call Remove.
func (s *Store) All() iter.Seq[*Item] {
	return func(yield func(*Item) bool) {
		for slot := range s.slots.made {
			if item := s.items.at(slot); s.Peek(item.Key) == item && !yield(item) {
				return
			}
		}
	}
}

func (s *Store) vacate(slot Slot) {
	s.index.remove(s.items.at(slot).Key, slot)
	s.slots.release(slot)
}
