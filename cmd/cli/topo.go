package cli

import (
	"errors"
	"fmt"
	"os"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/cachenet/cachenet/internal/sanitize"
	"github.com/cachenet/cachenet/internal/spec"
	"github.com/cachenet/cachenet/orchestrator"
	"github.com/cachenet/cachenet/orchestrator/experiment"
	"github.com/cachenet/cachenet/topo"
)

func topoCommand() *cli.Command {
	keys := new(overrides)
	return &cli.Command{
		Name:      "topo",
		Usage:     "show a network as it would be built, hosts included",
		ArgsUsage: "TOPOLOGY",
		Flags: []cli.Flag{
			&cli.StringFlag{Name: "format", Usage: "write the whole network in a `FORMAT`: " + strings.Join(topo.Formats(), ", ")},
			keys.setFlag(),
		},
		Action: abandonable(func(c *cli.Context) error { return showTopology(c, *keys) }),
	}
}

func showTopology(c *cli.Context, keys overrides) error {
	if c.NArg() != 1 {
		return badInput(errors.New("topo takes one topology, such as tree,depth=3 or net.graphml"))
	}
	format := c.String("format")
	if _, err := spec.ParseWord(format, topo.Formats()); err != nil && format != "" {
		return badInput(fmt.Errorf("--format: %w", err))
	}
	e, err := experiment.Load("", append(keys, experiment.Override{Key: "topology", Values: c.Args().Slice()}))
	if err != nil {
		return badInput(err)
	}
	if len(e.Runs) > 1 {
		return badInput(errors.New("topo shows one network; set each key once, without sweep or repeat"))
	}
	g, err := orchestrator.Graph(e.Runs[0])
	if err != nil {
		return err
	}
	for _, note := range g.Notes {
		fmt.Fprintln(os.Stderr, sanitize.Text(note))
	}
	if format != "" {
		return g.Write(os.Stdout, format)
	}
	_, err = fmt.Println(g.Profile())
	return err
}
