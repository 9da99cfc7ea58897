// Package sheet writes CSV files that are safe to open in a spreadsheet.
package sheet

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"math"
	"strconv"
	"strings"
)

// Encode returns rows of values as CSV.
func Encode(rows [][]any) []byte {
	var b bytes.Buffer
	w := csv.NewWriter(&b)
	for _, row := range rows {
		record := make([]string, len(row))
		for i, value := range row {
			record[i] = Cell(value)
		}
		_ = w.Write(record) // writing to memory cannot fail
	}
	w.Flush()
	return b.Bytes()
}

// Cell returns the text of a string or a number. That of nil and NaN is empty.
func Cell(value any) string {
	switch v := value.(type) {
	case nil:
		return ""
	case string:
		return escapeFormula(v)
	case float64:
		if math.IsNaN(v) {
			return ""
		}
		// Twelve digits hide the last bit's noise, and keep every count exact.
		if v != math.Trunc(v) {
			v, _ = strconv.ParseFloat(strconv.FormatFloat(v, 'g', 12, 64), 64)
		}
		return strconv.FormatFloat(v, 'f', -1, 64)
	}
	return fmt.Sprint(value)
}

// escapeFormula keeps a spreadsheet from running text as a formula, with a leading
// apostrophe. Numbers need none.
func escapeFormula(text string) string {
	trimmed := strings.TrimLeft(text, " \t\r\n")
	if trimmed == "" || !strings.ContainsRune("=+-@", rune(trimmed[0])) {
		return text
	}
	if _, err := strconv.ParseFloat(text, 64); err == nil && !strings.ContainsAny(text, "iInNxX_") {
		return text
	}
	return "'" + text
}
