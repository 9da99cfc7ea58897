package format

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/cespare/xxhash/v2"

	"github.com/cachenet/cachenet/internal/spec"
)

func isDigits(text string) bool {
	return text != "" && !strings.ContainsFunc(text, func(r rune) bool { return r < '0' || r > '9' })
}

// parseObject keeps a plain number, and hashes any other name to one of 19 digits,
// the most that a chunk's name holds.
func parseObject(cell string) (object uint64, hashed bool) {
	if isDigits(cell) && len(cell) <= 19 && (cell[0] != '0' || cell == "0") {
		object, _ = strconv.ParseUint(cell, 10, 64) // 19 digits fit
		return object, false
	}
	return 1e18 + xxhash.Sum64String(cell)%9e18, true
}

// numberedObject gives a binary file's object the number that it would have as text.
func numberedObject(n uint64) (object uint64, hashed bool) {
	if n < 1e19 {
		return n, false
	}
	var digits [20]byte
	return 1e18 + xxhash.Sum64(strconv.AppendUint(digits[:0], n, 10))%9e18, true
}

func parseSize(cell string) (int, error) {
	if cell == "-" { // a web log's word for no bytes
		return 0, nil
	}
	size, err := spec.ParseInt(cell, 0, 1<<50)
	if i := strings.IndexByte(cell, '.'); err == nil && i >= 0 && cell[i:] == ".000" {
		err = fmt.Errorf("the point in %s could mark thousands or a fraction", cell)
	}
	if err != nil {
		return 0, fmt.Errorf("size: %w; give a plain number of bytes", err)
	}
	return size, nil
}

// IsFormula reports whether a spreadsheet would take a cell for one, were it not
// for the apostrophes that it may start with.
func IsFormula(cell string) bool {
	return strings.IndexAny(strings.TrimLeft(cell, "'"), "=+-@") == 0
}
