package spec

import (
	"fmt"
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"
)

// Unknown returns the error for a word that is not among the choices. It names
// the nearest choice, and lists them all when none is close and they are few.
func Unknown(word string, choices []string) error {
	if len(choices) == 0 {
		return fmt.Errorf("unknown %q", word)
	}
	nearest, least := "", 0
	for i, choice := range choices {
		d := levenshtein.ComputeDistance(strings.ToLower(word), strings.ToLower(choice))
		if i == 0 || d < least {
			nearest, least = choice, d
		}
	}
	const listable = 12
	far := least > max(2, len(word)/3)
	if i := slices.IndexFunc(choices, func(choice string) bool { return strings.HasPrefix(choice, word+"_") }); far && i >= 0 {
		nearest = choices[i]
	}
	if far && len(choices) <= listable {
		return fmt.Errorf("unknown %q; choose from %s", word, strings.Join(choices, ", "))
	}
	return fmt.Errorf("unknown %q; did you mean %q?", word, nearest)
}
