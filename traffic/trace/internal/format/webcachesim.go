package format

import "regexp"

// The simulators webcachesim and LRB read whole numbers between spaces: time, object
// and size. LRB's may be followed by features of 16 bits, such as the content type.

var webcachesimLine = regexp.MustCompile(`^\s*\d+(\s+\d+){2}(\s+\d{1,5})*\s*$`)

// isWebcachesim wants each object to keep its size, since any table may be whole numbers.
func isWebcachesim(h *head) bool {
	if !h.mostly(webcachesimLine.MatchString) || h.hasHeader() {
		return false
	}
	t := h.anyTable()
	if t.width < 3 || !t.column(0).ordered() || !t.column(2).sizesOf(t.column(1)) {
		return false
	}
	// A fourth and last column of sizes would make the third a consumer.
	return t.width != 4 || !t.column(3).large()
}

func openWebcachesim(h *head) (*reading, error) {
	names := []string{"time_s", "object", "size"}
	for range h.anyTable().width - len(names) {
		names = append(names, "feature")
	}
	return h.openAs("webcachesim's format", names...)
}
