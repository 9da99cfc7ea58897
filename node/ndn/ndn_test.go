package ndn

import (
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"os"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
)

// vector is a packet that NDNd 1.5.3 encoded, with the fields it was given.
type vector struct {
	Packet, Hex, Name string
	CanBePrefix       bool   `json:"can_be_prefix"`
	MustBeFresh       bool   `json:"must_be_fresh"`
	Hint              string `json:"forwarding_hint"`
	Nonce             uint32
	Lifetime          int64  `json:"lifetime_ms"`
	HopLimit          *byte  `json:"hop_limit"`
	ContentBytes      int    `json:"content_bytes"`
	Freshness         int64  `json:"freshness_ms"`
	Fragment          string `json:"fragment_hex"`
	Token             string `json:"pit_token_hex"`
	Nack              uint64 `json:"nack_reason"`
	Sequence          uint64
	FragIndex         uint64 `json:"frag_index"`
	FragCount         uint64 `json:"frag_count"`
}

func vectors(t testing.TB) []vector {
	text, err := os.ReadFile("testdata/vectors.jsonl")
	if err != nil {
		t.Fatal(err)
	}
	var all []vector
	for d := json.NewDecoder(bytes.NewReader(text)); d.More(); {
		d.DisallowUnknownFields()
		var v vector
		if err := d.Decode(&v); err != nil {
			t.Fatal(err)
		}
		all = append(all, v)
	}
	return all
}

func unhex(t testing.TB, text string) []byte {
	b, err := hex.DecodeString(strings.ReplaceAll(text, " ", ""))
	if err != nil {
		t.Fatal(err)
	}
	return b
}

func TestPacketsOfNDNdDecodeAndEncode(t *testing.T) {
	for n, want := range vectors(t) {
		wire := unhex(t, want.Hex)
		got := vector{Packet: want.Packet, Hex: want.Hex}
		var err error
		switch want.Packet {
		case "interest":
			var i Interest
			err = i.Decode(wire)
			got.Name, got.Nonce, got.Lifetime = i.Name.String(), i.NonceValue(), i.Lifetime.Milliseconds()
			got.CanBePrefix, got.MustBeFresh, got.Hex = i.CanBePrefix, i.MustBeFresh, hex.EncodeToString(i.Append(nil))
			if i.Hint != nil {
				got.Hint = i.Hint.String()
			}
			if i.HopLimit != nil {
				got.HopLimit = &i.HopLimit[0]
			}
		case "data":
			var d Data
			err = d.Decode(wire)
			got.Name, got.Freshness = d.Name.String(), d.Freshness.Milliseconds()
			got.ContentBytes = bytes.Count(d.Content, []byte("x"))
		default:
			var f Frame
			err = f.Decode(wire)
			got.Fragment, got.Token, got.Nack = hex.EncodeToString(f.Packet), hex.EncodeToString(f.Token), uint64(f.Nack)
			got.Sequence, got.FragIndex, got.FragCount = f.Sequence, f.FragIndex, f.FragCount
			got.Hex = hex.EncodeToString(f.Append(nil))
		}
		if diff := cmp.Diff(want, got); err != nil || diff != "" {
			t.Errorf("vector %d: error %v\n%s", n+1, err, diff)
		}
	}
}

func TestChunkNamesAreThoseOfNDNd(t *testing.T) {
	chunk := Chunk{Object: 499999999, Segment: 70000}
	name := chunk.AppendName(nil)
	if want := unhex(t, "08027030 0809343939393939393939 320400011170"); !bytes.Equal(name, want) {
		t.Errorf("name = %x, want %x", name, want)
	}
	if got, ok := name.Chunk(); !ok || got != chunk {
		t.Errorf("read back as %v, %v", got, ok)
	}
	if _, ok := Name(unhex(t, "080161 080131 320100")).Chunk(); ok {
		t.Error("/a/1/seg=0 passes for a chunk")
	}
}

func TestDataIsSignedFromNameThroughSignatureInfo(t *testing.T) {
	d := Data{Name: unhex(t, "080161"), Freshness: time.Second, Content: []byte("hi")}
	signed := unhex(t, "0703080161 1404190203e8 15026869 16031b0100")
	digest := sha256.Sum256(signed)
	want := bytes.Join([][]byte{{6, 54}, signed, {23, 32}, digest[:]}, nil)
	if got := d.Append(nil); !bytes.Equal(got, want) {
		t.Errorf("got  %x\nwant %x", got, want)
	}
}

func TestOurHeadersSurviveTheWire(t *testing.T) {
	want := Frame{
		Token:  []byte("abcdef"),
		Trip:   Trip{Hops: 300, Room: 1 << 40, Source: Cache, Path: 7, Below: 2},
		Note:   Note{Pick: 3, Score: -0.25, List: NewList(1, 2.5)},
		Leg:    Leg{Step: 2, Target: 300, Own: true},
		Errand: Errand{From: 1, To: 2, Reach: 3},
		Packet: []byte{typeData, 0},
	}
	wire := want.Append(nil)
	SetLag(wire, 1234*time.Microsecond)
	var got Frame
	if err := got.Decode(wire); err != nil || !cmp.Equal(want, got) || Lag(wire) != 1234*time.Microsecond {
		t.Errorf("got %+v with lag %v, error %v", got, Lag(wire), err)
	}
	bare := want
	bare.Note = Note{}
	if added := len(wire) - len(bare.Append(nil)); added != want.Note.Size() {
		t.Errorf("the note adds %d bytes, but reports %d", added, want.Note.Size())
	}
}

func TestMalformedPacketsAreRefused(t *testing.T) {
	for why, text := range map[string]string{
		"empty":              "",
		"cut short":          "050b 0703080161 0a040102",
		"trailing bytes":     "050b 0703080161 0a0401020304 00",
		"padded length":      "05fd000b 0703080161 0a0401020304",
		"no nonce":           "0505 0703080161",
		"short nonce":        "050a 0703080161 0a03010203",
		"no name":            "0506 0a0401020304",
		"critical element":   "050d 0703080161 0a0401020304 6300",
		"3-byte lifetime":    "0510 0703080161 0a0401020304 0c03000001",
		"unsigned data":      "0608 0703080161 150178",
		"content twice":      "060b 0703080161 1500 1500 1700",
		"header after body":  "6412 500d050b07030801610a0401020304 620101",
		"critical header":    "6413 fd035500 500d050b07030801610a0401020304",
		"length beyond 2^63": "05ffffffffffffffffff",
	} {
		if decodeAll(unhex(t, text)) == nil {
			t.Errorf("%s: accepted", why)
		}
	}
	if err := decodeAll(unhex(t, "6415 fd03bc00 500f050d07030801610a04010203046400")); err != nil {
		t.Errorf("ignorable elements: %v", err)
	}
}

func decodeAll(wire []byte) error {
	var f Frame
	if err := f.Decode(wire); err != nil {
		return err
	}
	if IsInterest(f.Packet) {
		return new(Interest).Decode(f.Packet)
	}
	return new(Data).Decode(f.Packet)
}

// FuzzDecode checks that no input panics, and that whatever decodes is encoded
// to something that decodes to the same.
func FuzzDecode(f *testing.F) {
	for _, v := range vectors(f) {
		f.Add(unhex(f, v.Hex))
	}
	f.Add((&Frame{Trip: Trip{Hops: 1, Below: 1}, Note: Note{1, 2, NewList(3)}}).Append(nil))
	for _, wire := range fastPathFrames() {
		f.Add(wire)
	}
	f.Fuzz(func(t *testing.T, wire []byte) {
		same := func(a, b any, err error) {
			if err != nil || !cmp.Equal(a, b, cmpopts.EquateEmpty()) {
				t.Fatalf("%+v came back as %+v, error %v", a, b, err)
			}
		}
		Lag(wire)
		checkShortcuts(t, wire)
		var frame, frame2 Frame
		if frame.Decode(wire) != nil {
			return
		}
		if frame.FragCount == 0 {
			frame.Sequence, frame.FragIndex = 0, 0
		}
		same(&frame, &frame2, frame2.Decode(frame.Append(nil)))
		var i, i2 Interest
		if i.Decode(frame.Packet) == nil {
			same(&i, &i2, i2.Decode(i.Append(nil)))
			i.Name.Chunk()
		}
		var d, d2 Data
		if d.Decode(frame.Packet) == nil {
			same(&d, &d2, d2.Decode(d.Append(nil)))
			_ = d.Name.String()
		}
	})
}

// fastPathFrames returns an Interest and Data as our hosts make them.
func fastPathFrames() [][]byte {
	name, token := Chunk{Object: 42}.AppendName(nil), []byte("abcdef")
	frames := [][]byte{(&Frame{Token: token, Trip: Trip{Hops: 1}, Packet: (&Interest{Name: name, Nonce: []byte("abcd"), Lifetime: time.Second}).Append(nil)}).Append(nil)}
	for _, size := range []int{0, 170, 300} {
		data := Data{Name: name, Freshness: time.Hour, Content: make([]byte, size)}
		frames = append(frames, (&Frame{Trip: Trip{Hops: 2, Room: 300, Source: Cache, Path: 3, Below: 2}, Packet: data.Append(nil)}).Append(nil))
	}
	return frames
}

// checkShortcuts returns how many shortcuts took the frame, or its packet.
func checkShortcuts(t *testing.T, wire []byte) (taken int) {
	agree := func(took bool, quick, general any, err error) {
		if !took {
			return
		}
		if taken++; err != nil || !reflect.DeepEqual(quick, general) {
			t.Fatalf("%x: the shortcut read %+v; the general code %+v, error %v", wire, quick, general, err)
		}
	}
	var f, f2 Frame
	var i, i2 Interest
	var d, d2 Data
	agree(f.decodeFast(wire), &f, &f2, f2.decode(wire))
	agree(i.decodeFast(f2.Packet), &i, &i2, i2.decode(f2.Packet))
	agree(d.decodeFast(f2.Packet), &d, &d2, d2.decode(f2.Packet))
	return taken
}

func TestFastPathAgreesWithTheGeneralCode(t *testing.T) {
	for _, wire := range fastPathFrames() {
		if checkShortcuts(t, wire) != 2 {
			t.Errorf("%x misses the fast path", wire)
		}
		for at, was := range wire {
			checkShortcuts(t, wire[:at])
			for b := range 256 {
				wire[at] = byte(b)
				checkShortcuts(t, wire)
			}
			wire[at] = was
		}
	}
}

func TestFramesOfEverySizeComeBack(t *testing.T) {
	for _, around := range []int{30, 253, MaxPacket, 1 << 16} {
		for size := around - 29; size < around+29; size++ {
			want := Frame{Trip: Trip{Hops: 1}, Packet: bytes.Repeat([]byte{7}, size)}
			var got Frame
			if err := got.decode(want.Append([]byte("before"))[6:]); err != nil || !reflect.DeepEqual(got, want) {
				t.Fatalf("a packet of %d bytes came back as %d, error %v", size, len(got.Packet), err)
			}
		}
	}
}
