package script

import (
	"runtime/debug"
	"strings"
	"testing"

	"go.starlark.net/starlark"
	"go.starlark.net/syntax"

	"github.com/cachenet/cachenet/internal/spec"
)

const keeps = "def keep(router, data):\n    return True\n"

func TestMistakesThatCanBeKnownAreFoundOnLoading(t *testing.T) {
	for _, c := range []struct{ text, args, want string }{
		{"def keep(router, data)\n    return True\n", "", "mine.star:1: got newline, want ':'"},
		{"import math\n" + keeps, "", "mine.star:1: got import"},
		{"load('x.star', 'y')\n" + keeps, "", "mine.star:1: a policy is one file"},
		{keeps + "def mis(router, request):\n    pass\n", "", `mine.star:3: nothing calls this function, and as a hook it is unknown "mis"; did you mean "miss"?`},
		{"def keep(data):\n    return True\n", "", "mine.star:1: keep is a hook; define it as keep(router, data)"},
		{"x = 1\n", "", "mine.star: a strategy needs the hook keep(router, data)"},
		{"def priority(router, item):\n    return 1\n", "", "mine.star is a replacement policy; give it as cache.replacement or --replacement"},
		{"def keep(r, d):\n    return d.belw == 1\n", "", `mine.star:2: data: unknown "belw"; did you mean "below"?`},
		{"def keep(r, d):\n    return d.note.pik == 1\n", "", `mine.star:2: note: unknown "pik"; did you mean "pick"?`},
		{"def f(router):\n    return router.cache.size\n\ndef keep(r, d):\n    return f(r) > 1\n", "", `mine.star:2: cache: unknown "size"`},
		{"def keep(r, d):\n    return random() < 1\n", "", "mine.star:2: undefined: random"},
		{"params = {'prob': 1.0}\ndef keep(r, d):\n    return r.params.porb > 0\n", "", `mine.star:3: params: unknown "porb"; did you mean "prob"?`},
		{"def keep(r, d):\n    return r.params.p > 0\n", "", "mine.star:2: the script has no parameters"},
		{"params = {'p': [1]}\n" + keeps, "", "mine.star:1: params: p: a default is a number"},
		{"params = {'p': param(2.0, max = 1)}\n" + keeps, "", "mine.star:1: params: p: its default"},
		{"params = {'a,b': 1}\n" + keeps, "", "cannot be a parameter's name"},
		{"params = {'p': 0.5}\n" + keeps, ",q=1", `mine: parameter: unknown "q"`},
		{"params = {'p': param(0.5, min = 0, max = 1)}\n" + keeps, ",p=2", "mine: p: "},
		{"params = {'k': 1}\n" + keeps, ",k=0.5", "mine: k: "},
		{"params = {'on': True}\n" + keeps, ",on=maybe", "mine: on: "},
		{keeps + "def tick(router):\n    pass\n", "", "mine.star:3: tick never runs"},
		{keeps + "def hit(router, request):\n    router.count('=a b')\n", "", `mine.star:4: count: "=a b" cannot name a column`},
		{"def keep(r, d):\n    return getattr(d, 'picked')\n", "", "mine.star:2: getattr"},
		{"x = 1 // 0\n" + keeps, "", "mine.star:1: floored division by zero"},
		{"x = list(range(2000000000))\n" + keeps, "", "mine.star:1: range: 2000000000 numbers"},
	} {
		if _, err := Strategy(spec.Script{Path: "a/mine.star", Text: c.text}, c.args, nil); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%q%s\n got %v\nwant %s", c.text, c.args, err, c.want)
		}
	}
}

func TestSoundScriptsAreNotRefused(t *testing.T) {
	for _, text := range []string{
		"def keep(router, data):\n    data = {'a': 1}\n    return data.get('a') == 1\n",
		"def keep(router, data):\n    for router in router.faces:\n        return router.peer > 0\n    return False\n",
		"def _later(x):\n    pass\n" + keeps,
		"def by(item):\n    return item.cost\n\ndef keep(router, data):\n    return len(sorted(router.cache.items(), key = by)) > 0\n",
		"def keep(router, data):\n    return router.state.get('a', True) and router.faces[0].peer == 0 and data.item.name.startswith('/')\n",
		"params = {'cache': 'x'}\ndef keep(router, data):\n    return router.params.cache.startswith('x')\n",
		"def keep(router, data):\r\n\treturn [data.upper() for data in ['a']] != []\r\n",
	} {
		if _, err := Strategy(spec.Script{Path: "mine.star", Text: text}, "", nil); err != nil {
			t.Errorf("%q: %v", text, err)
		}
	}
}

func TestNamesAndNeedsFollowFromTheScript(t *testing.T) {
	type facts struct {
		name, full, eviction                  string
		notes, cooperates, atlas, betweenness bool
	}
	for _, c := range []struct {
		path, text, args string
		want             facts
	}{
		{"a/mine.star", "params = {'p': 0.5, 'k': 2}\n" + keeps, ",p=0.3", facts{name: "mine,p=0.3", full: "mine.star,p=0.3,k=2"}},
		{"a.star", "params = {'on': False}\n" + keeps, ",on=True", facts{name: "a,on=true", full: "a.star,on=true"}},
		{"lcd.star", keeps, "", facts{name: "lcd.star", full: "lcd.star"}},
		{"b.star", "def keep(r, d):\n    return d.picked and d.target == r.betweenness\n", "", facts{name: "b", full: "b.star", notes: true, betweenness: true}},
		{"c.star", keeps + "def miss(r, q):\n    q.target = 1\n", "", facts{name: "c", full: "c.star,steps=auto", cooperates: true, atlas: true}},
		{"d.star", keeps + "def victim(r):\n    return 1\n", "", facts{name: "d", full: "d.star", eviction: "own"}},
	} {
		s, err := Strategy(spec.Script{Path: c.path, Text: c.text}, c.args, nil)
		if err != nil {
			t.Fatal(err)
		}
		if got := (facts{s.String(), s.Full(), s.Eviction(), s.UsesNotes(), s.Cooperates(), s.NeedsAtlas(), s.NeedsBetweenness()}); got != c.want {
			t.Errorf("%s: got %+v, want %+v", c.path, got, c.want)
		}
	}
}

func eval(t *testing.T, expression string) starlark.Value {
	t.Helper()
	v, err := starlark.EvalOptions(&syntax.FileOptions{Set: true}, new(starlark.Thread), "", expression, nil)
	if err != nil {
		t.Fatal(err)
	}
	return v
}

func TestAMessageArrivesAsItWasSent(t *testing.T) {
	sent := eval(t, `(0, 127, 128, -1, -(1 << 63), (1 << 64) - 1, 0.1, "", "é")`)
	body, err := encodeBody(sent.(starlark.Tuple))
	if got := decodeBody(body); err != nil || got.String() != sent.String() || len(body) != 2+2+3+2+11+9+9+2+4 {
		t.Errorf("%v became %v in %d bytes, error %v", sent, got, len(body), err)
	}
	for _, bad := range []string{"([1],)", "(1 << 64,)", "(None,)", "('x' * 1200,)"} {
		if _, err := encodeBody(eval(t, bad).(starlark.Tuple)); err == nil {
			t.Errorf("%s was sent", bad)
		}
	}
}

func FuzzDecodeBody(f *testing.F) {
	f.Add([]byte("\x00\x05\x04\x02ab\x03\x00\x00\x00\x00\x00\x00\x00\x01\x04\xff"))
	f.Fuzz(func(t *testing.T, body []byte) {
		if list := decodeBody(body); 2*len(list) > len(body) {
			t.Errorf("%d elements in %d bytes", len(list), len(body))
		}
	})
}

func TestStateIsSizedAsARouterWouldHoldIt(t *testing.T) {
	for expression, want := range map[string][2]int{
		`{}`:                              {0, 0},
		`{"n": 1}`:                        {1, 9},
		`{"t": {1: (2, 3.0), 4: (5, 6)}}`: {2, 49},
		`{"l": [1, 2, 3], "s": set([1])}`: {4, 34},
	} {
		s := &size{limit: 1 << 20, seen: map[starlark.Value]bool{}}
		if s.add(eval(t, expression)); [2]int{s.entries, s.bytes} != want {
			t.Errorf("%s has %d entries of %d bytes, want %v", expression, s.entries, s.bytes, want)
		}
	}
}

func TestADeeplyNestedStateIsSized(t *testing.T) {
	defer debug.SetMaxStack(debug.SetMaxStack(1 << 20))
	var nested starlark.Value = starlark.None
	for range 100_000 {
		nested = starlark.Tuple{nested}
	}
	s := &size{limit: 1 << 30, seen: map[starlark.Value]bool{}}
	if s.add(nested); s.memory != 100_000*elementMemory {
		t.Errorf("it takes %d bytes", s.memory)
	}
}
