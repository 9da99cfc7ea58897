package format

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/cachenet/cachenet/internal/textfile"
)

func decodeXML(text string, into any) error {
	d := xml.NewDecoder(strings.NewReader(text))
	// The text is UTF-8 by now, whatever it declares.
	d.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil }
	var syntax *xml.SyntaxError
	switch err := d.Decode(into); {
	case errors.As(err, &syntax):
		return textfile.AtLine(syntax.Line, fmt.Errorf("broken XML: %s", syntax.Msg))
	case err != nil:
		return fmt.Errorf("broken XML: %w", err)
	}
	return nil
}

// located is an XML element with its line.
type located[T any] struct {
	item T
	line int
}

// UnmarshalXML decodes the item as usual.
func (l *located[T]) UnmarshalXML(d *xml.Decoder, start xml.StartElement) error {
	l.line, _ = d.InputPos()
	return d.DecodeElement(&l.item, &start)
}

// escapeXML makes text safe in an element or a quoted attribute.
func escapeXML(text string) string {
	var b strings.Builder
	xml.Escape(&b, []byte(text))
	return b.String()
}
