package topo

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/agnivade/levenshtein"

	"github.com/cachenet/cachenet/internal/spec"
	"github.com/cachenet/cachenet/internal/textfile"
	"github.com/cachenet/cachenet/topo/internal/format"
)

const (
	fileKind    = "file"
	pathParam   = "path"
	formatParam = "format"
	anyRadius   = "any"

	keep, drop = "keep", "drop"
)

// fileOptions are the user's choices of how to read a file, and what to take from it.
type fileOptions struct {
	format.Options
	unplaced, external, radius string
}

var defaultOptions = fileOptions{format.Options{Format: format.Auto, Bandwidth: format.BandwidthAuto}, keep, keep, anyRadius}

// optionParams apply to the Zoo too.
var optionParams = []spec.Param{
	spec.OneOf("unplaced", []string{keep, drop}, "what becomes of routers without coordinates"),
	spec.OneOf("external", []string{keep, drop}, "what becomes of routers that the file marks as another network's"),
	spec.OneOf("bandwidth", []string{format.BandwidthAuto, format.BandwidthKeep, format.BandwidthIgnore},
		"whether the file's bandwidths apply; auto keeps all but the Zoo's link speeds"),
}

var fileParams = []spec.Param{
	spec.OneOf(formatParam, format.Readable(), "the file's format; auto tells it by the content"),
	spec.Text("columns", format.Auto, "the columns of an edge list, such as source target delay_ms skip"),
	spec.Text("cells", format.Auto, "what the numbers of a matrix are, such as delay_ms"),
	spec.Text("radius", anyRadius, "in a Rocketfuel map, the most hops from the ISP to keep; 0 keeps the ISP alone"),
}

func optionsOf(v spec.Values) fileOptions {
	o := defaultOptions
	o.unplaced, o.external, o.Bandwidth = v.Text("unplaced"), v.Text("external"), v.Text("bandwidth")
	if _, isFile := v[pathParam]; isFile {
		given := func(name string) string {
			if v.Text(name) == format.Auto {
				return ""
			}
			return v.Text(name)
		}
		o.Format, o.Columns, o.Cells, o.radius = v.Text(formatParam), given("columns"), given("cells"), v.Text("radius")
	}
	return o
}

func init() {
	kinds.Add(spec.Info{
		Name:    fileKind,
		Summary: "A network read from a file, in any of the formats that cachenet knows; the path alone means the same",
		Params:  slices.Concat([]spec.Param{spec.Text(pathParam, "", "the file to read")}, optionParams, fileParams),
		Check: func(v spec.Values) error {
			o := optionsOf(v)
			if v.Text(pathParam) == "" {
				return errors.New("needs a path, as in file,path=net.graphml")
			}
			if _, err := strconv.ParseUint(o.radius, 10, 16); err != nil && o.radius != anyRadius {
				return fmt.Errorf("radius: %q is not a number of hops or %s; 0 keeps the ISP alone", o.radius, anyRadius)
			}
			return o.Check()
		},
	}, kind{load: loadFile})
}

func loadFile(v spec.Values, _ uint64) (*Graph, error) {
	path := v.Text(pathParam)
	if err := checkFile(path); err != nil {
		return nil, err
	}
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	return parseFile(path, data, optionsOf(v))
}

// parseFile starts its errors with the path, and the line if one is at fault.
func parseFile(path string, data []byte, o fileOptions) (g *Graph, err error) {
	file, err := format.Read(bytes.NewReader(data), filepath.Base(path), o.Options)
	if err == nil {
		g, err = prune(file, o)
	}
	if err != nil {
		return nil, textfile.InFile(path, err)
	}
	return g, nil
}

// AsFirstRelease returns the source with format=first-release, and true, if that release
// made another network of its file than the source does.
func (s Source) AsFirstRelease() (Source, bool) {
	if !s.is(fileKind) || optionsOf(s.choice.Values).Format != format.Auto {
		return s, false
	}
	old := s.with(formatParam, format.FirstRelease)
	was, err := old.Load(0)
	if err != nil {
		return s, false
	}
	if is, err := s.Load(0); err == nil && reflect.DeepEqual(is.Nodes, was.Nodes) && reflect.DeepEqual(is.Links, was.Links) {
		return s, false
	}
	return old, true
}

// checkFile refuses what is missing, or could not be read twice or in memory.
func checkFile(path string) error {
	info, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		if near := nearestFile(path); near != "" {
			return fmt.Errorf("no file %q; did you mean %q?", path, near)
		}
		return fmt.Errorf("no file %q; %s", path, cmp.Or(zooHint(strings.TrimSuffix(filepath.Base(path), filepath.Ext(path))), sourceHint))
	case err != nil:
		return err
	case !info.Mode().IsRegular():
		return fmt.Errorf("%q is not a regular file; %s", path, sourceHint)
	case info.Size() > format.MaxFileBytes:
		return fmt.Errorf("%q is over %d GiB, the limit for a topology file", path, format.MaxFileBytes>>30)
	}
	return nil
}

// nearestFile returns the file beside path whose name is a typo away, or "".
func nearestFile(path string) string {
	dir, name := filepath.Split(path)
	entries, _ := os.ReadDir(filepath.Clean(dir)) // a folder that cannot be read has no suggestion
	nearest, least := "", 4
	for _, e := range entries {
		d := levenshtein.ComputeDistance(strings.ToLower(name), strings.ToLower(e.Name()))
		if d < least && e.Name() != name && !e.IsDir() {
			nearest, least = dir+e.Name(), d
		}
	}
	return nearest
}
