package sanitize

import "testing"

func TestControlCharactersAreSpeltOut(t *testing.T) {
	const text = "São 東京 'a'\x1b[2J\r\u202e\u009b\nb\xff"
	const line = `São 東京 'a'\x1b[2J\r\u202e\u009b`
	if got, want := Text(text), line+`\nb`+"\ufffd"; got != want {
		t.Errorf("Text gives %q, want %q", got, want)
	}
	if got, want := Lines(text), line+"\nb\ufffd"; got != want {
		t.Errorf("Lines gives %q, want %q", got, want)
	}
}
