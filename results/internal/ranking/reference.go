package ranking

// ReferenceNote explains the mark that Marked adds.
const ReferenceNote = "A reference sees the whole network, or the requests to come, at no cost, so no real router could run it."

// Marked returns a policy's name as readers see it.
func Marked(name string, reference bool) string {
	if reference {
		return name + " (reference)"
	}
	return name
}
