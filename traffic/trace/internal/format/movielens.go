package format

import (
	"regexp"
	"slices"
)

// MovieLens has user, movie, rating and time, in three forms: with tabs (100K), with
// :: (1M and 10M), and with commas under a header (the later sets).

// movieLensLine wants a rating of up to five stars, in halves, and a time after 1992.
var movieLensLine = regexp.MustCompile(`^\d+(\t|::|,)\d+(\t|::|,)[0-5](\.[05])?(\t|::|,)([7-9]|1\d|2\d)\d{8}\s*$`)

func isMovieLens(h *head) bool {
	if header := h.findHeader(); header.Names != nil {
		return slices.Equal(header.Names, []string{"userId", "movieId", "rating", "timestamp"})
	}
	if !h.mostly(movieLensLine.MatchString) {
		return false
	}
	// It could also be a few consumers who ask for objects of about a gigabyte.
	t, err := h.tableOf(4)
	if err != nil {
		return false
	}
	movies := t.column(1)
	return t.separator == doubleColon || !t.column(0).ordered() || movies.repeats() && !t.column(3).follows(movies)
}

func openMovieLens(h *head) (*reading, error) {
	return h.openAs("MovieLens ratings", "consumer", "object", "rating", "time_s")
}
