package report

import "slices"

// filter returns the items that pass a test, in a new slice.
func filter[T any](items []T, keep func(T) bool) []T {
	return slices.DeleteFunc(slices.Clone(items), func(item T) bool { return !keep(item) })
}

// spread returns at most n items, evenly spaced from the first to the last.
func spread[T any](items []T, n int) (picked []T) {
	if len(items) <= n {
		return items
	}
	for i := range n {
		picked = append(picked, items[i*(len(items)-1)/max(n-1, 1)])
	}
	return picked
}

// groupBy splits items by a key, in the order of first appearance.
func groupBy[T any](items []T, key func(T) string) (groups [][]T) {
	index := map[string]int{}
	for _, item := range items {
		k := key(item)
		if _, ok := index[k]; !ok {
			index[k], groups = len(groups), append(groups, nil)
		}
		groups[index[k]] = append(groups[index[k]], item)
	}
	return groups
}

func distinct[T any](items []T, of func(T) string) (values []string) {
	for _, group := range groupBy(items, of) {
		values = append(values, of(group[0]))
	}
	return values
}
