package topo

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/agnivade/levenshtein"

	"github.com/cachenet/cachenet/internal/spec"
	"github.com/cachenet/cachenet/internal/textfile"
	"github.com/cachenet/cachenet/topo/internal/format"
)

const (
	fileKind  = "file"
	pathParam = "path"

	keep, drop = "keep", "drop"
)

// fileOptions are the user's choices of what to take from a file.
type fileOptions struct{ unplaced, external, bandwidth string }

var defaultOptions = fileOptions{keep, keep, format.BandwidthAuto}

var optionParams = []spec.Param{
	spec.OneOf("unplaced", []string{keep, drop}, "what becomes of routers without coordinates"),
	spec.OneOf("external", []string{keep, drop}, "what becomes of routers that the file marks as another network's"),
	spec.OneOf("bandwidth", []string{format.BandwidthAuto, format.BandwidthKeep, format.BandwidthIgnore},
		"whether the file's bandwidths apply; auto keeps all but the Zoo's link speeds"),
}

func optionsOf(v spec.Values) fileOptions {
	return fileOptions{v.Text("unplaced"), v.Text("external"), v.Text("bandwidth")}
}

func init() {
	kinds.Add(spec.Info{
		Name:    fileKind,
		Summary: "A network read from a file, in any of the formats that cachenet knows; the path alone means the same",
		Params:  append([]spec.Param{spec.Text(pathParam, "", "the file to read")}, optionParams...),
		Check: func(v spec.Values) error {
			if v.Text(pathParam) == "" {
				return errors.New("needs a path, as in file,path=net.graphml")
			}
			return nil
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
	file, err := format.Read(bytes.NewReader(data), filepath.Base(path), o.bandwidth)
	if err == nil {
		g, err = prune(file, o)
	}
	if err != nil {
		return nil, textfile.InFile(path, err)
	}
	return g, nil
}

// checkFile refuses what is missing, or could not be read twice or in memory.
func checkFile(path string) error {
	info, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		if near := nearestFile(path); near != "" {
			return fmt.Errorf("no file %q; did you mean %q?", path, near)
		}
		return fmt.Errorf("no file %q; %s", path, sourceHint)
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
