package cli

import (
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/cachenet/cachenet/internal/spec"
	"github.com/cachenet/cachenet/orchestrator/experiment"
	"github.com/cachenet/cachenet/topo"
)

// offer is what may complete a word of a command line.
type offer struct {
	words []word
	paths paths
}

// word is a whole word. One that ends in = is to be continued.
type word struct{ text, help string }

// paths says which paths a shell should add to the words.
type paths string

const (
	files   paths = "files"
	folders paths = "folders"
)

func plainWords(texts ...string) (o offer) {
	for _, text := range texts {
		o.words = append(o.words, word{text: text})
	}
	return o
}

// after returns the offer with a prefix on every word.
func (o offer) after(prefix string) offer {
	for i := range o.words {
		o.words[i].text = prefix + o.words[i].text
	}
	return o
}

// complete returns what may replace the last of a command line's words.
func complete(app *cli.App, line []string) offer {
	if len(line) == 0 {
		return offer{}
	}
	var o offer
	before, typed := line[:len(line)-1], line[len(line)-1]
	switch {
	case len(before) == 0 && strings.HasPrefix(typed, "-"):
		o = offerFlags(app.VisibleFlags())
	case len(before) == 0 || slices.Equal(before, []string{"help"}):
		for _, c := range app.VisibleCommands() {
			o.words = append(o.words, word{c.Name, c.Usage})
		}
	case app.Command(before[0]) != nil:
		o = offerInCommand(app.Command(before[0]), before[1:], typed)
	}
	o.words = slices.DeleteFunc(o.words, func(w word) bool { return !strings.HasPrefix(w.text, typed) })
	return o
}

func offerInCommand(c *cli.Command, before []string, typed string) offer {
	if slices.Contains(before, "--") {
		return offer{paths: files}
	}
	if len(before) > 0 {
		if f := valueFlag(c, before[len(before)-1]); f != nil {
			return offerForFlag(f, typed)
		}
	}
	if name, value, found := strings.Cut(typed, "="); found && valueFlag(c, name) != nil {
		return offerForFlag(valueFlag(c, name), value).after(name + "=")
	}
	if strings.HasPrefix(typed, "-") {
		return offerFlags(append(c.VisibleFlags(), cli.HelpFlag))
	}
	switch c.Name {
	case "run", "check", "up", "trace":
		return offer{paths: files}
	case "report":
		return offer{paths: folders}
	case "topo":
		return offerForKey("topology", typed)
	case "list":
		return plainWords(registryNames()...)
	case "new":
		if len(before) == 0 {
			return plainWords(starterKinds...)
		}
	case "completion":
		return plainWords(shells...)
	}
	return offer{}
}

// valueFlag returns the flag that a word names, if it takes a value.
func valueFlag(c *cli.Command, word string) cli.Flag {
	i := slices.IndexFunc(c.Flags, func(f cli.Flag) bool { return word == "--"+f.Names()[0] })
	if i < 0 || describe(c.Flags[i]).Value == "" {
		return nil
	}
	return c.Flags[i]
}

func offerFlags(flags []cli.Flag) (o offer) {
	for _, f := range flags {
		d := describe(f)
		o.words = append(o.words, word{"--" + d.Name, d.Help})
	}
	return o
}

func offerForFlag(f cli.Flag, typed string) offer {
	if generic, ok := f.(*cli.GenericFlag); ok {
		if setter, ok := generic.Value.(keyFlag); ok && setter.key != "" {
			return offerForKey(setter.key, typed)
		}
	}
	switch f.Names()[0] {
	case "set":
		return offerSetting(typed)
	case "out":
		return offer{paths: folders}
	case "rank-by":
		return offerForKey("rank_by", typed)
	case "on":
		return plainWords("local", "slurm")
	case "format":
		return plainWords(topo.Formats()...)
	}
	return offer{}
}

// offerSetting completes key=value.
func offerSetting(typed string) (o offer) {
	if key, value, found := strings.Cut(typed, "="); found {
		return offerForKey(key, value).after(key + "=")
	}
	for _, k := range experiment.Keys() {
		o.words = append(o.words, word{k.Name + "=", k.PlainHelp()})
		if _, kinds := experiment.Choices(k.Name); strings.HasPrefix(typed, k.Name+".") {
			o.words = append(o.words, offerParams(kinds...).after(k.Name+".").words...)
		}
	}
	return o
}

// offerForKey completes the value of a key of the experiment file.
func offerForKey(name, typed string) offer {
	words, kinds := experiment.Choices(name)
	if comma := strings.LastIndex(typed, ","); comma >= 0 {
		kind, _, _ := strings.Cut(typed, ",")
		if i := slices.IndexFunc(kinds, func(k spec.Info) bool { return slices.Contains(k.Names(), kind) }); i >= 0 {
			return offerInKind(kinds[i], typed[comma+1:]).after(typed[:comma+1])
		}
	}
	o := plainWords(words...)
	for _, k := range kinds {
		o.words = append(o.words, word{k.Name, k.Summary})
		for _, alias := range k.Aliases {
			if typed != "" && !strings.HasPrefix(k.Name, typed) {
				o.words = append(o.words, word{alias, "Another name of " + k.Name})
			}
		}
	}
	if name == "topology" || name == "workload.trace" || kinds != nil && strings.HasPrefix(name, "cache.") && strings.ContainsAny(typed, "./") {
		o.paths = files
	}
	return o
}

// offerInKind completes one key=value of "kind,key=value,...".
func offerInKind(k spec.Info, typed string) offer {
	name, _, found := strings.Cut(typed, "=")
	i := slices.IndexFunc(k.Params, func(p spec.Param) bool { return p.Name == name })
	switch {
	case !found || i < 0:
		return offerParams(k)
	case name == "path":
		return offer{paths: files}
	case name == "folder":
		return offer{paths: folders}
	}
	return plainWords(k.Params[i].Domain.Words...).after(name + "=")
}

func offerParams(kinds ...spec.Info) (o offer) {
	for _, k := range kinds {
		for _, p := range k.Params {
			if !slices.ContainsFunc(o.words, func(w word) bool { return w.text == p.Name+"=" }) {
				o.words = append(o.words, word{p.Name + "=", p.Help})
			}
		}
	}
	return o
}
