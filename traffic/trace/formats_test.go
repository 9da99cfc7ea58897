package trace

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/cachenet/cachenet/traffic/trace/internal/format"
)

func binaryRecord(fields ...any) string {
	var b []byte
	for _, field := range fields {
		b, _ = binary.Append(b, binary.LittleEndian, field) // each has a fixed size
	}
	return string(b)
}

func oracleRecord(at uint32, object uint64, size uint32, next int64) string {
	return binaryRecord(at, object, size, next)
}

func vscsi1(us, block uint64, size uint32) string {
	return binaryRecord(uint32(7), size, uint32(1), uint16(0x28), uint16(0x100), block, us)
}

func vscsi2(us, block uint64, size uint32) string {
	return binaryRecord(uint16(0x2a), uint16(0x200), uint32(7), size, uint32(1), block, us, uint64(55))
}

func request(at time.Duration, object uint64, consumer string, size int) Record {
	return Record{At: at, Object: object, Consumer: consumer, Size: size}
}

// samples has a file or more of each format, with what it holds and a part of its notes.
var samples = []struct {
	format, text string
	want         []Record
	note         string
}{
	{
		"oracleGeneral", oracleRecord(5, 7, 100, 4) + oracleRecord(5, 9, 0, -1) + oracleRecord(6, math.MaxUint64, 1<<31, -1) + oracleRecord(8, 7, 100, math.MaxInt64),
		[]Record{request(0, 7, "", 100), request(time.Second, hashed("18446744073709551615"), "", 1<<31), request(3*time.Second, 7, "", 100)}, "left out 1 record",
	},
	{"vscsi", vscsi1(5e9, 7, 512) + vscsi1(5e9+1000, 8, 4096), []Record{request(0, 7, "", 512), request(ms, 8, "", 4096)}, ""},
	{"vscsi", vscsi2(5e9, 7, 512) + vscsi2(5e9+1000, 8, 4096), []Record{request(0, 7, "", 512), request(ms, 8, "", 4096)}, ""},
	{
		"common-log", `a.example - Jo Doe [01/Mar/2024:12:00:00 +0100] "GET /a?b=\"c\" HTTP/1.1" 200 2326
::1 - - [01/Mar/2024:11:00:01 +0000] "GET /with space" 304 - "-" "an open quote
192.0.2.1 - - [01/Mar/2024:11:00:02 +0000] "POST /a HTTP/1.1" 200 5 "-" "agent [en]"
192.0.2.1 - - [01/Mar/2024:11:00:02 +0000] "-" 408 -
site.example:443 192.0.2.2 - - [01/Mar/2024:11:00:03 +0000] "GET /x"y HTTP/1.0" 200 9 "-" "-"`,
		[]Record{
			request(0, hashed(`/a?b=\"c\"`), "a.example", 2326), request(time.Second, hashed("/with space"), "::1", 0),
			request(3*time.Second, hashed(`site.example/x"y`), "192.0.2.2", 9),
		},
		"1 request with a status other than 200 too, at the size of the answer in the log\nleft out 2 lines",
	},
	{
		"common-log", `Mar  1 12:00:00 web1 nginx[71]: 192.0.2.1 - - [01/Mar/2024:12:00:00 +0000] "GET /a HTTP/1.1" 200 5
web-1  | b.example - Jo Doe [01/Mar/2024:12:00:00 +0000] "GET /a HTTP/1.1" 200 5
2024-03-01T12:00:00.1Z 192.0.2.3 - - [01/Mar/2024:12:00:00 +0000] "GET /a HTTP/1.1" 200 5
web-1  | site.example:80 192.0.2.4 - jo [01/Mar/2024:12:00:00 +0000] "GET /a HTTP/1.1" 200 5
192.0.2.5 198.51.100.1 - - [01/Mar/2024:12:00:00 +0000] "GET /a HTTP/1.1" 200 5
web-1  | 192.0.2.5, 198.51.100.1 - - [01/Mar/2024:12:00:00 +0000] "GET /a HTTP/1.1" 200 5`,
		[]Record{
			request(0, hashed("/a"), "192.0.2.1", 5), request(0, hashed("/a"), "b.example", 5), request(0, hashed("/a"), "192.0.2.3", 5),
			request(0, hashed("site.example/a"), "192.0.2.4", 5), request(0, hashed("/a"), "192.0.2.5", 5), request(0, hashed("/a"), "192.0.2.5", 5),
		}, "",
	},
	{
		"squid", `1700000000.125    940 192.0.2.1 TCP_MISS/200 5383 GET http://s.example/a - HIER_DIRECT/198.51.100.1 text/html
1700000000.200 120000 192.0.2.1 TCP_TUNNEL/200 999 CONNECT s.example:443 - HIER_DIRECT/198.51.100.1 -
1700000000.625      0 192.0.2.2 TCP_MEM_HIT/200 5390 GET http://s.example/a jo HIER_NONE/- text/html; charset=utf-8`,
		[]Record{request(0, hashed("http://s.example/a"), "192.0.2.1", 5383), request(500*ms, hashed("http://s.example/a"), "192.0.2.2", 5390)}, "left out 1 line",
	},
	{
		"twitter", "0,nz:u:a,6,100,11,get,0\n0,nz:u:b,6,50,12,set,3600\n2,q:1,2,5,0,12,gets,0\n",
		[]Record{request(0, hashed("nz:u:a"), "11", 106), request(2*time.Second, hashed("q:1,2"), "12", 5)}, "left out 1 line: only get and gets",
	},
	{"twitter", `"0";"a";"6";"100";"11";"GET";"0";`, []Record{request(0, hashed("a"), "11", 106)}, ""},
	{"movielens", "2\t20\t3\t881250949\n1\t30\t5\t881250948\n", []Record{request(0, 30, "1", 0), request(time.Second, 20, "2", 0)}, "sorted"},
	{"movielens", "1::20::3.5::978300760\n1::30::5::978300761\n", []Record{request(0, 20, "1", 0), request(time.Second, 30, "1", 0)}, ""},
	{
		"movielens", "userId,movieId,rating,timestamp\r\n1,20,0.5,789652009\r\n1,30,4.0,1697164147\r\n",
		[]Record{request(0, 20, "1", 0), request(907512138*time.Second, 30, "1", 0)}, "",
	},
	{"webcachesim", "1 5 300\n2 6 80\n2 5 300\n", []Record{request(0, 5, "", 300), request(time.Second, 6, "", 80), request(time.Second, 5, "", 300)}, ""},
	{"webcachesim", "1 5 300 2 700\n2 5 300 2 9\n", []Record{request(0, 5, "", 300), request(time.Second, 5, "", 300)}, ""},
	{
		"json-lines", `{"ts": 1.5, "url": "/a", "bytes": 10, "user": 7, "tags": [1]}` + "\n" + `{"user":"jo","bytes":"20","url":"\/a","ts":2,"x":null}`,
		[]Record{request(0, hashed("/a"), "7", 10), request(500*ms, hashed("/a"), "jo", 20)}, "",
	},
	{
		"json-lines", `{"ts":1,"request":{"id":"x","remote_ip":"::1","uri":"/a"},"size":5}`, []Record{request(0, hashed("/a"), "::1", 5)}, "",
	},
	{
		"json-lines", `{"time_local":"17/May/2015:08:05:32 +0000","request":"GET /a HTTP/1.1"}` + "\n" + `{"time_local":"17/May/2015:08:05:33 +0000","request":"PUT /a HTTP/1.1"}`,
		[]Record{request(0, hashed("/a"), "", 0)}, "left out 1 line",
	},
	{"table", "1,5,c0,300\n", []Record{request(0, 5, "c0", 300)}, ""},
}

func TestEachFormatIsKnownByItsSignsOrItsName(t *testing.T) {
	for _, s := range samples {
		reads(t, s.text, "", s.want...)
		reads(t, zipped(s.text), "", s.want...)
		detected, _ := check(t, s.text, "")
		named, err := checkAs(t, s.text, Source{Format: strings.ToUpper(s.format)})
		if err != nil {
			t.Fatal(err)
		}
		if notes := strings.Join(named.Notes, "\n"); named.Layout != detected.Layout || !strings.Contains(notes, s.note) || s.note == "" && notes != "" {
			t.Errorf("%s: read as %s, and by name as %s, with the notes %q", s.format, detected.Layout, named.Layout, notes)
		}
	}
}

func TestAFormatOverridesTheGuess(t *testing.T) {
	const text = "1 5 300 1\n2 5 300 1\n"
	for name, want := range map[string]string{"lrb": "size, \"feature\"", "movielens": "consumer, object", "first-release": "time, object, consumer, size"} {
		if tr, err := checkAs(t, text, Source{Format: name}); err != nil || !strings.Contains(tr.Layout, want) {
			t.Errorf("%s: %+v, %v", name, tr, err)
		}
	}
	for s, want := range map[Source]string{
		{Format: "squid"}: "is not in Squid's native format", {Format: "sqid"}: `did you mean "squid"`,
		{Format: "squid", Columns: "object"}: "either format or columns", {Format: "vscsi"}: "the last record has 20 bytes, not 32",
	} {
		if _, err := checkAs(t, text, s); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%+v: %v", s, err)
		}
	}
}

// table writes twelve requests. In a line, T is the time, N the line's number, O the
// object, S its size, U a user's number, V an operation, B a bit, and W one of ten numbers.
func table(header, line string) string {
	for i, object := range []int{5, 1, 5, 1, 4, 3, 5, 2, 2, 4, 5, 5} {
		header += strings.NewReplacer("T", fmt.Sprint(i/2), "N", fmt.Sprint(i+1), "O", fmt.Sprint(100+object), "S", fmt.Sprint(2000+object*object*77),
			"U", fmt.Sprint(i*7%5), "B", fmt.Sprint(i%2), "W", fmt.Sprint(max(i-2, 0)*7%10), "V", []string{"GET", "GET", "PUT"}[i%3]).Replace(line) + "\n"
	}
	return header
}

func TestAHeaderIsBelieved(t *testing.T) {
	for _, c := range []struct{ header, line, columns, want string }{
		{"# time,object,size,ttl\n", "T,O,S,60", "", `time, object, size, "ttl" (ignored)`},
		{"# A trace\n# time, object, size, next\n# of today\n", "T O S 60", "", `time, object, size, "next" (ignored)`},
		{"# columns: time id size type\n", "T O S U", "", `time, object, size, "type" (ignored)`},
		{"#Version: 1.0\n#Fields: time cs-uri a b c\n", "T /O 1 1 1", "", `time, "cs-uri" as object, "a" (ignored), "b" (ignored), "c" (ignored)`},
		{"sep=,\nMarch\n# time,object,size,ttl\n", "T,O,S,60", "", `time, object, size, "ttl" (ignored)`},
		{"# one file per user\n", "T O cU S", "", "time, object, consumer, size"},
		{"# time,object,requester,size\n", "T,O,cU,S", "", `time, object, "requester" as consumer, size`},
		{"time object size ttl\n", "T O S 60", "", `time, object, size, "ttl" (ignored)`},
		{"time,thing,size\n", "T,O,S", "", `time, "thing" as object, size`},
		{"id,time,url\n", "N,T,/O", "", `"id" (ignored), time, object`},
		{"id,time,video_id\n", "xNx,T,O", "", `"id" (ignored), time, "video_id" as object`},
		{"id,time,colour\n", "O,T,U", "", `object, time, "colour" (ignored)`},
		{"date,time,url\n", "2024-03-1U,23:59:0T,/O", "", "date, time, object"},
		{"who,what\n", "U,O", "consumer object", "consumer, object"},
		{"who,what\n", "jo,/O", "consumer object", "consumer, object"},
		{"col1;col2;col3\n", "T;O;S", "time object skip", `time, object, "col3" (ignored)`},
		{"a,b,c\n", "T,O,S", "object=b time_ms=A", `time_ms, object, "c" (ignored)`},
		{"# when,who,what\n", "T,uU,vO", "time=when object=what", `time, "who" (ignored), object`},
		{"", "U::O::3::T", "consumer object skip time", `consumer, object, "skip" (ignored), time`},
		{"", `{"b":T,"a":O}`, "time object", "JSON Lines: time, object"},
	} {
		if tr, err := check(t, table(c.header, c.line), c.columns); err != nil || tr.Layout != c.want || tr.Requests != 12 {
			t.Errorf("%+v: %+v, %v", c, tr, err)
		}
	}
}

var offered = regexp.MustCompile(`--set 'workload.trace=\{path: .*, columns: (.*)\}'`)

func TestADoubtfulReadingIsRefusedWithAdviceThatWorks(t *testing.T) {
	for _, c := range []struct{ header, line, cause, advice string }{
		{"", "T,O,S,1", "look like sizes", "time object size skip"},
		{"", "T O S S", "look like sizes", "time object size skip"},
		{"", "T V kO S", "operations", "time skip object size"},
		{"", "T,O,V,S", "operations", "time object skip size"},
		{"", "T,O,S", "a consumer or a size", "time object size"},
		{"", "T /O 200 S", "HTTP statuses", "time object skip size"},
		{"", "T 192.0.2.U /O S", "looks like the consumer", "time consumer object size"},
		{"", "T uU kO S", "the third may be the object", "time skip object size"},
		{"", "T\tN\t3\t88125094U", "MovieLens", "consumer object skip time"},
		{"", "T O 0 N", "counts the rows", "time object skip skip"},
		{"0 REST.GET.OBJECT k105 3925\n0 REST.GET.OBJECT k105 3925 0 99\n0 REST.GET.OBJECT k105 3925 0 99\n", "T rest.V.object kO S", "operations", "time skip object size skip skip"},
		{"", "T O 5UN7 10U", "hardly repeat", "time object size skip"},
		{"", "T,S,objO", "as a size would", "time size object"},
		{"0,101,c1,404\n", "T,O,cU,200", "HTTP statuses", "time object consumer skip"},
		{"", "T O 1 0", "always 0", "time object size skip"},
		{"", "T,userU,videoO", "looks like a consumer", "time consumer object"},
		{"", "N,170000000T,vO", "looks like times", "skip time object"},
		{"", "N,2024-03-01 12:00:0T,vO", "looks like times", "skip time object"},
		{"", "T,O,hit,S", "cache statuses", "time object skip size"},
		{"", "T,tcp_miss,O", "cache statuses", "time skip object"},
		{"timestamp,name,video_id\n", "T,uB,W", "either could be the object", "time consumer object"},
		{"timestamp,url,status,time\n", "170000000T,/O,200,0.O", "may be the time", "time object skip skip"},
		{"start,url,time\n", "170000000T,/O,O", "may be the time", "time object skip"},
		{"", "O S", "not in order", "object size"},
		{"", "T,O,cU,170000000U", "look like times", "skip object skip time"},
		{"", "T,x,V,/O,S,U", "has 6 columns", "time skip skip object size skip"},
		{"", "/O,S", "seems to have columns", "object size"},
		{"", "7::O::tag::T", "seems to have columns", "skip object skip time"},
		{"", "170000000000T,O", "out of range", "time_ms object"},
		{"id,time,user,thing\n", "N,T,U,O", "only counts the rows", "skip time consumer object"},
		{"when,what,how\n", "T,O,V", "no column has a name", "time object skip"},
		{"name,url\n", "aU,/O", "could be the object", "skip object"},
		{"", `{"when":T,"my thing":O,"how":"V"}`, "no column has a name", "time=when object=mything"},
		{"date,url\n", "45352.T,/O", "day number", "time_days object"},
	} {
		text := table(c.header, c.line)
		first, _, _ := strings.Cut(text, "\n")
		_, err := check(t, text, "")
		if err == nil || !strings.Contains(err.Error(), c.cause) || !strings.Contains(err.Error(), fmt.Sprintf("%q", first)) {
			t.Errorf("%+v: %v", c, err)
			continue
		}
		readings := offered.FindAllStringSubmatch(err.Error(), -1)
		if len(readings) == 0 || readings[0][1] != c.advice {
			t.Errorf("%+v: %v", c, err)
		}
		for _, r := range readings {
			if tr, err := check(t, text, r[1]); err != nil || tr.Requests != 12+strings.Count("\n"+c.header, "\n0") {
				t.Errorf("%+v as %s: %+v, %v", c, r[1], tr, err)
			}
		}
	}
}

func TestAWeakSignGetsANote(t *testing.T) {
	for text, want := range map[string]string{
		table("", "T,uB,vN"):                        "12 consumers but only 2 objects",
		table("", "T O 5UN7 100"):                   "hardly repeat",
		table("", "T O U 0"):                        "all have size 0",
		table("# when,what,who\n", "T,O,cU"):        "may be a header",
		table("time,url,video_id\n", "T,/O,U"):      "either could be the object",
		table("time,url,size,bytes\n", "T,/O,1,S"):  `"bytes" may be the size`,
		table("", "T,rN"):                           "no object repeats",
		table("time,key\n", "T,V"):                  "look like operations",
		table("time,key,op\n", "T,O,V"):             "every line is replayed as a read",
		table("", "4535T.5,O"):                      "spreadsheet's day numbers",
		table("id,time,movie\n", "U,T,O"):           `ignores "movie"`,
		table("Sales\ntime,key\n", "T,O"):           "ignores what is above it",
		strings.Repeat("1,7,0,900\n1,8,1,500\n", 6): "follows from the object",
	} {
		if tr, err := check(t, text, ""); err != nil || !strings.Contains(strings.Join(tr.Notes, "\n"), want) {
			t.Errorf("%q: %+v, %v", text, tr, err)
		}
	}
}

func TestUnknownNamesInACommentMakeAWeakSignStrong(t *testing.T) {
	_, err := check(t, table("# when,who,what\n", "T,uB,vN"), "")
	if err == nil || !strings.Contains(err.Error(), "may be a header") || !strings.Contains(err.Error(), "columns: time consumer object}") {
		t.Error(err)
	}
}

func TestTheUsualOrderNeedsNoQuestion(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for _, objects := range []int{3, 1000} {
		for _, clients := range []int{1, 5, 1e6} {
			for _, client := range []string{"", "1000", "u", "client"} {
				for _, sizeStep := range []int{0, 77} {
					var text strings.Builder
					for i := range 100 {
						object := rng.IntN(objects)
						fmt.Fprintf(&text, "%d,%d,%s%d,%d\n", i, object, client, rng.IntN(clients), 1000+object*sizeStep)
					}
					if tr, err := check(t, text.String(), ""); err != nil || tr.Layout != "time, object, consumer, size" {
						t.Errorf("%.60q: %+v, %v", text.String(), tr, err)
					}
				}
			}
		}
	}
}

func TestDayNumbersAreNotSeconds(t *testing.T) {
	const text = "time;object\n45352,5;1\n45352,500011574;1\n45353,250023148;1\n"
	if _, err := check(t, text, ""); err == nil || !strings.Contains(err.Error(), "time_days object") {
		t.Error(err)
	}
	reads(t, text, "time_days object", request(0, 1, "", 0), request(time.Second, 1, "", 0), request(18*time.Hour+2*time.Second, 1, "", 0))
}

func TestWhatTheFirstReleaseReadRightlyIsReadAsItWas(t *testing.T) {
	for text, changed := range map[string]bool{
		table("", "T O cU S"): false, table("", "T,O,U,S"): false, table("", "T\tO\t100U\tS"): false, table("", "T O 1001 S"): false,
		table("", "T,/O,192.0.2.U"): false, table("", "T.5 O"): false, table("", "O"): false, table("", "ns::O"): false,
		table("", "4000T.123456 O"): false, table("", "N\tO\t1\t100000S"): false, table("# from, to and more\n", "T,O"): false,
		table("url,remote_addr,video_id\n", "/O,192.0.2.U,U"): false, table("time,id\n", "T,N"): false,
		table("", "N,1700000O,cU"): false, table("", "T,userO,cU,S"): false, table("# a test trace\n", "T uB vN"): false,
		table("time,name,video_id\n", "T,aO,O"): false, table("time,timestamp,url\n", "T,170000000T,/O"): false,

		table("", "T O S 1"): true, table("", "T V kO S"): true, table("", "U::O::3::97830076T"): true,
		table("id,time,video_id\n", "N,T,O"): true, "time,object\n1,a\u00a0b\n": true,
	} {
		old, err := checkAs(t, text, Source{Format: FirstRelease})
		if err != nil {
			t.Fatal(err)
		}
		if old.ReadingChanged(t.Context()) != changed {
			t.Errorf("%q: changed is not %v", text, changed)
		}
	}
}

func TestLinesOutOfOrderAreSorted(t *testing.T) {
	const text = "time,object,consumer,size\n5,1,a,10\n-1,x,b,20\n5,3,c,30\n2,4,d,99\n"
	reads(t, text, "", request(0, hashed("x"), "b", 20), request(3*time.Second, 4, "d", 99), request(6*time.Second, 1, "a", 10), request(6*time.Second, 3, "c", 30))
	tr, _ := check(t, text, "", Cut{1, 2})
	if want := "is sorted by time, since time goes back at 2 requests, by up to 6s; the first is line 3"; !slices.Equal(tr.Notes, []string{want}) ||
		tr.LargestLine != 5 || tr.Hashed != 1 || tr.Phases(Cut{1, 2}) != (Phases{3 * time.Second, 6 * time.Second}) {
		t.Errorf("%+v", tr)
	}
	if _, err := check(t, "23:59:59,a\n00:00:01,b\n", ""); err == nil || !strings.Contains(err.Error(), "may be on the next day") {
		t.Error(err)
	}
}

func TestAFewDamagedLinesAreSkippedOnRequestAndCounted(t *testing.T) {
	log := strings.ReplaceAll(table("", `192.0.2.U - - [01/Mar/2024:12:00:0T +0000] "get /O" 200 S`), "get", "GET")
	for text, want := range map[string]string{
		"P/1.1\" 200 5\n" + log + "\x00\x00\x00\n":                         "skipped 2 damaged lines; the first is line 1",
		"1,c1,50\n" + table("", "T,O,cU,S"):                                "skipped 1 damaged line; the first is line 1",
		table("time,key\n", "T,O") + "x,1\n":                               "skipped 1 damaged line; the first is line 14",
		strings.Repeat(oracleRecord(1, 2, 3, -1), 12) + "\x01\x00\x00\x00": "skipped 1 damaged record; the first is record 13",
	} {
		if _, err := check(t, text, ""); err == nil || !strings.Contains(err.Error(), "skip_damaged: true}'") {
			t.Errorf("%q: %v", text, err)
		}
		tr, err := checkAs(t, text, Source{SkipDamaged: true})
		if err != nil || len(tr.Notes) != 1 || !strings.HasPrefix(tr.Notes[0], want) {
			t.Fatalf("%q: %+v, %v", text, tr, err)
		}
		if all, err := replay(tr); err != nil || len(all) != 12 {
			t.Errorf("%q: %d requests, %v", text, len(all), err)
		}
	}
	if _, err := checkAs(t, log+log+strings.Repeat("x\n", 11), Source{SkipDamaged: true}); err == nil || !strings.Contains(err.Error(), "11 of 35 lines") {
		t.Error(err)
	}
}

// fuzz reads any bytes as a format. The seeds are the samples of it.
func fuzz(f *testing.F, name string, more ...string) {
	for _, s := range samples {
		if name == "" || s.format == name {
			more = append(more, s.text)
		}
	}
	for _, text := range more {
		f.Add([]byte(text), "", false)
		f.Add([]byte(text), "time object", true)
	}
	f.Fuzz(func(t *testing.T, data []byte, columns string, skip bool) {
		file, err := Source{Path: "t", Format: name, Columns: columns, SkipDamaged: skip}.open(bytes.NewReader(data))
		if err != nil {
			return
		}
		r := &reader{read: file.Next, phases: (*Phases)(file.Phases)}
		for last := time.Duration(0); err == nil; {
			var record Record
			if record, err = r.next(); err == nil && (record.At < last || record.At > format.MaxSpan || record.Size < 0 || record.Object >= 1e19) {
				t.Fatalf("%+v after %v", record, last)
			}
			last = record.At
		}
	})
}

var tableSeeds = []string{
	"time;object;size\n1,5;a;3\n", "# cachenet: measure=1 end=2\n1,\"a\",c\n", "a\rb", zipped("10:00:00 a"),
	"# time id size x\n1 2 3 4\n", "id,date,time,a\n1,2024-03-01,10:00:00,b\n", "1 GET a 5\n", "date,url\n45352.5,a\n",
}

func FuzzDetection(f *testing.F)     { fuzz(f, "", tableSeeds...) }
func FuzzTable(f *testing.F)         { fuzz(f, "table", tableSeeds...) }
func FuzzFirstRelease(f *testing.F)  { fuzz(f, FirstRelease, tableSeeds...) }
func FuzzOracleGeneral(f *testing.F) { fuzz(f, "oracleGeneral") }
func FuzzVSCSI(f *testing.F)         { fuzz(f, "vscsi") }
func FuzzCommonLog(f *testing.F)     { fuzz(f, "common-log") }
func FuzzSquid(f *testing.F)         { fuzz(f, "squid") }
func FuzzTwitter(f *testing.F)       { fuzz(f, "twitter") }
func FuzzMovieLens(f *testing.F)     { fuzz(f, "movielens") }
func FuzzWebcachesim(f *testing.F)   { fuzz(f, "webcachesim") }
func FuzzJSONLines(f *testing.F)     { fuzz(f, "json-lines") }
