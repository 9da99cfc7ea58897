package format

import (
	"errors"
	"regexp"
	"strings"
)

// commonLogLine matches Apache's %h %l %u %t "%r" %>s %b. The Combined Log Format
// only adds fields after those, which are not read, so damage there does no harm.
// Old servers did not escape a quote in the request.
var commonLogLine = regexp.MustCompile(`^([^\[]+) \[([^\]]+)\] +"((?:[^"\\]|\\.)*|.*?)" +(\d{3}|-) +(\d+|-)(?:\s|$)`)

func isCommonLog(h *head) bool { return h.mostly(commonLogLine.MatchString) }

func openCommonLog(*head) (*reading, error) {
	return webReading("Common Log Format: the host as consumer, time, the URL as object, size; other fields are ignored", splitCommonLog), nil
}

func splitCommonLog(line string) (e webEntry, _ error) {
	m := commonLogLine.FindStringSubmatch(line)
	var who []string
	if m != nil {
		who = strings.Fields(m[1])
	}
	if len(who) == 0 {
		return e, errors.New(`is not in the Common Log Format, which is: host - - [time] "GET /path HTTP/1.1" status size`)
	}
	e = webEntry{client: who[0], time: m[2], status: m[4], size: m[5]}
	e.method, e.url = splitRequestLine(m[3])
	// Apache's vhost_combined puts the site and its port before the host.
	if len(who) == 4 && who[1] != "-" && who[2] == "-" && !strings.HasSuffix(who[0], ",") && e.url != "" {
		site, _, _ := strings.Cut(who[0], ":")
		if e.client = who[1]; !isAddress(site) || site != who[0] {
			e.url = site + e.url
		} else { // two addresses: a client's and its proxy's
			e.client = who[0]
		}
	}
	return e, nil
}
