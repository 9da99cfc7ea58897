package format

import (
	"errors"
	"regexp"
	"slices"
	"strings"
)

// commonLogLine matches Apache's %h %l %u %t "%r" %>s %b. The Combined Log Format
// only adds fields after those, which are not read, so damage there does no harm.
// Old servers did not escape a quote in the request.
var commonLogLine = regexp.MustCompile(`^(.+?) \[([^\]]+)\] +"((?:[^"\\]|\\.)*|.*?)" +(\d{3}|-) +(\d+|-)(?:\s|$)`)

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
	host := hostField(who)
	e = webEntry{client: strings.TrimSuffix(who[host], ","), time: m[2], status: m[4], size: m[5]}
	e.method, e.url = splitRequestLine(m[3])
	// Apache's vhost_combined puts the site and its port before the host. Without
	// the port, a word after others is more likely the end of a prefix.
	if host > 0 && e.url != "" {
		if site := siteName.FindStringSubmatch(who[host-1]); site != nil && (host == 1 || site[2] != "") {
			e.url = site[1] + e.url
		}
	}
	return e, nil
}

var siteName = regexp.MustCompile(`^([\w.*-]*[\pL_][\w.-]*|\d+(?:\.\d+){3})(:\d+)?$`)

// hostField finds the host among the fields before the time. It is the third from the
// end, after any prefix that syslog or Docker wrote, unless the user's name has spaces.
func hostField(who []string) int {
	// The field after the host is "-" in nearly every log.
	i := len(who) - 2
	for i > 0 && who[i] != "-" {
		i--
	}
	if i <= 0 {
		if i = slices.IndexFunc(who, isAddress); i < 0 {
			i = max(0, len(who)-3)
		}
		return i
	}
	for i > 0 && who[i] == "-" {
		i--
	}
	// A client's address comes before those of its proxies.
	for i > 0 && (strings.HasSuffix(who[i-1], ",") || i == 1 && isAddress(who[0])) {
		i--
	}
	return i
}
