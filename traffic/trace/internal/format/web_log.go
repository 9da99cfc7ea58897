package format

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/cachenet/cachenet/internal/words"
)

// webLog makes requests of the entries in a web server's or a proxy's log.
type webLog struct {
	times      timeParser
	incomplete int // answers that were not the whole object
}

// webEntry is the fields of one line.
type webEntry struct{ time, client, method, url, status, size string }

const notGET = leftOut("only GET requests are replayed")

func webReading(description string, split func(line string) (webEntry, error)) *reading {
	w := &webLog{times: timeParser{unit: "s"}}
	parse := func(line string) (Request, error) {
		e, err := split(line)
		if err != nil {
			return Request{}, err
		}
		return w.request(e)
	}
	return &reading{Layout: Layout{true, true, description}, parse: parse, notes: w.notes}
}

func (w *webLog) request(e webEntry) (r Request, _ error) {
	if e.method != "GET" || e.url == "" {
		return r, notGET
	}
	var timeErr, sizeErr error
	r.At, timeErr = w.times.parse(e.time)
	r.Size, sizeErr = parseSize(e.size)
	if err := cmp.Or(timeErr, sizeErr); err != nil {
		return r, err
	}
	if e.status != "200" {
		w.incomplete++
	}
	r.Object, r.Hashed = parseObject(e.url)
	r.Consumer = e.client
	return r, nil
}

func (w *webLog) notes() []string {
	if w.incomplete == 0 {
		return nil
	}
	return []string{fmt.Sprintf("replays %s with a status other than 200 too, at the size of the answer in the log", words.Count(w.incomplete, "request"))}
}

// splitRequestLine takes "GET /a HTTP/1.1" apart. Old logs have spaces in the URL, or no protocol.
func splitRequestLine(line string) (method, url string) {
	method, url, _ = strings.Cut(line, " ")
	if i := strings.LastIndex(url, " HTTP/"); i >= 0 {
		url = url[:i]
	}
	return method, strings.TrimSpace(url)
}
