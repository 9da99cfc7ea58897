package atlas

// Survey sets the Diameter and each site's ConsumerHops, given which sites have hosts.
// It keeps no tree, since most strategies ask for few of them.
func (a *Atlas) Survey(hasHost []bool) {
	consumers, hostLink := 0, make([]int, 1+len(a.Sites))
	for i := range a.Sites {
		if consumers += a.Sites[i].Consumers; hasHost[i] {
			hostLink[i+1] = 1
		}
	}
	tree := make([]branch, 1+len(a.Sites))
	for i := range a.Sites {
		a.grow(tree, i+1)
		sum := 0
		for j := range a.Sites {
			hops := int(tree[j+1].hops)
			sum += a.Sites[j].Consumers * (1 + hops)
			a.Diameter = max(a.Diameter, hostLink[i+1]+hops+hostLink[j+1])
		}
		a.Sites[i].ConsumerHops = float64(sum) / float64(max(consumers, 1))
	}
}

// Bytes estimates the memory of an atlas that has been asked for so many routers' trees.
func Bytes(sites, producers, trees int) int {
	const perSite, perOrigin, perBranch = 150, 8, 6
	return sites * (perSite + perOrigin*producers + perBranch*trees)
}
