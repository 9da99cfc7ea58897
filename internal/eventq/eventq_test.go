package eventq

import (
	"cmp"
	"slices"
	"testing"
	"time"

	"pgregory.net/rapid"
)

func TestQueueBehavesLikeAStablySortedList(t *testing.T) {
	type item struct {
		at     time.Duration
		number int
	}
	rapid.Check(t, func(t *rapid.T) {
		var q Queue[int]
		var list []item
		pop := func() {
			next, first := q.Next(), q.Peek()
			at, number := q.Pop()
			if (item{at, number}) != list[0] || (item{next, first}) != list[0] {
				t.Fatalf("saw %d at %v and popped %d at %v, want %v", first, next, number, at, list[0])
			}
			list = list[1:]
		}
		for number, step := range rapid.SliceOfN(rapid.IntRange(-3, 8), 20, 200).Draw(t, "steps") {
			if step >= 0 {
				q.Push(time.Duration(step), number)
				list = append(list, item{time.Duration(step), number})
				slices.SortStableFunc(list, func(a, b item) int { return cmp.Compare(a.at, b.at) })
			} else if len(list) > 0 {
				pop()
			}
		}
		for len(list) > 0 {
			pop()
		}
		if q.Len() != 0 || q.Next() != Never {
			t.Fatalf("an emptied queue has %d values, the next at %v", q.Len(), q.Next())
		}
	})
}
