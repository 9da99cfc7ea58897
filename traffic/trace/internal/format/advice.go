package format

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/cachenet/cachenet/internal/textfile"
)

var plainPath = regexp.MustCompile(`^[\pL\pN_./][\pL\pN_./+-]*$`)

// flag writes the options as a flag to paste into a shell.
func (o *Options) flag() string {
	fields := []string{"path: " + o.Path}
	if !plainPath.MatchString(o.Path) || strings.EqualFold(o.Path, "null") {
		fields[0] = "path: " + strconv.Quote(o.Path) // YAML has Go's escapes
	}
	if o.Format != "" {
		fields = append(fields, "format: "+o.Format)
	}
	if o.Columns != "" {
		fields = append(fields, "columns: "+strings.Join(columnWords(o.Columns), " "))
	}
	if o.SkipDamaged {
		fields = append(fields, "skip_damaged: true")
	}
	return "--set 'workload.trace={" + strings.ReplaceAll(strings.Join(fields, ", "), "'", `'\''`) + "}'"
}

func (o *Options) withColumns(columns string) string {
	changed := *o
	changed.Columns = columns
	if changed.Format != "json-lines" {
		changed.Format = ""
	}
	return changed.flag()
}

// ask is the error for a file that could be read in several ways, each given by its columns.
func (o *Options) ask(first textfile.Line, cause string, readings []string) error {
	var b strings.Builder
	for _, columns := range readings {
		b.WriteString("\n  " + o.withColumns(columns))
	}
	return textfile.AtLine(first.Number, fmt.Errorf("%s. The first line is %s. Name the columns, each as time, object, consumer, size or skip. Possible readings:%s",
		cause, excerpt(first.Text), &b))
}

func excerpt(text string) string {
	const most = 160
	if runes := []rune(text); len(runes) > most {
		text = string(runes[:most]) + "..."
	}
	return strconv.Quote(text)
}
