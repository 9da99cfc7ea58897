package format

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cachenet/cachenet/internal/textfile"
)

// doubt is a sign that another reading fits the cells. The zero doubt is none.
type doubt struct {
	cause   string
	reading string // the other one, as Options.Columns
	strong  bool   // the user must choose
}

// settle refuses the columns at a strong doubt, and notes the weak ones.
func (t *table) settle(first textfile.Line, c columns, doubts ...doubt) error {
	for _, d := range doubts {
		if d.strong {
			return t.Options.ask(first, d.cause, []string{d.reading, t.spell(c.words())})
		} else if d.cause != "" {
			t.note("%s. If the columns are read wrongly, try %s", d.cause, t.withColumns(d.reading))
		}
	}
	return nil
}

// settleGuess weighs the signs that a table in the usual order may show too.
func (t *table) settleGuess(c columns) error {
	if t.width == 1 {
		return nil
	}
	doubts := []doubt{t.doubtObjects(), t.doubtOrder(), t.doubtSizes()}
	// Unknown names say nothing of the order, so they only add weight to another sign.
	if comment, found := t.namesInComment(); found {
		cause := fmt.Sprintf("%s may be a header, but its names are not known", excerpt(comment.Text))
		i := slices.IndexFunc(doubts, func(d doubt) bool { return d.cause != "" })
		if i >= 0 && comment.Separator != ' ' { // between spaces it may be prose
			doubts[i].cause, doubts[i].strong = cause+", and "+doubts[i].cause, true
		} else {
			t.note("%s; check that the columns are %s", cause, c.describe())
		}
	}
	return t.settle(t.data[0], c, doubts...)
}

// namesInComment finds a comment above the requests that has one word for each column.
func (t *table) namesInComment() (textfile.Header, bool) {
	for _, l := range slices.Backward(t.firstComments()) {
		bare := textfile.Line{Number: l.Number, Text: commentLabel.ReplaceAllString(l.Text, "#")}
		if header, found := textfile.FindHeader([]textfile.Line{bare}, func(h textfile.Header) bool {
			return len(h.Names) == t.width && !hasTime(h) && oneWordEach(h.Names) && !strings.HasPrefix(l.Text, PhasesPrefix)
		}); found {
			return header, true
		}
	}
	return textfile.Header{}, false
}

// doubtObjects looks for times in the second column. A scan of numbered objects goes up too.
func (t *table) doubtObjects() doubt {
	first, second := t.column(0), t.column(1)
	if t.width == 2 && !second.timestamps() || len(second) < enoughRows || !second.climbs() {
		return doubt{}
	}
	d := doubt{reading: t.spell([]string{"skip", "time", "object", "size"}[:t.width])}
	if t.width == 2 {
		d.reading = "object time"
	}
	switch {
	case second.timestamps():
		d.cause = "the second column could be the object, but it looks like times"
		d.strong = first.countsUp() || !second.numeric()
	case first.countsUp() && second.repeats():
		d.cause = "the first column counts the rows, and the second goes up as times do"
	}
	return d
}

// doubtOrder looks for consumers or sizes before objects. Their numbers alone are a weak sign:
// many clients may share a few objects.
func (t *table) doubtOrder() doubt {
	if t.width < 3 {
		return doubt{}
	}
	second, third := t.column(1), t.column(2)
	d := doubt{reading: t.spell([]string{"time", "consumer", "object", "size"}[:t.width])}
	switch sized := t.width == 4 && t.column(3).variedSizesOf(second); {
	case third.addresses() || third.namedAs(consumerRole) || second.paths() || second.namedAs(objectRole) || sized:
	case second.variedSizesOf(third) && third.again() >= enoughRows/2:
		d.cause, d.strong = "the second column follows from the third, as a size would from the object", third.namedAs(objectRole)
		d.reading = t.spell([]string{"time", "size", "object", "skip"}[:t.width])
	case third.namedAs(objectRole), second.namedAs(consumerRole) && third.outnumbers(second):
		d.cause = fmt.Sprintf("%s looks like a consumer, and %s like an object", excerpt(second[0]), excerpt(third[0]))
		d.strong = !third.numeric()
	case third.outnumbers(second):
		d.cause = fmt.Sprintf("the first %d requests have %d consumers but only %d objects", len(third), third.distinct(), second.distinct())
	}
	return d
}

// doubtSizes looks for sizes in the third of four columns that do not follow from the
// object, as with requests for ranges. A large population has such numbers too, so the
// fourth column decides.
func (t *table) doubtSizes() doubt {
	if t.width != 4 || len(t.rows) < enoughRows {
		return doubt{}
	}
	objects, third, fourth := t.column(1), t.column(2), t.column(3)
	d := doubt{reading: t.spell([]string{"time", "object", "size", "skip"})}
	scattered := third.large() && 2*third.again() < len(third)
	switch {
	case fourth.statuses() && slices.ContainsFunc(fourth, func(cell string) bool { return !strings.HasSuffix(cell, "00") }):
		d.cause, d.strong = "the fourth column could be a size, but it holds HTTP statuses", true
		if !third.large() {
			d.reading = t.spell([]string{"time", "object", "consumer", "skip"})
		}
	case fourth.zeros() && third.numeric() && third.median() > 0 && third.follows(objects):
		d.cause, d.strong = "the fourth column is always 0, so the third may be the size", true
	case scattered && fourth.codes():
		d.cause, d.strong = "the third column has large numbers that hardly repeat, as sizes do, and the fourth has a few codes", true
	case scattered && !fourth.variedSizesOf(objects) && fourth.median() < third.median():
		d.cause = "the consumers are large numbers that hardly repeat, as sizes do"
	}
	return d
}
