package experiment

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"slices"
	"strings"

	"github.com/cachenet/cachenet/internal/spec"
	"github.com/cachenet/cachenet/node/strategy"
)

const controllerName = "controller"

func isController(c *strategy.Choice) bool { return c != nil && c.Name() == controllerName }

// Controlled reports whether a user's program decides what the caches hold.
func (s *Settings) Controlled() bool { return isController(s.Cache.Strategy) }

// withControllerFolder has a strategy's field give a controller the folder to run in, in a
// form that holds wherever the experiment is saved.
func withControllerFolder(f field[Policy]) field[Policy] {
	read := f.read
	f.read = func(p *Policy, v value) error {
		if err := read(p, v); err != nil || !isController(p.Strategy) {
			return err
		}
		given, _ := spec.Parse(p.Strategy.Full()) // it was written to be read
		located, err := strategy.Parse(given.With("dir", absolute(inFolder(v.dir, p.Strategy.Values().Text("dir")))).String())
		p.Strategy = &located
		return err
	}
	return f
}

func (s *Settings) checkController() error {
	if i := slices.IndexFunc(s.Cache.Nodes, func(o NodeOverride) bool { return isController(o.Strategy) }); i >= 0 {
		return s.Cache.Nodes[i].Blame(errors.New("a controller is for the whole network; give it as cache.strategy, and other strategies to the routers that it leaves alone"))
	}
	if !s.Controlled() {
		return nil
	}
	v := s.Cache.Strategy.Values()
	var err error
	switch words := strings.Fields(v.Text("command")); {
	case len(words) == 0:
		err = errors.New("name its program, as controller,command=./agent.py")
	case s.Twin:
		return s.Blame("twin", errors.New("a controller's program runs once, and cannot decide for a twin too; sweep backend over netns and sim instead"))
	case s.Speedup == 0 && s.Backend != "sim":
		return s.Blame("speedup", errors.New("auto makes trial runs, which would start the controller's program again and again; give a number"))
	case strings.Contains(words[0], "/") && !strings.ContainsAny(words[0], `=$~"'\(`):
		_, err = exec.LookPath(inFolder(v.Text("dir"), words[0]))
		if errors.Is(err, os.ErrPermission) {
			err = fmt.Errorf("%s is not executable; use chmod +x, or put its interpreter before it", words[0])
		} else if err != nil {
			err = fmt.Errorf("%s has no program %s", v.Text("dir"), words[0])
		}
	}
	if err != nil {
		return s.Blame("cache.strategy", fmt.Errorf("%s: %w", controllerName, err))
	}
	return nil
}

// controllerList gives the SHA-256 of each controller's program, so that an edit is not
// resumed or merged as the same policy. The program is the first word of its command that
// names a file. Further ones may be its output.
func (e *Experiment) controllerList() string {
	lines, seen := []string{}, map[string]bool{}
	for _, r := range e.Runs {
		if !r.Controlled() || seen[r.Cache.Strategy.Full()] {
			continue
		}
		seen[r.Cache.Strategy.Full()] = true
		v := r.Cache.Strategy.Values()
		for word := range strings.FieldsSeq(v.Text("command")) {
			name := inFolder(v.Text("dir"), strings.Trim(word, `"'`))
			if info, err := os.Stat(name); err != nil || !info.Mode().IsRegular() || isInterpreter(name) {
				continue
			}
			if text, err := os.ReadFile(name); err == nil {
				lines = append(lines, fmt.Sprintf("%x  %s\n", sha256.Sum256(text), name))
			}
			break
		}
	}
	slices.Sort(lines)
	return strings.Join(slices.Compact(lines), "")
}

// isInterpreter reports whether a file lies where installed programs do, as venv/bin/python.
func isInterpreter(name string) bool { return strings.Contains(name, "/bin/") }
