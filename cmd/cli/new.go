package cli

import (
	"embed"
	"errors"
	"fmt"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/cachenet/cachenet/internal/disk"
	"github.com/cachenet/cachenet/internal/sanitize"
	"github.com/cachenet/cachenet/internal/spec"
)

//go:embed starters
var starters embed.FS

var starterKinds = []string{"strategy", "replacement"}

// policyPath matches the names that need no quotes in a shell, a flag or a file.
var policyPath = regexp.MustCompile(`^(.*/)?[\pL\pN_][\pL\pN_.+-]*$`)

func newCommand() *cli.Command {
	return &cli.Command{
		Name:      "new",
		Usage:     "write NAME.star, a commented policy to start your own from",
		ArgsUsage: strings.Join(starterKinds, "|") + " NAME",
		Action: func(c *cli.Context) error {
			if c.NArg() != 2 {
				return badInput(errors.New("new takes a kind of policy and a name, as in: cachenet new strategy mine"))
			}
			if err := writeStarter(c.Args().Get(0), c.Args().Get(1)); err != nil {
				return badInput(fmt.Errorf("new: %w", err))
			}
			return nil
		},
	}
}

func writeStarter(kind, name string) error {
	if _, err := spec.ParseWord(kind, starterKinds); err != nil {
		return err
	}
	path := strings.TrimSuffix(name, spec.ScriptSuffix)
	if !policyPath.MatchString(path) {
		return fmt.Errorf("%q cannot name a policy; use letters, digits, _ and -", name)
	}
	if path += spec.ScriptSuffix; disk.Exists(path) {
		return fmt.Errorf("%s exists; choose another name", path)
	}
	text, err := starters.ReadFile("starters/" + kind + spec.ScriptSuffix)
	if err == nil {
		err = disk.WriteFile(path, []byte(strings.ReplaceAll(string(text), "FILE", filepath.Base(path))))
	}
	if err != nil {
		return err
	}
	if filepath.IsLocal(path) {
		path = "./" + filepath.Clean(path)
	}
	fmt.Println(sanitize.Text("wrote " + path + "; edit it, and rank it against the others:"))
	fmt.Println(sanitize.Text(fmt.Sprintf("  cachenet run --backend sim --%s %s --%[1]s all", kind, shellWord(path))))
	return nil
}

var plainWord = regexp.MustCompile(`^[\pL\pN_./+-]+$`)

func shellWord(text string) string {
	if plainWord.MatchString(text) {
		return text
	}
	return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'"
}
