// Package zoo gets the GraphML files of the Internet Topology Zoo, and makes
// sure that a name means the same bytes wherever they came from.
//
// The Zoo is the work of Knight et al. (IEEE JSAC 29(9), 2011), under CC BY 4.0.
package zoo

import (
	"cmp"
	"crypto/sha256"
	_ "embed"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

const (
	// origin is pinned to the commit that SHA256SUMS describes.
	origin    = "https://raw.githubusercontent.com/mroughan/InternetTopologyZoo/a725bbc4763bf1d0eaea64089ba00c2fe9427fe3/graphml"
	variable  = "CACHENET_ZOO"
	extension = ".graphml"
)

//go:embed SHA256SUMS
var sums string

// digests holds each network's SHA-256 in hexadecimal, by name.
var digests = func() map[string]string {
	byName := map[string]string{}
	for line := range slices.Chunk(strings.Fields(sums), 2) {
		byName[strings.TrimSuffix(line[1], extension)] = line[0]
	}
	return byName
}()

// Names lists the networks, sorted.
func Names() []string { return slices.Sorted(maps.Keys(digests)) }

//go:embed sizes.txt
var sizes string

// Size returns the routers of a network's largest component, and the distinct links between them.
func Size(name string) (routers, links int) {
	_, line, _ := strings.Cut("\n"+sizes, "\n"+name+" ")
	_, _ = fmt.Sscan(line, &routers, &links) // a test reads every line
	return routers, links
}

// File is a network's file on this host, which may be yet to download.
type File struct {
	Path string // ends in NAME.graphml; empty if there is nowhere to keep it

	name string
	base string // the URL of the folder to download from, if any
}

// Locate says where the file of one of Names belongs: in folder if that is not
// empty, else in the folder that CACHENET_ZOO names, else in the user's cache.
func Locate(name, folder string) File {
	from := cmp.Or(os.Getenv(variable), origin)
	if folder != "" || !strings.Contains(from, "://") {
		return File{Path: filepath.Join(cmp.Or(folder, from), name+extension), name: name}
	}
	f := File{name: name, base: from}
	if cache, err := os.UserCacheDir(); err == nil {
		f.Path = filepath.Join(cache, "cachenet", "zoo", name+extension)
	}
	return f
}

// Read returns the file's checked content, which is then at Path. A file of the
// cache is downloaded if it is missing or damaged.
func (f File) Read() ([]byte, error) {
	data, err := f.readLocal()
	if err != nil && f.base != "" {
		return f.download()
	}
	return data, err
}

func (f File) readLocal() ([]byte, error) {
	data, err := os.ReadFile(f.Path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil, fmt.Errorf("no file %q; folder or %s must name a folder that holds the Topology Zoo's GraphML files", f.Path, variable)
	case err != nil:
		return nil, err
	case !f.matches(data):
		return nil, fmt.Errorf("%q is not the Topology Zoo's %s: its SHA-256 differs; to use it anyway, give its path as the topology", f.Path, f.name)
	}
	return data, nil
}

func (f File) matches(data []byte) bool {
	return fmt.Sprintf("%x", sha256.Sum256(data)) == digests[f.name]
}
