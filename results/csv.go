package results

import "github.com/cachenet/cachenet/internal/sheet"

// column is one column of a CSV file with rows of type T. Its value is a string,
// a number, or nil for an empty cell.
type column[T any] struct {
	name  string
	value func(T) any
}

func table[T any](columns []column[T], rows []T) []byte { return sheet.Encode(cells(columns, rows)) }

// cells returns the columns' names, and then their values in each row.
func cells[T any](columns []column[T], rows []T) [][]any {
	records := make([][]any, 1+len(rows))
	for _, c := range columns {
		records[0] = append(records[0], c.name)
		for i, row := range rows {
			records[1+i] = append(records[1+i], c.value(row))
		}
	}
	return records
}
