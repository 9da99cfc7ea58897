package report

import (
	"bytes"
	"errors"
	"fmt"
	"html/template"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/cachenet/cachenet/internal/disk"
	"github.com/cachenet/cachenet/internal/sheet"
	"github.com/cachenet/cachenet/internal/words"
	"github.com/cachenet/cachenet/results/report/internal/chart"
)

const (
	figureFolder = "figures"
	indexFile    = "index.csv"
)

var (
	extensions = []string{".svg", ".pdf", ".csv"}
	// unsafeInName matches what a shell, a URL or LaTeX might trip over.
	unsafeInName = regexp.MustCompile(`[^a-zA-Z0-9_-]+`)
)

// figure is a chart with its numbers.
type figure struct {
	Name    string // of its files, less the extension
	Caption string
	SVG     template.HTML // once saved

	conditions string
	drawing    chart.Drawing
	rows       [][]any
	missing    []rune // from its PDF, once saved
}

// section is figures under a heading.
type section struct {
	Title, Note string
	Figures     []*figure
}

func (s *study) add(name, caption, conditions string, drawing chart.Drawing, rows [][]any) *figure {
	f := &figure{Name: unsafeInName.ReplaceAllString(name, "_"), Caption: caption, conditions: conditions, drawing: drawing, rows: rows}
	s.figures = append(s.figures, f)
	return f
}

// addFor adds a figure of one scenario, whose number it bears if there are several.
func (s *study) addFor(sc *scenario, name, caption string, drawing chart.Drawing, rows [][]any) *figure {
	if len(s.scenarios) > 1 {
		name = fmt.Sprintf("%s-%d", name, sc.Number)
	}
	return s.add(name, caption, sc.conditions, drawing, rows)
}

// saveFigures writes the figures and their index. Of the other files in the folder it
// removes those of an earlier report's figures, and no more.
func saveFigures(folder string, figures []*figure) error {
	if err := disk.MakeFolder(folder); err != nil {
		return err
	}
	for _, name := range earlierFigures(folder) {
		if slices.ContainsFunc(figures, func(f *figure) bool { return f.Name == name }) {
			continue
		}
		for _, extension := range extensions {
			if err := os.Remove(filepath.Join(folder, name+extension)); err != nil && !errors.Is(err, fs.ErrNotExist) {
				return err
			}
		}
	}
	index := [][]any{{"figure", "caption", "conditions"}}
	for _, f := range figures {
		index = append(index, []any{f.Name, f.Caption, f.conditions})
	}
	if err := disk.WriteFile(filepath.Join(folder, indexFile), sheet.Encode(index)); err != nil {
		return err
	}
	var all errgroup.Group
	all.SetLimit(8) // more than the cores, since each waits for the disk
	for _, f := range figures {
		all.Go(func() error { return f.save(folder) })
	}
	return all.Wait()
}

// earlierFigures returns the names in a folder's index, and nil only if it has none.
func earlierFigures(folder string) []string {
	index, err := readTable(filepath.Join(folder, indexFile), "figure", "caption", "conditions")
	if err != nil {
		return nil
	}
	names := []string{}
	for i := range index.rows {
		if name := index.text(i, "figure"); !unsafeInName.MatchString(name) {
			names = append(names, name)
		}
	}
	return names
}

func (f *figure) save(folder string) error {
	files, err := chart.Render(f.drawing)
	if err != nil {
		return fmt.Errorf("figure %s: %w", f.Name, err)
	}
	f.missing = files.Missing
	_, element, _ := bytes.Cut(files.SVG, []byte("<svg"))
	f.SVG = "<svg" + template.HTML(element) // Render has escaped its labels
	for i, data := range [][]byte{files.SVG, files.PDF, sheet.Encode(f.rows)} {
		if err := disk.WriteFile(filepath.Join(folder, f.Name+extensions[i]), data); err != nil {
			return err
		}
	}
	return nil
}

// missingGlyphs warns of the characters that the saved PDFs could not show, if there are any.
func missingGlyphs(figures []*figure) []string {
	const examples = 12
	lacking := filter(figures, func(f *figure) bool { return f.missing != nil })
	if len(lacking) == 0 {
		return nil
	}
	return []string{fmt.Sprintf("Empty boxes stand for characters such as %q in %s, first %s.pdf. No installed font has them, or their script needs "+
		"shaping, as Arabic does. Install such a font and run cachenet report again, or convert the SVG files.",
		string(lacking[0].missing[:min(examples, len(lacking[0].missing))]), words.Count(len(lacking), "PDF"), lacking[0].Name)}
}
