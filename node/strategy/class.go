package strategy

// class places a strategy in the seven categories of Alkhazaleh, Aljunid and
// Sabri's survey. For the strategies that it covers, the place is the survey's
// (table 3); for the others it is this project's.
type class uint8

const (
	implicit class = 1 << iota
	explicit
	offPath
	redundant
	popularity
	probability
	distribution
	chunked
)

func categories(c class) []string {
	either := func(flag class, with, without string) string {
		if c&flag != 0 {
			return with
		}
		return without
	}
	return []string{
		either(explicit, "explicit cooperation", either(implicit, "implicit cooperation", "no cooperation")),
		either(offPath, "off-path", "on-path"),
		either(redundant, "redundancy", "no redundancy"),
		either(popularity, "popularity", "no popularity"),
		either(probability, "probability", "no probability"),
		either(distribution, "distribution", "no distribution"),
		either(chunked, "chunk", "content"),
	}
}
