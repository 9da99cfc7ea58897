package format

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cachenet/cachenet/internal/textfile"
)

// lines returns the lines that are not comments. Between spaces a comment may start
// within a line, and lines are trimmed; with any other separator, "Router #2" is a cell.
func lines(text string, sep textfile.Separator) []textfile.Line {
	all := slices.DeleteFunc(textfile.Lines(text), func(l textfile.Line) bool {
		trimmed := strings.TrimSpace(l.Text)
		return trimmed == "" || trimmed[0] == '#'
	})
	for i := 0; sep == ' ' && i < len(all); i++ {
		code, _, _ := strings.Cut(all[i].Text, " #")
		code, _, _ = strings.Cut(code, "\t#")
		all[i].Text = strings.TrimSpace(code)
	}
	return all
}

// eachLine reads the lines in turn, and gives an error its line number.
func eachLine(text string, sep textfile.Separator, read func(n int, line string) error) error {
	for _, l := range lines(text, sep) {
		if err := read(l.Number, l.Text); err != nil {
			return textfile.AtLine(l.Number, err)
		}
	}
	return nil
}

// keyValues reads words of the form key=value.
func keyValues(words []string) (values fields, _ error) {
	for _, word := range words {
		key, text, _ := strings.Cut(word, "=")
		if key == "" || text == "" {
			return nil, fmt.Errorf("%.40q is not key=value; write it without spaces, as in delay=10ms", word)
		}
		values = append(values, field{key, text})
	}
	return values, nil
}

// row is a line of a plain table.
type row struct {
	textfile.Line
	cells []string
}

// rowsOf splits a table without a header. It leaves out comments and NetworkX's
// attributes, and lines that cannot be split, which a reader will report.
func rowsOf(text string) (rows []row) {
	sep := separatorOf(text)
	for _, l := range lines(text, sep) {
		line, _, _ := strings.Cut(l.Text, "{")
		if cells := sep.Split(line); len(cells) > 0 && line[0] != '%' {
			rows = append(rows, row{l, cells})
		}
	}
	return rows
}
