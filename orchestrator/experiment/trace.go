package experiment

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"syscall"

	"go.yaml.in/yaml/v3"

	"github.com/cachenet/cachenet/orchestrator/experiment/internal/form"
	"github.com/cachenet/cachenet/traffic/trace"
)

// traceFile is the value of workload.trace. It is zero for none.
type traceFile struct {
	trace.Source
	sha256 string // what the file's must be, or ""
}

var traceFields = record[traceFile]{
	"path":    scalar(anyText, func(f *traceFile) *string { return &f.Path }),
	"columns": scalar(anyText, func(f *traceFile) *string { return &f.Columns }),
	"sha256":  scalar(anyText, func(f *traceFile) *string { return &f.sha256 }),
}

var traceField = field[Settings]{
	form: form.Either(form.Words("none"), form.Text(), traceFields.form("path")),
	read: func(s *Settings, v value) (err error) {
		if v.node.Value == "none" {
			return nil
		}
		f := &s.Workload.traceFile
		if err = f.read(v); err == nil && !filepath.IsAbs(f.Path) {
			f.Path = filepath.Join(v.dir, f.Path)
		}
		return err
	},
	write: func(s *Settings) any {
		f := s.Workload.traceFile
		if f.Path == "" {
			return "none"
		}
		f.Path = absolute(f.Path)
		return traceFields.write(&f)
	},
	label: func(s *Settings) string { return filepath.Base(cmp.Or(s.Workload.traceFile.Path, "none")) },
}

func (f *traceFile) read(v value) (err error) {
	if !v.isMapping() {
		f.Path, err = v.text()
		return err
	}
	if err = traceFields.readAll(f, "workload.trace", v); err == nil && f.Path == "" {
		err = errors.New("a mapping here needs a path")
	}
	return err
}

// keepColumns gives bare paths the columns of the value that they replace. Without
// them a trace would still be read, but perhaps in another unit of time.
func keepColumns(old value, paths []value) []value {
	var f traceFile
	if f.read(old) != nil || f.Columns == "" {
		return paths
	}
	paths = slices.Clone(paths)
	for i, v := range paths {
		if !v.isMapping() && v.node.Value != "none" {
			fields := []*yaml.Node{literal("path"), v.node, literal("columns"), literal(f.Columns)}
			paths[i] = v.child(&yaml.Node{Kind: yaml.MappingNode, Content: fields})
		}
	}
	return paths
}

// absolute returns a path that holds from any folder, if there is one.
func absolute(path string) string {
	// $PWD may lead through a symbolic link, whose parent is not the folder's.
	if folder, err := syscall.Getwd(); err == nil && !filepath.IsAbs(path) && !filepath.IsLocal(path) {
		return filepath.Join(folder, path)
	}
	abs, _ := filepath.Abs(path)
	return cmp.Or(abs, path)
}

// readTraces checks each trace once, and completes the settings that replay one.
func (e *Experiment) readTraces(ctx context.Context) error {
	cuts := map[trace.Source][]trace.Cut{}
	for _, r := range e.Runs {
		source := r.Workload.traceFile.Source
		cuts[source] = append(cuts[source], e.draft.cut(&r.Workload))
	}
	named := map[string]*trace.Trace{}
	for _, r := range e.Runs {
		f := &r.Workload.traceFile
		if f.Path == "" {
			continue
		}
		name := filepath.Base(f.Path)
		var err error
		if named[name] == nil {
			named[name], err = f.Check(ctx, cuts[f.Source])
		}
		switch t := named[name]; {
		case err != nil:
		case t.Source != f.Source:
			err = fmt.Errorf("%s and %s would both be %q in the results; rename a file", t.Path, f.Path, name)
		case f.sha256 != "" && !strings.EqualFold(f.sha256, t.SHA256):
			err = fmt.Errorf("%s has changed: its SHA-256 is %s, not %s; to replay it as it is now, give its path alone", f.Path, t.SHA256, f.sha256)
		default:
			err = r.adopt(t, e.draft)
		}
		if err != nil {
			return r.Blame("workload.trace", err)
		}
	}
	return nil
}
