package format

import (
	"cmp"
	"errors"
	"slices"
	"strings"
)

// Twitter's cache traces (Yang, Yue and Rashmi, OSDI 2020) have these columns: time,
// key, key size, value size, client, operation, TTL. A key may hold commas.

var twitterOperations = strings.Fields("get gets set add replace cas append prepend delete incr decr")

func isTwitter(h *head) bool {
	return !h.hasHeader() && h.mostly(func(line string) bool {
		_, err := parseTwitter(line)
		_, sound := errors.AsType[leftOut](err)
		return err == nil || sound
	})
}

func openTwitter(h *head) (*reading, error) {
	const description = `Twitter's cache trace: time, object, key size plus value size as size, consumer, operation, "TTL" (ignored)`
	return &reading{Layout: Layout{true, true, description}, header: h.findHeader().Line, parse: parseTwitter}, nil
}

func parseTwitter(line string) (r Request, _ error) {
	cells := strings.Split(strings.TrimSpace(line), ",")
	keyEnd := len(cells) - 5
	if keyEnd < 2 || !slices.Contains(twitterOperations, cells[keyEnd+3]) {
		return r, errors.New("is not a line of Twitter's traces, which is: time,key,key size,value size,client,operation,TTL")
	}
	at, timeErr := (&timeParser{unit: "s"}).parse(cells[0])
	keySize, keyErr := parseSize(cells[keyEnd])
	valueSize, valueErr := parseSize(cells[keyEnd+1])
	if err := cmp.Or(timeErr, keyErr, valueErr); err != nil {
		return r, err
	}
	if !strings.HasPrefix(cells[keyEnd+3], "get") {
		return r, leftOut("only get and gets are replayed")
	}
	r = Request{At: at, Size: keySize + valueSize, Consumer: cells[keyEnd+2]}
	r.Object, r.Hashed = parseObject(strings.Join(cells[1:keyEnd], ","))
	return r, nil
}
