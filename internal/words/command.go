package words

import (
	"fmt"
	"regexp"
	"strings"

	"github.com/cachenet/cachenet/internal/sanitize"
)

var bareWord = regexp.MustCompile(`^[\w./-][\w./=,:+@%-]*$`)

// Command returns a line that is safe to print, and that a shell reads as the arguments.
func Command(args []string) string {
	quoted := make([]string, len(args))
	for i, arg := range args {
		switch {
		case bareWord.MatchString(arg):
			quoted[i] = arg
		case sanitize.Text(arg) == arg:
			quoted[i] = "'" + strings.ReplaceAll(arg, "'", `'\''`) + "'"
		default:
			quoted[i] = "$'" + escape(arg) + "'"
		}
	}
	return strings.Join(quoted, " ")
}

func escape(text string) string {
	var b strings.Builder
	for _, c := range []byte(text) {
		if c < ' ' || c > '~' || c == '\'' || c == '\\' {
			fmt.Fprintf(&b, `\%03o`, c)
		} else {
			b.WriteByte(c)
		}
	}
	return b.String()
}
