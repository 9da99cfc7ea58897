package disk

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"sync"
	"syscall"
	"testing"

	"github.com/google/go-cmp/cmp"
)

// expect compares all that is below dir with files' contents by path. A folder's is "/".
func expect(t *testing.T, dir string, want map[string]string) {
	t.Helper()
	got := map[string]string{}
	err := fs.WalkDir(os.DirFS(dir), ".", func(path string, e fs.DirEntry, err error) error {
		data := []byte("/")
		if err == nil && !e.IsDir() {
			data, err = os.ReadFile(filepath.Join(dir, path))
		}
		got[path] = string(data)
		return err
	})
	delete(got, ".")
	if diff := cmp.Diff(want, got); err != nil || diff != "" {
		t.Error(err, diff)
	}
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func TestFailedWriteLeavesWhatWasThere(t *testing.T) {
	dir := t.TempDir()
	file := filepath.Join(dir, "file")
	must(t, WriteFile(file, []byte("old")))
	err := publish(file, "", func(partial string) error {
		return errors.Join(create(partial, strings.NewReader("ne")), syscall.ENOSPC)
	})
	if !errors.Is(err, syscall.ENOSPC) {
		t.Errorf("a full disk gives %v", err)
	}
	if WriteFolder(filepath.Join(dir, "run"), map[string][]byte{"good": nil, "no/such/folder": nil}) == nil {
		t.Error("a folder was written without one of its files")
	}
	expect(t, dir, map[string]string{"file": "old"})
}

func TestFolderReplacesACrashsRemainsButNeverAFolder(t *testing.T) {
	dir := t.TempDir()
	must(t, MakeFolder(filepath.Join(dir, ".run.partial", "stale")))
	must(t, WriteFolder(filepath.Join(dir, "run"), map[string][]byte{"a": []byte("first")}))
	if WriteFolder(filepath.Join(dir, "run"), map[string][]byte{"a": []byte("second")}) == nil {
		t.Error("a folder was written twice")
	}
	expect(t, dir, map[string]string{"run": "/", "run/a": "first"})
}

func TestOfWritersThatRaceOneWinsWhole(t *testing.T) {
	dir := t.TempDir()
	var writers sync.WaitGroup
	for i := range 16 {
		writers.Go(func() {
			mark := []byte(strconv.Itoa(i))
			if err := OfferFolder(filepath.Join(dir, "run"), map[string][]byte{"a": mark, "b": mark, "c": mark}); err != nil {
				t.Error(err)
			}
		})
	}
	writers.Wait()
	winner, err := os.ReadFile(filepath.Join(dir, "run", "a"))
	must(t, err)
	expect(t, dir, map[string]string{"run": "/", "run/a": string(winner), "run/b": string(winner), "run/c": string(winner)})
}

func TestRemovePartialsLeavesFinishedWrites(t *testing.T) {
	dir := t.TempDir()
	must(t, MakeFolder(filepath.Join(dir, ".run.X.partial", "stale")))
	must(t, WriteFile(filepath.Join(dir, ".notes"), []byte("kept")))
	must(t, RemovePartials(dir))
	expect(t, dir, map[string]string{".notes": "kept"})
}

func TestUnderSudoNewFilesAloneGoToTheCaller(t *testing.T) {
	if os.Geteuid() != 0 {
		t.Skip("only root can give files away")
	}
	t.Setenv("SUDO_UID", "1234")
	t.Setenv("SUDO_GID", "1234")
	dir := t.TempDir()
	must(t, WriteFolder(filepath.Join(dir, "run"), map[string][]byte{"a": nil}))
	must(t, MakeFolder(filepath.Join(dir, "x", "y")))
	must(t, MakeFolder(dir))
	for path, want := range map[string]uint32{".": 0, "run": 1234, "run/a": 1234, "x": 1234, "x/y": 1234} {
		info, err := os.Stat(filepath.Join(dir, path))
		must(t, err)
		if got := info.Sys().(*syscall.Stat_t).Uid; got != want {
			t.Errorf("%s belongs to %d, want %d", path, got, want)
		}
	}
}
