package experiment

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"regexp"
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

var traceFormat = codec[string]{trace.ParseFormat, anyText.format, form.Text()}

// onlyIfTrue is not written while it is false.
var onlyIfTrue = codec[bool]{truth.parse, func(b bool) any {
	if !b {
		return nil
	}
	return true
}, truth.form}

var traceFields = record[traceFile]{
	"path":         scalar(anyText, func(f *traceFile) *string { return &f.Path }),
	"columns":      scalar(anyText, func(f *traceFile) *string { return &f.Columns }),
	"format":       scalar(traceFormat, func(f *traceFile) *string { return &f.Format }),
	"skip_damaged": scalar(onlyIfTrue, func(f *traceFile) *bool { return &f.SkipDamaged }),
	"sha256":       scalar(anyText, func(f *traceFile) *string { return &f.sha256 }),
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
	if v = traceMapping(v); !v.isMapping() {
		f.Path, err = v.text()
		return err
	}
	if err = traceFields.readAll(f, "workload.trace", v); err == nil && f.Path == "" {
		err = errors.New("a mapping here needs a path")
	}
	return err
}

// traceParameter matches the last parameter in a value such as access.log,format=squid.
var traceParameter = regexp.MustCompile(`^(.+),\s*(\w+)=([^,]*)$`)

// traceMapping returns a path with parameters as a mapping, and any other value as it is.
func traceMapping(v value) value {
	path, fields := v.node.Value, []*yaml.Node(nil)
	for m := traceParameter.FindStringSubmatch(path); m != nil && traceFields[m[2]].read != nil; m = traceParameter.FindStringSubmatch(path) {
		path, fields = m[1], append(fields, literal(m[2]), literal(m[3]))
	}
	if fields == nil {
		return v
	}
	return v.child(&yaml.Node{Kind: yaml.MappingNode, Content: append(fields, literal("path"), literal(path))})
}

// withField returns a value of workload.trace with one more field.
func withField(v value, name string, field *yaml.Node) value {
	fields := []*yaml.Node{literal("path"), v.node}
	if m := traceMapping(v); m.isMapping() {
		fields = slices.Clone(m.node.Content)
	}
	return v.child(&yaml.Node{Kind: yaml.MappingNode, Content: append(fields, literal(name), field)})
}

// keepReading gives bare paths the other fields of the value that they replace, but for its
// SHA-256. Without them a trace would still be read, but perhaps in another unit of time.
func keepReading(old value, paths []value) []value {
	if old = traceMapping(old); !old.isMapping() {
		return paths
	}
	fields, _ := old.entries() // a mapping that is replaced need not be valid
	paths = slices.Clone(paths)
	for i, v := range paths {
		for _, f := range fields {
			if !traceMapping(v).isMapping() && v.node.Value != "none" && f.name != "path" && f.name != "sha256" {
				paths[i] = withField(paths[i], f.name, f.node)
			}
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
	named, sampled := map[string]*trace.Trace{}, samples{}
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
			if t, err = sampled.take(ctx, t, &r.Settings, cuts[f.Source]); err == nil {
				err = r.adopt(ctx, t, e.draft)
			}
		}
		if err != nil {
			return r.Blame("workload.trace", err)
		}
	}
	return nil
}
