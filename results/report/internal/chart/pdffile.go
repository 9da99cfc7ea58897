package chart

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"fmt"
	"sync"
	"unicode/utf16"

	"gonum.org/v1/plot/vg"
)

// file returns a PDF of the one page that has been drawn.
func (c *pdfCanvas) file(width, height vg.Length) ([]byte, error) {
	fontObjects, err := embeddedFont(c.letters)
	if err != nil {
		return nil, err
	}
	objects := append([]string{
		"<</Type /Catalog /Pages 2 0 R>>",
		"<</Type /Pages /Kids [3 0 R] /Count 1>>",
		fmt.Sprintf("<</Type /Page /Parent 2 0 R /MediaBox [0 0 %.2f %.2f] /Contents 4 0 R /Resources <</Font <</F %d 0 R>>>>>>", width, height, firstFontObject),
		stream(c.page.Bytes(), ""),
	}, fontObjects...)

	file := []byte("%PDF-1.5\n%\xe2\xe3\xcf\xd3\n") // the high bytes mark the file as binary
	index := fmt.Sprintf("xref\n0 %d\n0000000000 65535 f \n", len(objects)+1)
	for i, object := range objects {
		index += fmt.Sprintf("%010d 00000 n \n", len(file))
		file = fmt.Appendf(file, "%d 0 obj\n%s\nendobj\n", i+1, object)
	}
	return fmt.Appendf(file, "%strailer\n<</Size %d /Root 1 0 R>>\nstartxref\n%d\n%%%%EOF\n", index, len(objects)+1, len(file)), nil
}

// compressors are kept because each takes a megabyte.
var compressors = sync.Pool{New: func() any { return zlib.NewWriter(nil) }}

// stream returns an object that holds data, with further entries in its dictionary.
func stream(data []byte, entries string) string {
	var packed bytes.Buffer
	z := compressors.Get().(*zlib.Writer)
	defer compressors.Put(z)
	z.Reset(&packed)
	_, _ = z.Write(data) // a buffer takes all
	_ = z.Close()
	return fmt.Sprintf("<</Length %d /Filter /FlateDecode%s>>\nstream\n%s\nendstream", packed.Len(), entries, packed.Bytes())
}

func utf16Hex(text string) string {
	var data []byte
	for _, unit := range utf16.Encode([]rune(text)) {
		data = binary.BigEndian.AppendUint16(data, unit)
	}
	return fmt.Sprintf("%X", data)
}
