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
	{"sizes", traffic.SizeKinds},
}

func registryNames() (names []string) {
	for _, r := range registries {
		names = append(names, r.name)
	}
	return append(names, zooList)
}

// zooList is long, so it is only listed by name.
const zooList = "zoo"

// listed is a kind, and the list that it is in.
type listed struct {
	spec.Info
	List string `json:"list"`
}

func listCommand() *cli.Command {
	return &cli.Command{
		Name:      "list",
		Usage:     "list strategies, replacement policies, topologies, popularity or size distributions, or the Topology Zoo's networks",
		ArgsUsage: "[" + strings.Join(registryNames(), "|") + "]",
		Flags:     []cli.Flag{&cli.BoolFlag{Name: "json", Usage: "print an array of objects", DisableDefaultText: true}},
		Action:    list,
	}
}

func list(c *cli.Context) error {
	if c.NArg() > 1 {
		return badInput(errors.New("list takes one word, or none for everything"))
	}
	if c.Args().First() == zooList {
		return listZoo(c.Bool("json"))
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
		return printJSON(kinds)
	}
	return printKinds(os.Stdout, kinds)
}

func printJSON(v any) error {
	encoder := json.NewEncoder(os.Stdout)
	encoder.SetIndent("", "  ")
	return encoder.Encode(v)
}

func listZoo(asJSON bool) error {
	if asJSON {
		return printJSON(topo.ZooNetworks())
	}
	t := tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', 0)
	fmt.Fprintln(t, "name\trouters\tlinks")
	for _, n := range topo.ZooNetworks() {
		fmt.Fprintf(t, "%s\t%7d\t%5d\n", n.Name, n.Routers, n.Links)
	}
	fmt.Fprintln(t, "\nUse one as --topo zoo,name=Geant2012. The sizes are of each network's largest component.")
	fmt.Fprintln(t, `From Knight et al., "The Internet Topology Zoo", IEEE JSAC 29(9), 2011; CC BY 4.0.`)
	return t.Flush()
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
