package format

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"github.com/cachenet/cachenet/internal/textfile"
)

// Twitter's cache traces (Yang, Yue and Rashmi, OSDI 2020) have these columns: time,
// key, key size, value size, client, operation, TTL. A key may hold commas.

var twitterOperations = strings.Fields("get gets set add replace cas append prepend delete incr decr")

func isTwitter(h *head) bool {
	parse := twitterParser(h)
	return h.mostly(func(line string) bool {
		_, err := parse(line)
		_, sound := errors.AsType[leftOut](err)
		return err == nil || sound
	}) && !h.hasHeader()
}

func openTwitter(h *head) (*reading, error) {
	const description = `Twitter's cache trace: time, object, key size plus value size as size, consumer, operation, "TTL" (ignored)`
	return &reading{Layout: Layout{true, true, description}, header: h.findHeader().Line, parse: twitterParser(h)}, nil
}

// twitterParser allows for the separator that a spreadsheet has saved the file with.
func twitterParser(h *head) func(line string) (Request, error) {
	separator := slices.MaxFunc([]textfile.Separator{',', '\t', ';'}, func(a, b textfile.Separator) int { return h.fitting(a, 7) - h.fitting(b, 7) })
	var splitter textfile.Splitter
	return func(line string) (Request, error) {
		cells, err := splitter.Split(line, separator)
		if err != nil {
			return Request{}, err
		}
		return parseTwitter(cells)
	}
}

func parseTwitter(cells []string) (r Request, _ error) {
	keyEnd := len(cells) - 5
	if keyEnd < 2 || !slices.Contains(twitterOperations, strings.ToLower(cells[keyEnd+3])) {
		return r, errors.New("is not a line of Twitter's traces, which is: time,key,key size,value size,client,operation,TTL")
	}
	at, timeErr := (&timeParser{unit: "s"}).parse(cells[0])
	keySize, keyErr := parseSize(cells[keyEnd])
	valueSize, valueErr := parseSize(cells[keyEnd+1])
	if err := cmp.Or(timeErr, keyErr, valueErr); err != nil {
		return r, err
	}
	if !isOperation(cells[keyEnd+3], reads) {
		return r, leftOut("only get and gets are replayed")
	}
	r = Request{At: at, Size: keySize + valueSize, Consumer: cells[keyEnd+2]}
	r.Object, r.Hashed = parseObject(strings.Join(cells[1:keyEnd], ","))
	return r, nil
}
