package lab

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"os/signal"
	"slices"
	"strconv"
	"strings"

	"github.com/peterh/liner"
	"golang.org/x/sys/unix"
	"golang.org/x/term"

	"github.com/cachenet/cachenet/internal/hangup"
	"github.com/cachenet/cachenet/internal/interrupt"
	"github.com/cachenet/cachenet/internal/sanitize"
)

var errInterrupted = fmt.Errorf("interrupted: %w", context.Canceled)

// commandLoop takes commands from a person, whose mistakes are reported, or a
// script on standard input, which ends at its first.
func (l *lab) commandLoop() error {
	ctx, stop := signal.NotifyContext(l.life, hangup.And(unix.SIGTERM)...)
	defer stop()
	if term.IsTerminal(0) {
		return l.prompt(ctx)
	}
	ctx, stopInterrupts := signal.NotifyContext(ctx, os.Interrupt)
	defer stopInterrupts()
	lines := bufio.NewScanner(os.Stdin)
	for number := 1; ; number++ {
		line, err := interrupt.Wait(ctx, func() (string, error) {
			if lines.Scan() {
				return strings.TrimPrefix(lines.Text(), "\ufeff"), nil
			}
			return "", cmp.Or(lines.Err(), io.EOF)
		})
		if err == nil {
			err = l.execute(ctx, line, nil)
		}
		switch {
		case errors.Is(err, io.EOF):
			return nil
		case ctx.Err() != nil:
			return cmp.Or(context.Cause(l.life), errInterrupted)
		case err != nil:
			return fmt.Errorf("line %d: %w", number, err)
		}
	}
}

func (l *lab) prompt(ctx context.Context) error {
	fmt.Fprintln(os.Stderr, "Type help for the commands. Ctrl-D takes the network down.")
	editor := &editor{complete: l.complete}
	defer editor.discard()
	for {
		line, err := editor.read(ctx)
		if err == nil {
			one, stop := signal.NotifyContext(ctx, os.Interrupt)
			if err = l.execute(one, line, os.Stdin); one.Err() != nil {
				err = nil
				editor.discard() // as the terminal drops its own input
			}
			stop()
		}
		switch {
		case errors.Is(err, io.EOF):
			fmt.Println()
			return nil
		case ctx.Err() != nil:
			return cmp.Or(context.Cause(l.life), errInterrupted)
		case err != nil && !errors.Is(err, liner.ErrPromptAborted):
			fmt.Fprintln(os.Stderr, sanitize.Lines(err.Error()))
		}
	}
}

// complete offers commands and nodes for the first word, and for the others nodes
// and what can be done to them.
func (l *lab) complete(line string, position int) (head string, words []string, tail string) {
	typed := string([]rune(line)[:position])
	start := strings.LastIndex(typed, " ") + 1
	known := slices.Sorted(maps.Keys(commands()))
	if start > 0 {
		known = slices.Concat(slices.Sorted(maps.Keys(views)), []string{"down", "up", "kill", "restart", "delay=", "jitter=", "loss=", "bandwidth=", "queue="})
	}
	for _, n := range l.Graph.Nodes {
		if known = append(known, quoted(n.ID)); n.Label != "" && n.Label != n.ID {
			known = append(known, quoted(n.Label))
		}
	}
	for _, word := range known {
		if strings.HasPrefix(word, typed[start:]) || strings.HasPrefix(word, `"`+typed[start:]) {
			words = append(words, strings.Replace(word+" ", "= ", "=", 1))
		}
	}
	return typed[:start], words, line[len(typed):]
}

// quoted returns a name as cutWord reads it.
func quoted(name string) string {
	if strings.ContainsAny(name, " \"") || sanitize.Text(name) != name {
		return strconv.Quote(name)
	}
	return name
}

// cutWord takes the first word of a line, which may be in double quotes.
func cutWord(line string) (word, rest string) {
	line = strings.TrimSpace(line)
	if q, err := strconv.QuotedPrefix(line); err == nil && line[0] == '"' {
		word, _ = strconv.Unquote(q) // QuotedPrefix has checked it
		return word, strings.TrimSpace(line[len(q):])
	}
	end := strings.IndexAny(line+" ", " \t")
	return line[:end], strings.TrimSpace(line[end:])
}

// split returns the words of a line, up to one that starts a comment.
func split(line string) (words []string) {
	for word := ""; line != "" && line[0] != '#'; words = append(words, word) {
		word, line = cutWord(line)
	}
	return words
}
