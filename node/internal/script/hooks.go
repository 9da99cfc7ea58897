package script

import "slices"

// hook is a function that a script may define.
type hook int

const (
	startHook hook = iota
	searchHook
	hitHook
	missHook
	keepHook
	storedHook
	evictedHook
	victimHook
	serveHook
	tableHook
	bouncedHook
	offeredHook
	hearHook
	tickHook
	priorityHook
	requestHook
	hookCount
)

// signatures gives each hook's name, and that of its argument after the router.
var signatures = [hookCount]struct{ name, argument string }{
	startHook:    {"start", ""},
	searchHook:   {"search", "request"},
	hitHook:      {"hit", "request"},
	missHook:     {"miss", "request"},
	keepHook:     {"keep", "data"},
	storedHook:   {"stored", "data"},
	evictedHook:  {"evicted", "item"},
	victimHook:   {"victim", ""},
	serveHook:    {"serve", "request"},
	tableHook:    {"table", ""},
	bouncedHook:  {"bounced", "request"},
	offeredHook:  {"offered", "data"},
	hearHook:     {"hear", "message"},
	tickHook:     {"tick", ""},
	priorityHook: {"priority", "item"},
	requestHook:  {"request", "key"},
}

func (h hook) String() string { return signatures[h].name }

// signature returns the hook as a script defines it.
func (h hook) signature() string {
	if argument := signatures[h].argument; argument != "" {
		return h.String() + "(router, " + argument + ")"
	}
	return h.String() + "(router)"
}

// role is what a script is for. It must have the first of its hooks.
type role struct {
	name, key string // the key of the experiment, below cache
	hooks     []hook
}

var (
	strategyRole = &role{"strategy", "strategy", []hook{
		keepHook, startHook, searchHook, hitHook, missHook, storedHook, evictedHook, victimHook, serveHook, tableHook,
		bouncedHook, offeredHook, hearHook, tickHook,
	}}
	replacementRole = &role{"replacement policy", "replacement", []hook{priorityHook, startHook, requestHook, evictedHook}}
)

func (r *role) other() *role {
	if r == strategyRole {
		return replacementRole
	}
	return strategyRole
}

func (r *role) find(name string) (hook, bool) {
	if i := slices.IndexFunc(r.hooks, func(h hook) bool { return h.String() == name }); i >= 0 {
		return r.hooks[i], true
	}
	return 0, false
}

func hookNames(hooks []hook) (names []string) {
	for _, h := range hooks {
		names = append(names, h.String())
	}
	return names
}
