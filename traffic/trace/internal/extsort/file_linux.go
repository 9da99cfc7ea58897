package extsort

import (
	"os"

	"golang.org/x/sys/unix"
)

// unnamedFile returns a file that never had a name, so not even kill -9 leaves it
// behind. Some file systems, NFS among them, cannot make one.
func unnamedFile() (*os.File, error) {
	if file, err := os.OpenFile(os.TempDir(), os.O_RDWR|unix.O_TMPFILE, 0o600); err == nil {
		return file, nil
	}
	return removedFile()
}
