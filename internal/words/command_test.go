package words

import (
	"os/exec"
	"strings"
	"testing"

	"github.com/cachenet/cachenet/internal/sanitize"
)

func TestAShellReadsACommandAsItsArguments(t *testing.T) {
	args := []string{"plain/a=1", "", "a b", "it's", `"$(exit 1)" \n`, "~", "*", "#", "!!", "{a,b}", "Zürich", "a\n1'\\\x1b[2J", "\xff"}
	line := Command(append([]string{"printf", `%s\0`}, args...))
	out, err := exec.Command("bash", "-c", line).Output()
	if err != nil || string(out) != strings.Join(args, "\x00")+"\x00" || sanitize.Text(line) != line {
		t.Errorf("%s prints %q, %v", line, out, err)
	}
}
