package experiment

import (
	"errors"
	"fmt"

	"github.com/cachenet/cachenet/orchestrator/experiment/internal/form"
)

// Command is an entry of commands: a program that takes a router's place.
type Command struct {
	Node, Line string
	place      string
}

var commandsField = field[Settings]{
	form: form.ByName(form.Text()),
	read: func(s *Settings, v value) error {
		entries, err := v.entries()
		for _, e := range entries {
			line, err := e.text()
			if err != nil {
				return e.blame("commands."+e.name, err)
			}
			s.Commands = append(s.Commands, Command{e.name, line, e.place()})
		}
		return err
	},
	write: func(s *Settings) any {
		lines := map[string]string{}
		for _, c := range s.Commands {
			lines[c.Node] = c.Line
		}
		return lines
	},
}

// checkCommands refuses what cannot work with other people's programs in the network.
func (s *Settings) checkCommands() error {
	switch {
	case len(s.Commands) == 0:
		return nil
	case s.Backend != "netns" || s.Twin:
		return s.Blame("commands", errors.New("they run on the netns backend alone, without a twin"))
	case s.Cache.Strategy.Cooperates():
		return s.Blame("commands", fmt.Errorf("%s needs every router to speak its protocol", s.Cache.Strategy))
	}
	return nil
}
