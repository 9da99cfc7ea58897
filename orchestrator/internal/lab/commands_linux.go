package lab

import (
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/cachenet/cachenet/internal/spec"
	"github.com/cachenet/cachenet/node"
	"github.com/cachenet/cachenet/orchestrator/experiment"
	"github.com/cachenet/cachenet/orchestrator/internal/emulation"
)

// command is something that can be typed at the prompt.
type command struct {
	arguments, help string
	least, most     int
	run             func(l *lab, ctx context.Context, words []string) error
}

func commands() map[string]command {
	leave := func(*lab, context.Context, []string) error { return io.EOF }
	return map[string]command{
		"help":     {"", "show this", 0, 0, (*lab).help},
		"nodes":    {"", "list the nodes", 0, 0, (*lab).listNodes},
		"links":    {"", "list the links, with their addresses and shapes", 0, 0, (*lab).listLinks},
		"counters": {"", "show the requests so far", 0, 0, (*lab).showTotals},
		"get":      {"CONSUMER OBJECT", "ask for an object by rank, and show who served it", 2, 2, (*lab).get},
		"link":     {"A B down|up|KEY=VALUE...", "take a link down or up, or set its delay, jitter, loss, bandwidth or queue", 3, 8, (*lab).link},
		"router":   {"NODE kill|restart", "stop a router, or start it with a cold cache", 2, 2, (*lab).router},
		"start":    {"", "zero the counters and start the workload", 0, 0, (*lab).start},
		"stop":     {"", "stop the workload, and let its requests end", 0, 0, (*lab).stop},
		"wait":     {"TIME", "wait, as in wait 2s", 1, 1, (*lab).wait},
		"exit":     {"", "take the network down", 0, 0, leave},
	}
}

// execute carries out a line. A program that it starts reads from the terminal, if any.
func (l *lab) execute(ctx context.Context, line string, terminal *os.File) error {
	first, rest := cutWord(line)
	if first == "" || strings.HasPrefix(first, "#") {
		return nil
	}
	c, ok := commands()[first]
	if !ok || strings.HasPrefix(strings.TrimSpace(line), `"`) {
		return l.atNode(ctx, first, rest, terminal)
	}
	words := split(rest)
	if len(words) < c.least || len(words) > c.most {
		return UsageError{fmt.Errorf("write %s", strings.TrimSpace(first+" "+c.arguments))}
	}
	return c.run(l, ctx, words)
}

func (l *lab) atNode(ctx context.Context, name, rest string, terminal *os.File) error {
	i, err := l.Graph.Find(name)
	switch words := split(rest); {
	case err != nil && len(words) == 0:
		return UsageError{spec.Unknown(name, slices.Sorted(maps.Keys(commands())))}
	case err != nil:
		return UsageError{fmt.Errorf("%w\nit is no command either; help lists those", err)}
	case len(words) == 0:
		return UsageError{fmt.Errorf("write %s and then cs, pit, fib, counters or a shell command", quoted(name))}
	case len(words) == 1 && views[words[0]] != nil:
		return views[words[0]](l, i)
	}
	return l.shell(ctx, i, rest, terminal)
}

func (l *lab) help(context.Context, []string) error {
	all := commands()
	var rows [][]any
	for _, name := range slices.Sorted(maps.Keys(all)) {
		rows = append(rows, []any{name + " " + all[name].arguments, all[name].help})
	}
	return show(append(rows,
		[]any{"NODE cs|pit|fib|counters", "show a node's content store, PIT, FIB or counters"},
		[]any{"NODE COMMAND... [&]", "run a shell command there; a neighbour's name stands for its address"}))
}

func (l *lab) get(ctx context.Context, words []string) error {
	number, err := l.FindConsumer(words[0])
	object, objectErr := spec.ParseInt(words[1], 1, l.Settings.Workload.Catalog)
	if err = errors.Join(err, objectErr); err != nil {
		return UsageError{err}
	}
	consumer := l.Consumers[number]
	r, err := l.ask(consumer, node.Command{Get: uint64(object)})
	for err == nil && r.Fetched == nil {
		if err = emulation.Sleep(ctx, 5*time.Millisecond); err == nil {
			r, err = l.ask(consumer, node.Command{})
		}
	}
	if err != nil {
		return err
	}
	return l.showFetch(consumer, l.Producers[object%len(l.Producers)], r)
}

func (l *lab) link(_ context.Context, words []string) error {
	e := &experiment.Event{Link: words[:2]}
	for _, word := range words[2:] {
		var err error
		if key, value, ok := strings.Cut(word, "="); ok {
			err = e.Set(key, value)
		} else {
			e.Do, err = spec.ParseWord(word, []string{"down", "up"})
		}
		if err != nil {
			return UsageError{err}
		}
	}
	return l.applyEvent(e)
}

func (l *lab) router(_ context.Context, words []string) error {
	do, err := spec.ParseWord(words[1], []string{"kill", "restart"})
	if err != nil {
		return UsageError{err}
	}
	return l.applyEvent(&experiment.Event{Router: words[0], Do: do})
}

func (l *lab) start(ctx context.Context, _ []string) error {
	if err := l.stop(ctx, nil); err != nil {
		return err
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	l.starts++
	p, err := l.Endless(l.starts)
	if err != nil {
		return UsageError{err}
	}
	return l.live.Start(context.WithoutCancel(ctx), p)
}

func (l *lab) stop(ctx context.Context, _ []string) error {
	for _, i := range l.Consumers {
		if _, err := l.ask(i, node.Command{Stop: true}); err != nil {
			return err
		}
	}
	for consumers := l.Consumers; len(consumers) > 0; {
		r, err := l.ask(consumers[0], node.Command{})
		if err != nil {
			return err
		}
		if !r.Busy {
			consumers = consumers[1:]
		} else if err := emulation.Sleep(ctx, 10*time.Millisecond); err != nil {
			return err
		}
	}
	return nil
}

func (l *lab) wait(ctx context.Context, words []string) error {
	d, err := spec.ParseDuration(words[0])
	if err != nil {
		return UsageError{err}
	}
	return emulation.Sleep(ctx, time.Duration(float64(d)/l.Settings.Speedup))
}
