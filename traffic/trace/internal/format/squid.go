package format

import (
	"errors"
	"regexp"
)

// squidLine matches Squid's native log: time, milliseconds taken, client,
// result/status, size with headers, method, URL, user, hierarchy/peer, content type.
var squidLine = regexp.MustCompile(`^\s*(\d+(?:\.\d+)?)\s+-?\d+\s+(\S+)\s+[A-Z][A-Z_:]*/(\d{1,3})\s+(\d+)\s+(\S+)\s+(\S+)\s`)

func isSquid(h *head) bool { return h.mostly(squidLine.MatchString) }

func openSquid(*head) (*reading, error) {
	return webReading("Squid's log: time, the client as consumer, size, the URL as object; other fields are ignored", splitSquid), nil
}

func splitSquid(line string) (webEntry, error) {
	m := squidLine.FindStringSubmatch(line)
	if m == nil {
		return webEntry{}, errors.New("is not in Squid's native format, which is: time elapsed client result/status size method URL user peer type")
	}
	return webEntry{time: m[1], client: m[2], status: m[3], size: m[4], method: m[5], url: m[6]}, nil
}
