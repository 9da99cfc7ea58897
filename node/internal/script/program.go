package script

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"go.starlark.net/resolve"
	"go.starlark.net/starlark"
	"go.starlark.net/syntax"

	"github.com/cachenet/cachenet/internal/spec"
)

// program is a script that has been checked. It does not change, and routers share it.
type program struct {
	file   string // without its folder
	role   *role
	hooks  [hookCount]*starlark.Function
	params []spec.Param
	memory int // the bytes of state that it asks for, or 0

	uses          map[string]bool // the fields and methods that it names, of whatever object
	steers        bool            // it sets a target
	callsUpstream bool            // the method of that name, and not the field
	counters      []string        // those that it names in so many words
	printed       []string        // outside its hooks
	keepReads     bool            // keep only reads fields of its data, and so cannot hold on to it
}

// programs holds a function that loads each source once.
var programs sync.Map

func load(file spec.Script, r *role) (*program, error) {
	if err := checkName(file.Path); err != nil {
		return nil, err
	}
	type source struct {
		name, text string
		role       *role
	}
	s := source{filepath.Base(file.Path), file.Text, r}
	once, _ := programs.LoadOrStore(s, sync.OnceValues(func() (*program, error) {
		p := &program{file: s.name, role: r, uses: map[string]bool{}}
		return p, p.compile(s.text)
	}))
	return once.(func() (*program, error))()
}

func (p *program) compile(text string) error {
	options := syntax.FileOptions{Set: true, While: true, TopLevelControl: true}
	tree, err := options.Parse(p.file, text, 0)
	if e, ok := errors.AsType[syntax.Error](err); ok {
		if strings.HasPrefix(e.Msg, "got newline") && e.Pos.Col == 1 {
			e.Pos.Line-- // the parser has gone past it
		}
		return errorAt(e.Pos, "%s (Starlark is Python without import, class, try, is, f-strings, ** and a < b < c)", e.Msg)
	} else if err != nil {
		return err
	}
	builtIn := predeclared()
	compiled, err := starlark.FileProgram(tree, builtIn.Has)
	if list, ok := errors.AsType[resolve.ErrorList](err); ok {
		return errorAt(list[0].Pos, "%s", list[0].Msg)
	} else if err != nil {
		return err
	}
	if compiled.NumLoads() > 0 {
		_, at := compiled.Load(0)
		return errorAt(at, "a policy is one file, and cannot load another")
	}
	top := newInterpreter(0, mostMemory, func(line string) {
		if len(p.printed) < 100 {
			p.printed = append(p.printed, line)
		}
	})
	globals, err := compiled.Init(&top.thread, builtIn)
	if err != nil {
		return top.explain(err)
	}
	globals.Freeze()
	if err := p.findHooks(tree, globals); err != nil {
		return err
	}
	p.survey(tree)
	if err := p.readSettings(tree, globals); err != nil {
		return err
	}
	return p.check(tree)
}

// findHooks takes the hooks from the globals. A function that is neither a hook nor used
// would never run, so it is taken for a misspelt hook.
func (p *program) findHooks(tree *syntax.File, globals starlark.StringDict) error {
	needed, other := p.role.hooks[0], p.role.other()
	if !globals.Has(needed.String()) && globals.Has(other.hooks[0].String()) {
		return fmt.Errorf("%s is a %s; give it as cache.%s or --%[3]s", p.file, other.name, other.key)
	}
	mentions := mentions(tree)
	for _, name := range globals.Keys() {
		f, isFunction := globals[name].(*starlark.Function)
		h, isHook := p.role.find(name)
		switch at := mentions[name]; {
		case isHook && (!isFunction || f.NumParams() != strings.Count(h.signature(), ",")+1 || f.HasVarargs() || f.HasKwargs()):
			return errorAt(at[0], "%s is a hook; define it as %s", name, h.signature())
		case isHook:
			p.hooks[h] = f
		case isFunction && len(at) == 1 && !strings.HasPrefix(name, "_"):
			return errorAt(at[0], "nothing calls this function, and as a hook it is %w", spec.Unknown(name, hookNames(p.role.hooks)))
		}
	}
	if p.hooks[needed] == nil {
		return fmt.Errorf("%s: a %s needs the hook %s", p.file, p.role.name, needed.signature())
	}
	return nil
}

// mentions returns the places of each global's name.
func mentions(tree *syntax.File) map[string][]syntax.Position {
	places := map[string][]syntax.Position{}
	syntax.Walk(tree, func(n syntax.Node) bool {
		if id, ok := n.(*syntax.Ident); ok {
			if b, ok := id.Binding.(*resolve.Binding); ok && b.Scope == resolve.Global {
				places[id.Name] = append(places[id.Name], id.NamePos)
			}
		}
		return true
	})
	return places
}

// survey finds what the script uses, which a strategy in Go declares in its Kind.
func (p *program) survey(tree *syntax.File) {
	syntax.Walk(tree, func(n syntax.Node) bool {
		switch n := n.(type) {
		case *syntax.DotExpr:
			p.uses[n.Name.Name] = true
		case *syntax.CallExpr:
			dot, ok := n.Fn.(*syntax.DotExpr)
			p.callsUpstream = p.callsUpstream || ok && dot.Name.Name == "upstream"
		case *syntax.AssignStmt:
			syntax.Walk(n.LHS, func(n syntax.Node) bool {
				dot, ok := n.(*syntax.DotExpr)
				p.steers = p.steers || ok && dot.Name.Name == "target"
				return !ok
			})
		}
		return true
	})
}

func (p *program) usesAny(names ...string) bool {
	return slices.ContainsFunc(names, func(name string) bool { return p.uses[name] })
}

func (p *program) usesNotes() bool { return p.usesAny("note", "picked") }

func (p *program) cooperates() bool {
	return p.role == strategyRole && (p.steers || p.usesAny("flood", "push", "fetch", "way"))
}

// pathNeeds returns the script's reasons for strategy.Kind's OnePath and FixedPath.
func (p *program) pathNeeds() (onePath, fixedPath string) {
	switch {
	case p.callsUpstream:
		return "", "calls network.upstream, which is the one face towards a chunk's producer"
	case p.uses["upstream"]:
		return "reads upstream, which is the one face on which a request leaves", ""
	case p.uses["drop"] && p.hooks[hitHook] != nil:
		return "has a hit hook and calls cache.drop, so it may give up a chunk whose Data is dropped as a duplicate", ""
	}
	return "", ""
}

func errorAt(at syntax.Position, format string, args ...any) error {
	return fmt.Errorf("%s:%d: %w", at.Filename(), at.Line, fmt.Errorf(format, args...))
}
