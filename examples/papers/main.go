// Command papers checks the four papers' claims against the result folders that
// `make papers` made, and writes the tables of docs/papers.md.
package main

import (
	"fmt"
	"os"
	"regexp"
	"strings"

	"github.com/cachenet/cachenet/results"
)

func main() {
	if len(os.Args) != 3 {
		fmt.Fprintln(os.Stderr, "usage: papers RESULTS PAGE")
		os.Exit(2)
	}
	if err := rewrite(&study{root: os.Args[1], folders: map[string][]*results.Run{}}, os.Args[2]); err != nil {
		fmt.Fprintln(os.Stderr, "papers:", err)
		os.Exit(1)
	}
}

func rewrite(s *study, path string) error {
	page, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	for name, claims := range papers {
		marked := regexp.MustCompile(`(?s)(<!-- ` + name + `: written by make papers -->\n).*?(<!-- end -->)`)
		m := marked.FindSubmatch(page)
		if m == nil {
			return fmt.Errorf("%s has no place for the claims of %s", path, name)
		}
		page = marked.ReplaceAllLiteral(page, []byte(string(m[1])+table(claims(s))+string(m[2])))
	}
	if s.err != nil {
		return s.err
	}
	if warnings := results.BuildWarnings(s.read); warnings != nil {
		return fmt.Errorf("%s: %s", s.root, strings.Join(warnings, " "))
	}
	return os.WriteFile(path, page, 0o666)
}
