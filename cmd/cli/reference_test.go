package cli

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/cachenet/cachenet/internal/spec"
	"github.com/cachenet/cachenet/node/store"
	"github.com/cachenet/cachenet/node/strategy"
	"github.com/cachenet/cachenet/orchestrator/experiment"
	"github.com/cachenet/cachenet/traffic"
)

var update = flag.Bool("update", false, "rewrite the generated tables in docs/")

func TestReferenceTablesAreCurrent(t *testing.T) {
	for _, c := range []struct{ page, name, table string }{
		{"experiments.md", "keys", keysTable()},
		{"policies.md", "strategies", kindsReference(strategy.Kinds())},
		{"policies.md", "replacements", kindsReference(store.Kinds())},
		{"policies.md", "popularity", kindsReference(traffic.Kinds())},
		{"demand.md", "sizes", kindsReference(traffic.SizeKinds())},
	} {
		path := filepath.Join("..", "..", "docs", c.page)
		page := readPage(t, c.page)
		begin, end := "<!-- "+c.name+": written by make docs -->\n", "<!-- end -->\n"
		before, rest, _ := strings.Cut(page, begin)
		table, after, found := strings.Cut(rest, end)
		switch {
		case !found:
			t.Errorf("%s lacks %q or %q", c.page, begin, end)
		case table == c.table:
		case !*update:
			t.Errorf("%s is stale; run make docs\n%s", c.page, cmp.Diff(table, c.table))
		default:
			if err := os.WriteFile(path, []byte(before+begin+c.table+end+after), 0o666); err != nil {
				t.Fatal(err)
			}
		}
	}
}

func TestManualNamesEveryCommandAndFlag(t *testing.T) {
	page := readPage(t, "commands.md")
	for _, command := range newApp().VisibleCommands() {
		words := []string{"cachenet " + command.Name}
		for _, f := range command.VisibleFlags() {
			words = append(words, "--"+f.Names()[0])
		}
		for _, word := range words {
			if !strings.Contains(page, word) {
				t.Errorf("commands.md lacks %s", word)
			}
		}
	}
}

func readPage(t *testing.T, name string) string {
	t.Helper()
	page, err := os.ReadFile(filepath.Join("..", "..", "docs", name))
	if err != nil {
		t.Fatal(err)
	}
	return string(page)
}

func keysTable() string {
	table := row("Key", "Default", "Meaning") + "|---|---|---|\n"
	for _, k := range experiment.Keys() {
		table += row(code(k.Name), code(k.Default), k.Help)
	}
	return table
}

// kindsReference gives each kind a line in a table, and then a section.
func kindsReference(kinds []spec.Info) string {
	table, sections := row("Name", "What it does")+"|---|---|\n", ""
	for _, k := range kinds {
		table += row(fmt.Sprintf("[`%s`](#%[1]s)", k.Name), k.Summary)
		sections += kindSection(k)
	}
	return table + sections
}

func kindSection(k spec.Info) string {
	text := "\n### " + code(k.Name) + "\n\n" + k.Summary + ".\n"
	if k.Aliases != nil {
		text += "It is also called " + code(strings.Join(k.Aliases, "` or `")) + ".\n"
	}
	if k.Params != nil {
		text += "\n" + row("Parameter", "Default", "Values", "Meaning") + "|---|---|---|---|\n"
	}
	for _, p := range k.Params {
		text += row(code(p.Name), code(p.Default), p.Accepts, p.Help)
	}
	if k.Source != "" {
		text += "\nSource: " + k.Source + ".\n"
	}
	if k.Categories != nil {
		text += "\nCategories: " + strings.Join(k.Categories, ", ") + ".\n"
	}
	return text
}

func code(text string) string { return "`" + text + "`" }

func row(cells ...string) string {
	line := "|"
	for _, cell := range cells {
		line += " " + strings.ReplaceAll(cell, "|", `\|`) + " |"
	}
	return line + "\n"
}
