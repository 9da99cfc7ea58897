package textfile

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"regexp"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
)

// ReadAll returns a file's text in UTF-8, with "\n" for every line end, and whether
// any of it was read as Latin-1. The limit is in bytes, after decompression.
func ReadAll(file io.Reader, limit int) (text string, latin1 bool, err error) {
	in, err := Decompress(file)
	if err != nil {
		return "", false, err
	}
	data, err := io.ReadAll(io.LimitReader(decodeUTF16(in), int64(limit)+1))
	switch {
	case err != nil:
		return "", false, Damaged(err)
	case len(data) > limit:
		return "", false, fmt.Errorf("is over %d MiB, the limit for such a file", limit>>20)
	}
	if data, err = decodeDeclared(data); err != nil {
		return "", false, err
	}
	var b strings.Builder
	for line := range strings.Lines(strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(string(data))) {
		b.WriteString(decodeLine(line))
	}
	return b.String(), !utf8.Valid(data), nil
}

// decodeUTF16 knows UTF-16 by its byte-order mark, or by the zero byte of a first
// character in ASCII. It leaves any other text as it is.
func decodeUTF16(in *bufio.Reader) io.Reader {
	switch head, _ := in.Peek(2); {
	case bytes.IndexByte(head, 0) == 0, string(head) == "\xfe\xff":
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewDecoder().Reader(in)
	case bytes.IndexByte(head, 0) == 1, string(head) == "\xff\xfe":
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewDecoder().Reader(in)
	}
	return in
}

var xmlEncoding = regexp.MustCompile(`^\s*<\?xml[^>]*\sencoding\s*=\s*["']([^"']+)["']`)

// decodeDeclared follows an XML declaration only where the bytes are not UTF-8:
// editors leave it as it was when they save in another encoding.
func decodeDeclared(data []byte) ([]byte, error) {
	declared := xmlEncoding.FindSubmatch(data)
	if declared == nil || utf8.Valid(data) || bytes.HasPrefix(bytes.ToLower(declared[1]), []byte("utf")) {
		return data, nil
	}
	switch enc, err := htmlindex.Get(string(declared[1])); {
	case err != nil:
		return nil, fmt.Errorf("unknown encoding %q; save the file as UTF-8", declared[1])
	case enc != charmap.Windows1252: // that one is left to decodeLine
		return enc.NewDecoder().Bytes(data)
	}
	return data, nil
}

// decodeLine takes a line that is not UTF-8 for Latin-1, as Windows extends it.
// Files that were joined may have both, and a byte-order mark on any line.
func decodeLine(line string) string {
	if line = strings.TrimPrefix(line, "\ufeff"); !utf8.ValidString(line) {
		line, _ = charmap.Windows1252.NewDecoder().String(line) // every byte has a meaning there
	}
	return line
}

// NormalizeSpaces makes names that look the same equal: a no-break space becomes
// a space, and one of no width is removed.
func NormalizeSpaces(text string) string {
	return strings.ReplaceAll(strings.ReplaceAll(text, "\u00a0", " "), "\ufeff", "")
}
