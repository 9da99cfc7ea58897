package experiment

import (
	"os"
	"testing"
)

func TestFilesAreDecodedHoweverTheyWereSaved(t *testing.T) {
	t.Chdir(t.TempDir())
	for saved, want := range map[string]string{
		"a: caf\xe9\r\n":                   "café",
		"a\x00:\x00 \x00\xe9\x00":          "é",
		"\ufeffa: my\u00a0net.csv\rb: c\r": "my\u00a0net.csv",
	} {
		if err := os.WriteFile("e.yaml", []byte(saved), 0o666); err != nil {
			t.Fatal(err)
		}
		if v, err := readFile("e.yaml"); err != nil || v.node.Content[1].Value != want {
			t.Errorf("%q: got %+v, %v; want %q", saved, v.node.Content, err, want)
		}
	}
}
