package cli

import (
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/cachenet/cachenet/internal/interrupt"
	"github.com/cachenet/cachenet/internal/sanitize"
	"github.com/cachenet/cachenet/internal/spec"
	"github.com/cachenet/cachenet/orchestrator/experiment"
)

// flagsFirst moves a command's flags ahead of its arguments, where the parser
// wants them, and names the nearest flag to one that it does not know.
func flagsFirst(app *cli.App, args []string) ([]string, error) {
	if len(args) > 2 && args[1] == "help" && app.Command(args[2]) == nil {
		return nil, unknownCommand(app, args[2])
	}
	if len(args) < 2 || app.Command(args[1]) == nil {
		return args, nil
	}
	takesValue := map[string]bool{"help": false, "h": false}
	var known []string
	for _, f := range app.Command(args[1]).Flags {
		_, isSwitch := f.(*cli.BoolFlag)
		takesValue[f.Names()[0]] = !isSwitch
		if shown, ok := f.(cli.VisibleFlag); !ok || shown.IsVisible() {
			known = append(known, "--"+f.Names()[0])
		}
	}
	flags, others := slices.Clone(args[:2]), []string{"--"}
	for rest := args[2:]; len(rest) > 0; rest = rest[1:] {
		arg := rest[0]
		name, _, hasValue := strings.Cut(strings.TrimLeft(arg, "-"), "=")
		needsValue, isKnown := takesValue[name]
		switch {
		case arg == "--":
			return slices.Concat(flags, others, rest[1:]), nil
		case !strings.HasPrefix(arg, "-") || arg == "-":
			others = append(others, arg)
		case !isKnown && args[1] == "exec":
			return nil, badInput(errors.New("write exec LAB NODE -- COMMAND; without the --, the command's flags are taken for cachenet's"))
		case !isKnown:
			return nil, badInput(fmt.Errorf("flag: %w", spec.Unknown("--"+name, known)))
		case !needsValue || hasValue:
			flags = append(flags, arg)
		case len(rest) == 1 || slices.Contains(known, rest[1]):
			return nil, badInput(fmt.Errorf("%s needs a value", arg))
		default:
			flags, rest = append(flags, arg, rest[1]), rest[1:]
		}
	}
	return append(flags, others...), nil
}

// overrides gathers the keys that flags set, in order. A key that is set more than
// once is swept.
type overrides []experiment.Override

func (all *overrides) add(flag, key, value string) {
	i := slices.IndexFunc(*all, func(o experiment.Override) bool { return o.Key == key })
	if i < 0 {
		i, *all = len(*all), append(*all, experiment.Override{Key: key, Flag: "--" + flag})
	}
	(*all)[i].Values = append((*all)[i].Values, value)
}

// keyFlag is a flag that sets a key. Unlike the parser's own lists, it leaves
// commas alone.
type keyFlag struct {
	into      *overrides
	flag, key string // without a key, the flag takes key=value
}

func (f keyFlag) String() string { return "" }

func (f keyFlag) Set(text string) error {
	key, value, ok := f.key, text, true
	if key == "" {
		key, value, ok = strings.Cut(text, "=")
	}
	if !ok {
		return errors.New("write key=value")
	}
	f.into.add(f.flag, strings.TrimSpace(key), value)
	return nil
}

func (all *overrides) flag(name, key, usage string) cli.Flag {
	return &cli.GenericFlag{Name: name, Usage: usage, Value: keyFlag{all, name, key}}
}

func (all *overrides) setFlag() cli.Flag {
	return all.flag("set", "", "set any key of the experiment file, as `KEY=VALUE`")
}

// flags returns the flags that change an experiment.
func (all *overrides) flags() []cli.Flag {
	return []cli.Flag{
		all.flag("topo", "topology", "a generator or a file; repeat to sweep the `TOPOLOGY`"),
		all.flag("strategy", "cache.strategy", "where copies are kept; repeat to sweep the `STRATEGY`"),
		all.flag("replacement", "cache.replacement", "what a full cache evicts; repeat to sweep the `POLICY`"),
		all.flag("cache", "cache.size", "chunks per router; repeat to sweep the `SIZE`"),
		all.flag("backend", "backend", "the `BACKEND`: netns, docker or sim"),
		all.setFlag(),
		&cli.BoolFlag{Name: "twin", Usage: "repeat each emulated run in the simulator, and report the difference", DisableDefaultText: true},
	}
}

// demo is the comparison that runs when nothing else is asked for.
var demo = overrides{
	{Key: "name", Values: []string{"demo"}},
	{Key: "cache.strategy", Values: []string{"lce", "lcd", "prob", "betweenness"}},
	{Key: "workload.requests", Values: []string{"10000"}},
}

// load returns the experiment that a command's file and flags describe.
func (all overrides) load(c *cli.Context) (*experiment.Experiment, error) {
	if c.NArg() > 1 {
		return nil, badInput(fmt.Errorf("%s takes one experiment file, and %q would be a second", c.Command.Name, c.Args().Get(1)))
	}
	if c.Args().Present() && c.Args().First() == "" {
		return nil, badInput(errors.New("the name of the experiment file is empty"))
	}
	if !c.Args().Present() && len(all) == 0 {
		all = slices.Clone(demo)
	}
	if c.IsSet("twin") {
		all.add("twin", "twin", fmt.Sprint(c.Bool("twin")))
	}
	if c.IsSet("rank-by") {
		all.add("rank-by", "rank_by", c.String("rank-by"))
	}
	o := folderOptions(c)
	e, err := interrupt.Wait(c.Context, func() (*experiment.Experiment, error) { return o.Load(c.Context, c.Args().First(), all) })
	if err != nil {
		return nil, badInput(err)
	}
	for _, note := range e.Notes {
		fmt.Fprintln(os.Stderr, sanitize.Text(note))
	}
	return e, nil
}

// rootless is the function of that name, unless the flags ask for the simulator alone.
func (all *overrides) rootless(c *cli.Context) error {
	if slices.ContainsFunc(*all, func(o experiment.Override) bool { return o.Key == "backend" && slices.Equal(o.Values, []string{"sim"}) }) {
		return nil
	}
	return rootless(c)
}
