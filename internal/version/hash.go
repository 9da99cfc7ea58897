package version

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"os"
	"sync"
)

// Hash returns the SHA-256 of the running program. Unlike its version, that shows
// every change of its source.
var Hash = sync.OnceValues(func() (string, error) {
	// On Linux this is the running program even after a new build has taken its path.
	if hash, err := HashFile("/proc/self/exe"); err == nil {
		return hash, nil
	}
	path, err := os.Executable()
	if err != nil {
		return "", err
	}
	return HashFile(path)
})

// HashFile returns a file's SHA-256, as sha256sum prints it.
func HashFile(path string) (string, error) {
	f, err := os.Open(path)
	if err != nil {
		return "", err
	}
	h := sha256.New()
	_, err = io.Copy(h, f)
	return fmt.Sprintf("%x", h.Sum(nil)), errors.Join(err, f.Close())
}
