package cli

import (
	_ "embed"
	"os"
	"strings"
	"text/template"

	"github.com/urfave/cli/v2"

	"github.com/cachenet/cachenet/orchestrator/experiment"
)

//go:embed man.tmpl
var manTemplate string

// manCommand prints the man page, for `make install`.
func manCommand() *cli.Command {
	return &cli.Command{
		Name:   "__man",
		Hidden: true,
		Action: func(c *cli.Context) error {
			functions := template.FuncMap{"roff": roff, "sentence": sentence, "flags": flagSorter(), "keys": experiment.Keys}
			return template.Must(template.New("").Funcs(functions).Parse(manTemplate)).Execute(os.Stdout, c.App)
		},
	}
}

// flagText is a flag as people read of it.
type flagText struct {
	Name, Help string
	Value      string // what stands for its value, or "" if it takes none
	Default    string
}

func describe(f cli.Flag) flagText {
	doc := f.(cli.DocGenerationFlag)
	text := flagText{Name: f.Names()[0], Help: strings.ReplaceAll(doc.GetUsage(), "`", "")}
	if doc.TakesValue() {
		text.Value, text.Default = "VALUE", doc.GetDefaultText()
		if parts := strings.Split(doc.GetUsage(), "`"); len(parts) > 2 {
			text.Value = parts[1]
		}
	}
	return text
}

// sortedFlags are a command's flags: those that an earlier command has, and the rest.
type sortedFlags struct{ Known, New []flagText }

func flagSorter() func(*cli.Command) sortedFlags {
	seen := map[flagText]bool{}
	return func(c *cli.Command) (flags sortedFlags) {
		for _, f := range c.VisibleFlags() {
			if text := describe(f); seen[text] {
				flags.Known = append(flags.Known, text)
			} else {
				flags.New, seen[text] = append(flags.New, text), true
			}
		}
		return flags
	}
}

func sentence(text string) string { return strings.ToUpper(text[:1]) + text[1:] + "." }

var roffEscapes = strings.NewReplacer(`\`, `\e`, "-", `\-`, "'", `\(aq`, `"`, `\(dq`, "×", `\(mu`)

// roff keeps a line of text from being read as markup.
func roff(text string) string { return `\&` + roffEscapes.Replace(text) }
