package cli

import (
	"embed"
	"errors"
	"fmt"
	"os"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/cachenet/cachenet/internal/spec"
)

// The scripts know no command or name. They ask the program, so they never go stale.
//
//go:embed shells
var scripts embed.FS

var shells = []string{"bash", "zsh", "fish"}

func completionCommand() *cli.Command {
	return &cli.Command{
		Name:      "completion",
		Usage:     "print the script that makes bash, zsh or fish complete these commands",
		ArgsUsage: "SHELL",
		Action:    printScript,
	}
}

func printScript(c *cli.Context) error {
	if c.NArg() != 1 {
		return badInput(errors.New("completion takes one shell: " + strings.Join(shells, ", ")))
	}
	shell, err := spec.ParseWord(c.Args().First(), shells)
	if err != nil {
		return badInput(fmt.Errorf("shell: %w", err))
	}
	script, err := scripts.ReadFile("shells/cachenet." + shell)
	if err == nil {
		_, err = os.Stdout.Write(script)
	}
	return err
}

// completeCommand answers the scripts. Its arguments are a command line up to the
// cursor, less the program's name. It prints the paths that the shell should offer,
// and then a line for each word, with a tab before its meaning.
func completeCommand() *cli.Command {
	return &cli.Command{
		Name:   "__complete",
		Hidden: true,
		Action: func(c *cli.Context) error {
			o := complete(c.App, c.Args().Slice())
			fmt.Println(o.paths)
			for _, w := range o.words {
				fmt.Printf("%s\t%s\n", w.text, w.help)
			}
			return nil
		},
	}
}
