package node

import (
	"crypto/sha256"
	"embed"
	"fmt"
	"io/fs"
	"strings"
	"sync"

	"github.com/cachenet/cachenet/internal/version"
	"github.com/cachenet/cachenet/node/store"
	"github.com/cachenet/cachenet/node/strategy"
)

// Both programs carry this package's source, since nothing that the go command
// records of a build shows an edited or untracked file. Until Build reads it, it
// costs neither time nor memory.
//
//go:embed *.go */*.go */*/*.go */*/*/*.go
var source embed.FS

// Build names the router and the policies in this program: its version, and a hash of
// their source and of the names that are registered. It is the same in a cachenet and a cachenet-node that were built together.
func Build() string { return build() }

var build = sync.OnceValue(func() string { return fmt.Sprintf("%s+%.6x", version.String(), hashSource(source)) })

func hashSource(files fs.FS) []byte {
	h := sha256.New()
	for _, kind := range append(strategy.Kinds(), store.Kinds()...) {
		fmt.Fprintf(h, "%q", kind.Name)
	}
	// Embedded files cannot fail to be read.
	_ = fs.WalkDir(files, ".", func(name string, _ fs.DirEntry, _ error) error {
		if strings.HasSuffix(name, ".go") && !strings.HasSuffix(name, "_test.go") {
			text, _ := fs.ReadFile(files, name)
			fmt.Fprintf(h, "%q%x", name, sha256.Sum256(text))
		}
		return nil
	})
	return h.Sum(nil)
}
