package format

import (
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/cachenet/cachenet/internal/textfile"
)

// JSON Lines is a table with an object on each line, whose keys name the columns.
// A key within another is called outer.inner.

func isJSONLines(h *head) bool {
	return h.mostly(func(line string) bool {
		line = strings.TrimSpace(line)
		return strings.HasPrefix(line, `{"`) || strings.HasPrefix(line, `{ `)
	}) || slices.Contains([]string{"[", "{"}, strings.TrimSpace(h.data[0].Text)) || strings.HasPrefix(h.data[0].Text, "[{")
}

func openJSONLines(h *head) (*reading, error) {
	keys, err := jsonKeys(h.data)
	if err != nil {
		return nil, err
	}
	t := &table{head: h, names: keys, width: len(keys), keyed: true}
	cells := make([]string, len(keys))
	t.split = func(line string) ([]string, error) {
		values, err := jsonValues(line)
		for i, key := range keys {
			cells[i] = values[key]
		}
		return cells, err
	}
	t.sample()
	r, err := t.open()
	if err == nil {
		r.Description = "JSON Lines: " + r.Description
	}
	return r, err
}

// jsonKeys returns the keys of the lines, in the order in which they first appear.
func jsonKeys(lines []textfile.Line) (keys []string, firstErr error) {
	const most = 200
	for _, l := range lines {
		values, err := jsonValues(l.Text)
		if err != nil && firstErr == nil {
			firstErr = textfile.AtLine(l.Number, err)
		}
		added := slices.DeleteFunc(slices.Sorted(maps.Keys(values)), func(key string) bool { return slices.Contains(keys, key) })
		position := func(key string) int { return strings.Index(l.Text, `"`+key[strings.LastIndexByte(key, '.')+1:]+`"`) }
		slices.SortStableFunc(added, func(a, b string) int { return position(a) - position(b) })
		keys = append(keys, added[:min(len(added), most-len(keys))]...)
	}
	switch {
	case len(keys) > 0:
		return keys, nil
	case firstErr == nil:
		return nil, ErrEmpty
	}
	return nil, firstErr
}

// jsonValues returns a line's strings and numbers, as they are written.
func jsonValues(line string) (map[string]string, error) {
	var object map[string]any
	decoder := json.NewDecoder(strings.NewReader(line))
	decoder.UseNumber()
	if decoder.Decode(&object) != nil || strings.TrimSpace(line[decoder.InputOffset():]) != "" {
		return nil, errors.New("is not one JSON object; JSON Lines has one on each line, and jq -c '.[]' makes that of a list")
	}
	values := map[string]string{}
	flatten(values, "", object)
	return values, nil
}

func flatten(values map[string]string, prefix string, object map[string]any) {
	// In order, so that the same of two keys that get one name always wins.
	for _, key := range slices.Sorted(maps.Keys(object)) {
		switch value := object[key].(type) {
		case map[string]any:
			flatten(values, prefix+key+".", value)
		case string:
			values[prefix+key] = strings.TrimSpace(textfile.NormalizeSpaces(value))
		case json.Number, bool:
			values[prefix+key] = fmt.Sprint(value)
		}
	}
}
