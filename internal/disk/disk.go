// Package disk writes files and folders so that a crash or a full disk leaves
// them whole or absent. Under sudo, they belong to the user who called it.
package disk

import (
	"bytes"
	"crypto/rand"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"sync"
)

const partialSuffix = ".partial"

// IsPartial reports whether a name is that of an unfinished write.
func IsPartial(name string) bool {
	return strings.HasPrefix(name, ".") && strings.HasSuffix(name, partialSuffix)
}

// WriteFile creates or replaces a file.
func WriteFile(path string, data []byte) error {
	return publish(path, "", func(partial string) error { return create(partial, bytes.NewReader(data)) })
}

// Stream is a file that may be too large for memory.
type Stream struct {
	Name   string
	Reader io.Reader
}

// WriteFolder creates a folder with the given files, by name, and streams.
func WriteFolder(path string, files map[string][]byte, streams ...Stream) error {
	return writeFolder(path, "", files, streams)
}

// OfferFolder is WriteFolder for writers that may race, even from several hosts:
// the first to finish wins, and the others give way without an error. What a crash
// leaves stays until RemovePartials.
func OfferFolder(path string, files map[string][]byte, streams ...Stream) error {
	err := writeFolder(path, "."+rand.Text(), files, streams)
	if info, statErr := os.Stat(path); statErr == nil && info.IsDir() {
		return nil
	}
	return err
}

// RemovePartials removes a folder's unfinished writes. One that is still under way fails.
func RemovePartials(dir string) error {
	entries, err := os.ReadDir(dir)
	for _, e := range entries {
		if IsPartial(e.Name()) {
			// Emptied where it is, it could be published with files missing.
			aside := filepath.Join(dir, e.Name()+partialSuffix)
			if os.Rename(filepath.Join(dir, e.Name()), aside) == nil {
				err = errors.Join(err, os.RemoveAll(aside))
			}
		}
	}
	return err
}

// RemoveFolder removes a folder so that a crash leaves it whole or absent.
func RemoveFolder(path string) error {
	aside := partialPath(path, "")
	err := os.RemoveAll(aside)
	if err == nil {
		err = os.Rename(path, aside)
	}
	return errors.Join(err, os.RemoveAll(aside))
}

func partialPath(path, writer string) string {
	return filepath.Join(filepath.Dir(path), "."+filepath.Base(path)+writer+partialSuffix)
}

func writeFolder(path, writer string, files map[string][]byte, streams []Stream) error {
	for name, data := range files {
		streams = append(streams, Stream{name, bytes.NewReader(data)})
	}
	return publish(path, writer, func(partial string) error {
		if err := MakeFolder(partial); err != nil {
			return err
		}
		for _, s := range streams {
			if err := create(filepath.Join(partial, s.Name), s.Reader); err != nil {
				return err
			}
		}
		return nil
	})
}

// MakeFolder creates a folder and its missing parents, unless it exists.
func MakeFolder(path string) error {
	path = filepath.Clean(path)
	err := os.Mkdir(path, 0o777)
	if parent := filepath.Dir(path); errors.Is(err, fs.ErrNotExist) && parent != path {
		if err = MakeFolder(parent); err == nil {
			err = os.Mkdir(path, 0o777)
		}
	}
	if errors.Is(err, fs.ErrExist) {
		return nil
	}
	if err == nil {
		handOver(path)
	}
	return err
}

// writing is held, shared, by each write under way.
var writing sync.RWMutex

// Quiesce waits for the writes under way, and holds back later ones for good. A program
// calls it before it exits, so that work which it has abandoned leaves no partial file.
func Quiesce() { writing.Lock() }

// publish has something written beside path, under a name that is the writer's
// own, and then renames it.
func publish(path, writer string, write func(partial string) error) error {
	writing.RLock()
	defer writing.RUnlock()
	partial := partialPath(path, writer)
	err := os.RemoveAll(partial)
	if err == nil {
		err = write(partial)
	}
	if err == nil {
		err = os.Rename(partial, path)
	}
	if err != nil {
		return errors.Join(err, os.RemoveAll(partial))
	}
	return nil
}

// Create opens a new file, for what is written as it comes. It never replaces one.
func Create(path string) (*os.File, error) {
	f, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err == nil {
		handOver(path)
	}
	return f, err
}

// Scratch opens an empty file on a folder's disk. It has no name there, so nothing is
// left of it once it is closed, or after a crash.
func Scratch(dir string) (*os.File, error) {
	f, err := os.CreateTemp(dir, ".*"+partialSuffix)
	if err != nil {
		return nil, err
	}
	if err := os.Remove(f.Name()); err != nil {
		return nil, errors.Join(err, f.Close())
	}
	return f, nil
}

func create(path string, data io.Reader) error {
	f, err := Create(path)
	if err != nil {
		return err
	}
	if _, err = io.Copy(f, data); err == nil {
		err = f.Sync()
	}
	return errors.Join(err, f.Close())
}

// handOver gives a new file to the user behind sudo. Some file systems have no
// owners, so a failure is no reason to lose results.
func handOver(path string) {
	if uid, gid, found := SudoUser(); found {
		_ = os.Lchown(path, uid, gid)
	}
}

// SudoUser returns the user behind sudo, if this process runs as root that way.
func SudoUser() (uid, gid int, found bool) {
	uid, uidErr := strconv.Atoi(os.Getenv("SUDO_UID"))
	gid, gidErr := strconv.Atoi(os.Getenv("SUDO_GID"))
	return uid, gid, os.Geteuid() == 0 && uidErr == nil && gidErr == nil
}

// Exists reports whether a file or folder can be found at path.
func Exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

// Same reports whether two paths lead to one file or folder.
func Same(a, b string) bool {
	first, _ := os.Stat(a) // one that is not there is the same as no other
	second, _ := os.Stat(b)
	return os.SameFile(first, second)
}
