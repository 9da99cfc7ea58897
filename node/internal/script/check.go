package script

import (
	"slices"

	"go.starlark.net/resolve"
	"go.starlark.net/syntax"

	"github.com/cachenet/cachenet/internal/spec"
)

// checker finds mistakes that Starlark would only find on the line's first run, which may
// be an hour into a sweep, or never. It knows the classes of the hooks' arguments, of any
// other function's argument that is named router, and of their parts.
type checker struct {
	*program
	classes map[*syntax.Ident]string // by the argument's definition
	err     error
}

func (p *program) check(tree *syntax.File) error {
	c := &checker{program: p, classes: map[*syntax.Ident]string{}}
	syntax.Walk(tree, func(n syntax.Node) bool {
		switch n := n.(type) {
		case *syntax.DefStmt:
			c.declare(n)
		case *syntax.AssignStmt:
			c.forget(n.LHS)
		case *syntax.ForStmt:
			c.forget(n.Vars)
		case *syntax.DotExpr:
			c.checkField(n)
		case *syntax.CallExpr:
			c.checkCounter(n)
		case *syntax.Ident:
			if b, ok := n.Binding.(*resolve.Binding); ok && b.Scope == resolve.Universal && n.Name == "getattr" {
				c.fail(n.NamePos, "getattr would hide which fields the script needs; name them with a dot")
			}
		}
		return c.err == nil
	})
	if tick := p.hooks[tickHook]; c.err == nil && tick != nil && !p.uses["every"] {
		c.fail(tick.Position(), "tick never runs unless start calls router.network.every(seconds)")
	}
	return c.err
}

func (c *checker) fail(at syntax.Position, format string, args ...any) {
	if c.err == nil {
		c.err = errorAt(at, format, args...)
	}
}

// definition returns where a variable was defined, or nil if the expression is none.
func definition(e syntax.Expr) *syntax.Ident {
	if id, ok := e.(*syntax.Ident); ok {
		if b, ok := id.Binding.(*resolve.Binding); ok {
			return b.First
		}
	}
	return nil
}

func (c *checker) declare(def *syntax.DefStmt) {
	h, isHook := c.role.find(def.Name.Name)
	isHook = isHook && def.Name.Binding.(*resolve.Binding).Scope == resolve.Global
	if isHook && h == keepHook {
		c.keepReads = onlyRead(definition(def.Params[1]), def.Body)
	}
	for i, param := range def.Params {
		switch id := definition(param); {
		case id == nil:
		case isHook && i == 1:
			c.classes[id] = signatures[h].argument
		case isHook || id.Name == "router":
			c.classes[id] = "router"
		}
	}
}

// forget drops the classes of the variables that are given new values.
func (c *checker) forget(assigned syntax.Expr) {
	syntax.Walk(assigned, func(n syntax.Node) bool {
		switch n := n.(type) {
		case *syntax.Ident:
			delete(c.classes, definition(n))
		case *syntax.DotExpr, *syntax.IndexExpr:
			return false
		}
		return true
	})
}

// onlyRead reports whether a variable is used only before dots, and in no inner function.
func onlyRead(variable *syntax.Ident, body []syntax.Stmt) bool {
	only := variable != nil && variable.Binding.(*resolve.Binding).Scope == resolve.Local
	for _, statement := range body {
		syntax.Walk(statement, func(n syntax.Node) bool {
			if dot, ok := n.(*syntax.DotExpr); ok {
				return definition(dot.X) != variable
			}
			if id, ok := n.(*syntax.Ident); ok && definition(id) == variable {
				only = false
			}
			return true
		})
	}
	return only
}

// classOf returns the name of an expression's class, or "" if that is not known.
func (c *checker) classOf(e syntax.Expr) string {
	if dot, ok := e.(*syntax.DotExpr); ok {
		if owner := c.classOf(dot.X); owner != "" && owner != "params" && c.fieldsOf(owner) != nil {
			return dot.Name.Name // a part is named after its class
		}
	}
	return c.classes[definition(e)]
}

// fieldsOf returns the fields and methods of a class, or nil if it is none of ours.
func (c *checker) fieldsOf(class string) []string {
	switch class {
	case "params":
		names := []string{}
		for _, param := range c.params {
			names = append(names, param.Name)
		}
		return names
	case "router":
		return routerClassOf(c.role).names()
	case "item":
		if c.role == replacementRole {
			return residentClass.names()
		}
	}
	for _, known := range []describer{requestClass, dataClass, noteClass, itemClass, messageClass, cacheClass, networkClass, scaleClass, atlasClass} {
		if known.String() == class {
			return known.names()
		}
	}
	return nil
}

func (c *checker) checkField(dot *syntax.DotExpr) {
	class := c.classOf(dot.X)
	switch names := c.fieldsOf(class); {
	case names == nil || slices.Contains(names, dot.Name.Name):
	case len(names) == 0:
		c.fail(dot.Name.NamePos, `the script has no parameters; declare them at the top, as params = {%q: 1.0}`, dot.Name.Name)
	default:
		c.fail(dot.Name.NamePos, "%s: %w", class, spec.Unknown(dot.Name.Name, names))
	}
}

// checkCounter notes a counter's name, so that its column has a 0 if it is never counted.
func (c *checker) checkCounter(call *syntax.CallExpr) {
	dot, ok := call.Fn.(*syntax.DotExpr)
	if !ok || dot.Name.Name != "count" || c.classOf(dot.X) != "router" || len(call.Args) == 0 {
		return
	}
	if literal, ok := call.Args[0].(*syntax.Literal); ok && literal.Token == syntax.STRING {
		name := literal.Value.(string)
		if err := checkCounterName(name); err != nil {
			c.fail(literal.TokenPos, "%w", err)
		}
		c.counters = append(c.counters, name)
	}
}
