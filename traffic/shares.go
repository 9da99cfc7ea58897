package traffic

// Shares returns the probability of each rank of a catalog. After the rank head it is smooth
// and never rises. Share is nil for a distribution of which that is not known.
func (p Popularity) Shares(catalog uint64) (share func(rank uint64) float64, head uint64) {
	s := p.sampler(catalog)
	total := s.upTo(catalog)
	switch s := s.(type) {
	case *zipf:
		return func(rank uint64) float64 { return s.top.height(float64(rank-1)) / total }, 0
	case uniform:
		return func(uint64) float64 { return 1 / total }, 0
	case weights:
		return func(rank uint64) float64 {
			if rank == 1 {
				return s[0] / total
			}
			return (s.upTo(rank) - s.upTo(rank-1)) / total
		}, uint64(len(s))
	}
	return nil, 0
}
