// Command api lists what other modules can reach: the public packages, and the internal
// types that show through them. It reads `go list -json -export`; see scripts/api.
package main

import (
	"encoding/json"
	"fmt"
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"log"
	"os"
	"strings"
)

const module = "github.com/cachenet/cachenet"

func main() {
	seen := map[types.Type]bool{}
	for in := json.NewDecoder(os.Stdin); in.More(); {
		var listed struct{ ImportPath, Name, Export string }
		if err := in.Decode(&listed); err != nil {
			log.Fatal(err)
		}
		if listed.Export == "" || listed.Name == "main" || strings.Contains(listed.ImportPath, "/internal/") {
			continue
		}
		open := func(string) (io.ReadCloser, error) { return os.Open(listed.Export) }
		p, err := importer.ForCompiler(token.NewFileSet(), "gc", open).Import(listed.ImportPath)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println("." + strings.TrimPrefix(p.Path(), module))
		for _, name := range p.Scope().Names() {
			if token.IsExported(name) {
				walk(p.Scope().Lookup(name).Type(), seen)
			}
		}
	}
}

// walk prints the internal types that a value of type t leads to.
func walk(t types.Type, seen map[types.Type]bool) {
	if seen[t] {
		return
	}
	seen[t] = true
	for m := range types.NewMethodSet(types.NewPointer(t)).Methods() {
		if m.Obj().Exported() {
			walk(m.Type(), seen)
		}
	}
	switch t := types.Unalias(t).(type) {
	case *types.Named:
		if name, ours := strings.CutPrefix(t.Origin().String(), module); ours && strings.Contains(name, "/internal/") {
			fmt.Println("." + strings.Split(name, "[")[0])
		}
		for arg := range t.TypeArgs().Types() {
			walk(arg, seen)
		}
		walk(t.Underlying(), seen)
	case *types.Struct:
		for f := range t.Fields() {
			if f.Exported() || f.Embedded() {
				walk(f.Type(), seen)
			}
		}
	case *types.Interface:
		for m := range t.Methods() {
			walk(m.Type(), seen)
		}
	case *types.Signature:
		for _, tuple := range []*types.Tuple{t.Params(), t.Results()} {
			for v := range tuple.Variables() {
				walk(v.Type(), seen)
			}
		}
	case *types.Map:
		walk(t.Key(), seen)
		walk(t.Elem(), seen)
	case interface{ Elem() types.Type }:
		walk(t.Elem(), seen)
	}
}
