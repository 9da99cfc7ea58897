package cli

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"text/tabwriter"

	"github.com/urfave/cli/v2"

	"github.com/cachenet/cachenet/internal/spec"
	"github.com/cachenet/cachenet/node/store"
	"github.com/cachenet/cachenet/node/strategy"
	"github.com/cachenet/cachenet/topo"
	"github.com/cachenet/cachenet/traffic"
)

// registries holds what `list` can list.
var registries = []struct {
	name  string
	kinds func() []spec.Info
}{
	{"strategies", strategy.Kinds},
	{"replacements", store.Kinds},
	{"topologies", topo.Kinds},
	{"popularity", traffic.Kinds},
}

func registryNames() (names []string) {
	for _, r := range registries {
		names = append(names, r.name)
	}
	return names
}

// listed is a kind, and the list that it is in.
type listed struct {
	spec.Info
	List string `json:"list"`
}

func listCommand() *cli.Command {
	return &cli.Command{
		Name:      "list",
		Usage:     "list strategies, replacement policies, topologies and popularity distributions",
		ArgsUsage: "[" + strings.Join(registryNames(), "|") + "]",
		Flags:     []cli.Flag{&cli.BoolFlag{Name: "json", Usage: "print an array of objects", DisableDefaultText: true}},
		Action:    list,
	}
}

func list(c *cli.Context) error {
	if c.NArg() > 1 {
		return badInput(errors.New("list takes one word, or none for everything"))
	}
	var kinds []listed
	for _, r := range registries {
		if !c.Args().Present() || c.Args().First() == r.name {
			for _, info := range r.kinds() {
				kinds = append(kinds, listed{info, r.name})
			}
		}
	}
	if kinds == nil {
		return badInput(fmt.Errorf("list: %w", spec.Unknown(c.Args().First(), registryNames())))
	}
	if c.Bool("json") {
		encoder := json.NewEncoder(os.Stdout)
		encoder.SetIndent("", "  ")
		return encoder.Encode(kinds)
	}
	return printKinds(os.Stdout, kinds)
}

func printKinds(w io.Writer, kinds []listed) error {
	t := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	for i, k := range kinds {
		if i == 0 || k.List != kinds[i-1].List {
			fmt.Fprintf(t, "%s:\n", k.List)
		}
		fmt.Fprintf(t, "  %s\t%s\n", k.Name, k.Summary)
		if k.Aliases != nil {
			fmt.Fprintf(t, "\t  also called %s\n", strings.Join(k.Aliases, ", "))
		}
		if k.Source != "" {
			fmt.Fprintf(t, "\t  from %s\n", k.Source)
		}
		if k.Categories != nil {
			fmt.Fprintf(t, "\t  categories: %s\n", strings.Join(k.Categories, ", "))
		}
		for _, p := range k.Params {
			fmt.Fprintf(t, "\t  %s=%s: %s (%s)\n", p.Name, p.Default, p.Help, p.Accepts)
		}
	}
	return t.Flush()
}
