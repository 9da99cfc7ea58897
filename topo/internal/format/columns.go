package format

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/cachenet/cachenet/internal/textfile"
)

const skipColumn = "skip"

func checkColumns(names []string) error {
	sources, targets := 0, 0
	for _, name := range names {
		switch {
		case sourceName.MatchString(name):
			sources++
		case targetName.MatchString(name):
			targets++
		case name != skipColumn && !isLinkAttribute(name):
			return fmt.Errorf("columns: %q is not source, target, %s or a value of a link, such as delay_ms, bandwidth_mbps or weight", name, skipColumn)
		}
	}
	if sources != 1 || targets != 1 {
		return errors.New(`columns: needs one source and one target, as in columns="source target delay_ms"`)
	}
	return nil
}

// namedLinks reads an edge list whose columns the user has named. The names replace
// those of its own header, which may be nil.
func namedLinks(b *builder, text string, own *header) ([]element, error) {
	names := strings.Fields(b.options.Columns)
	h := header{textfile.Header{Names: names}, slices.IndexFunc(names, sourceName.MatchString), slices.IndexFunc(names, targetName.MatchString)}
	if own != nil {
		h.Number, h.Separator = own.Number, own.Separator
		return h.links(text)
	}
	h.Separator = separatorOf(text)
	rows := rowsOf(text)
	if len(rows) == 0 {
		return h.links(text)
	}
	// In "a,b 1" the ends have a separator of their own.
	spaced := strings.NewReplacer(string(h.Separator), " ")
	if len(rows[0].cells) < len(names) && len(strings.Fields(spaced.Replace(rows[0].Text))) == len(names) && mixesSeparators(rows) {
		text, h.Separator = spaced.Replace(text), ' '
	}
	links, err := h.links(text)
	if err == nil && isHeader(links) {
		b.notef("took line %d as a header", links[0].line)
		return links[1:], nil
	}
	return links, err
}

// isHeader reports whether the first link is really a header in words of its own: no
// other link has its ends, and it has no numbers for values.
func isHeader(links []element) bool {
	if len(links) < 2 {
		return false
	}
	ends := []string{links[0].source, links[0].target}
	return !slices.ContainsFunc(links[0].values, func(f field) bool { return '0' <= f.text[0] && f.text[0] <= '9' }) &&
		!slices.ContainsFunc(links[1:], func(l element) bool { return slices.Contains(ends, l.source) || slices.Contains(ends, l.target) })
}
