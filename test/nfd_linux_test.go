package test

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"
)

// needPeer returns the first of a program's names that is on the PATH. Other people's NDN
// programs are no dependency, so their tests skip in CI too.
func needPeer(t *testing.T, names ...string) string {
	t.Helper()
	for _, name := range names {
		if _, err := exec.LookPath(name); err == nil {
			needNamespaces(t)
			return name
		}
	}
	t.Skipf("%s is not on the PATH", strings.Join(names, " or "))
	return ""
}

// transfer is a folder with a file of random bytes, in which a live network's commands run.
type transfer struct {
	t       *testing.T
	dir     string
	content []byte
}

func newTransfer(t *testing.T, size int) transfer {
	x := transfer{t, t.TempDir(), make([]byte, size)}
	_, _ = rand.NewChaCha8([32]byte{}).Read(x.content)
	if err := os.WriteFile(filepath.Join(x.dir, "file"), x.content, 0o600); err != nil {
		t.Fatal(err)
	}
	return x
}

// play runs a script on a line of three routers, and checks the copies that it makes of the file.
func (x transfer) play(lines string, args []string, copies ...string) (output string) {
	x.t.Helper()
	cmd := script(lines, append(args, "--topo", "line,routers=3")...)
	// ndn-cxx would keep keys in the user's home, and in one file that programs lock against each other.
	cmd.Dir, cmd.Env = x.dir, append(os.Environ(), "HOME="+x.dir, "NDN_CLIENT_PIB=pib-memory:", "NDN_CLIENT_TPM=tpm-memory:")
	status, text := finish(x.t, cmd)
	if x.t.Log(text); status != 0 {
		x.t.Fatalf("exit status %d", status)
	}
	for _, name := range copies {
		if !bytes.Equal(readFile(x.t, filepath.Join(x.dir, name)), x.content) {
			x.t.Errorf("the %s copy differs", name)
		}
	}
	return text
}

// growth returns by how much a counter of nfdc's has grown from one file to another.
func (x transfer) growth(counter, before, after string) int {
	x.t.Helper()
	var values [2]int
	for i, name := range []string{before, after} {
		match := regexp.MustCompile(counter + `=(\d+)`).FindSubmatch(readFile(x.t, filepath.Join(x.dir, name)))
		if match == nil {
			x.t.Fatalf("%s has no %s", name, counter)
		}
		values[i], _ = strconv.Atoi(string(match[1]))
	}
	return values[1] - values[0]
}

// awaitRoute returns a command that ends when a router has a route for a prefix.
func awaitRoute(router, prefix string) string {
	return fmt.Sprintf("%s for try in $(seq 300); do nfdc route show %s 2> /dev/null && exit; sleep 0.1; done; exit 1", router, prefix)
}

func TestNDNToolsWorkAcrossOurRouters(t *testing.T) {
	put, get := needPeer(t, "ndnserve", "ndnputchunks"), needPeer(t, "ndnget", "ndncatchunks")
	needPeer(t, "ndnping")
	needPeer(t, "nfdc")
	const segments = 250
	x := newTransfer(t, segments*8000)
	text := x.play(`r0 `+put+` --size 8000 /demo/file < file &
		r0 ndnpingserver --quiet /demo/echo &
		`+awaitRoute("r2", "/demo/file")+`
		`+awaitRoute("r2", "/demo/echo/ping")+`
		r2 ndnping -c 3 -i 50 /demo/echo
		r2 `+get+` /demo/file > first
		r2 nfdc cs info > near1
		r1 nfdc cs info > far1
		r2 `+get+` /demo/file > second
		r2 nfdc cs info > near2
		r1 nfdc cs info > far2`, []string{"--cache", "1000"}, "first", "second")
	if pings := strings.Count(text, "content from /demo/echo"); pings != 3 {
		t.Errorf("%d pings were answered", pings)
	}
	// Only the question for the latest version, which must be fresh, may go further.
	if hits, further := x.growth("nHits", "near1", "near2"), x.growth("nHits", "far1", "far2")+x.growth("nMisses", "far1", "far2"); hits < segments || further > 1 {
		t.Errorf("the second copy had %d hits, and %d requests went further", hits, further)
	}
}

func TestNfdcReadsOurStatus(t *testing.T) {
	needPeer(t, "nfdc")
	text := newTransfer(t, 0).play(`get c0 1
		get c0 1
		get c0 2
		r2 nfdc status
		r2 nfdc cs info
		r2 nfdc face list
		r2 nfdc fib list
		r2 nfdc route list
		r2 nfdc status report xml
		r2 seq -f 'route add /many/%g udp4://10.0.0.4' 300 | nfdc --batch - > /dev/null
		r2 echo routes: $(nfdc route list | wc -l)
		r2 nfdc route remove /many/7 256
		r2 echo routes: $(nfdc route list | wc -l)
		r2 ! nfdc cs erase /`, []string{"--cache", "50"})
	for _, want := range []string{
		`version=cachenet .*\s+startTime=2.*\s+currentTime=2`,
		`nFibEntries=1\s+nPitEntries=0\s+nMeasurementsEntries=0\s+nCsEntries=2\s+nInInterests=4\s+nOutInterests=2\s+nInData=2\s+nOutData=3\s`,
		`capacity=50\s+admit=on\s+serve=on\s+nEntries=2\s+nHits=1\s+nMisses=2\s`,
		`faceid=256 remote=udp4://10.0.0.4:6363 local=udp4://10.0.0.5:6363 .*in=\{0i 2d 0n \d+B\} out=\{2i 0d 0n \d+B\}`,
		`/p0 nexthops=\{faceid=256 \(cost=3\)\}`,
		`prefix=/p0 nexthop=256 origin=static cost=3 `,
		`(?s)<channels>.*<faces>.*<fib>.*<rib>.*<cs>.*best-route.*</nfdStatus>`,
		`routes: 301\s+route-removed prefix=/many/7 .*\s+routes: 300\s`,
		`Error 501 .*does not support "cs/erase"`,
	} {
		if !regexp.MustCompile(want).MatchString(text) {
			t.Errorf("nfdc did not print %s", want)
		}
	}
}

// nfdCommand returns the command that runs the example, with a cache of so many packets.
func nfdCommand(t *testing.T, size int) string {
	needPeer(t, "nfd")
	needPeer(t, "nfdc")
	path, err := filepath.Abs("../examples/nfd/forwarder.sh")
	if err != nil {
		t.Fatal(err)
	}
	t.Setenv("NFD_EXAMPLE", path)
	return fmt.Sprint(`"$NFD_EXAMPLE" `, size)
}

// Our routers have no cache here, so what the origin does not serve comes from NFD's.
func TestAnNFDPassesAndCachesOurTraffic(t *testing.T) {
	command, home := nfdCommand(t, 100), t.TempDir()
	t.Setenv("HOME", home)
	settings := []string{"topology=line,routers=3", "cache.size=0", "workload.rate=200", "workload.warmup=200", "workload.requests=600", "workload.catalog=1000"}
	before := hostState(t)
	theirs := run(t, append(settings, "commands={r1: '"+command+"'}")...).runs[0]
	accounted(t, theirs)
	if load := theirs.Metrics["origin_load"]; load < 0.4 || load > 0.8 || theirs.Metrics["cache_hits"] != 0 {
		t.Errorf("%v", theirs.Metrics)
	}
	if left, _ := os.ReadDir(home); len(left) > 0 || hostState(t) != before {
		t.Errorf("the host has changed, or the home folder holds %v", left)
	}
}

// Segments of 8,000 bytes go to NFD in our fragments, and come from it in those of IP.
func TestAnNFDPassesAndCachesAnApplicationsFile(t *testing.T) {
	put, get := needPeer(t, "ndnserve", "ndnputchunks"), needPeer(t, "ndnget", "ndncatchunks")
	const segments, nfdc = 50, "r1 NDN_CLIENT_TRANSPORT=tcp4://127.0.0.1 nfdc "
	x := newTransfer(t, segments*8000)
	x.play(`r0 `+put+` --size 8000 /demo/file < file &
		`+nfdc+`route add /demo udp4://10.0.0.2
		`+awaitRoute("r2", "/demo/file")+`
		r2 `+get+` /demo/file > first
		`+nfdc+`cs info > before
		r2 `+get+` /demo/file > second
		wait 1100ms # for which NFD repeats its last answer
		`+nfdc+`cs info > after`, []string{"--cache", "0", "--set", "commands={r1: '" + nfdCommand(t, 1000) + "'}"}, "first", "second")
	if hits := x.growth("nHits", "before", "after"); hits < segments {
		t.Errorf("NFD had %d hits", hits)
	}
}

func TestALineOfNFDsHasTheOriginLoadOfLCE(t *testing.T) {
	const size = 100
	command := nfdCommand(t, size)
	settings := []string{
		"topology=line,routers=3", fmt.Sprint("cache.size=", size), "cache.strategy=lce", "cache.replacement=lru",
		"links.delay=0", // between two commands, a delay needs netem
		"workload.catalog=1000", "workload.rate=300", "workload.warmup=500", "workload.requests=2000",
	}
	ours := run(t, append(settings, "backend=sim")...).runs[0]
	theirs := run(t, append(settings, fmt.Sprintf("commands={r0: '%s', r1: '%[1]s', r2: '%[1]s'}", command))...).runs[0]
	accounted(t, theirs)
	t.Logf("origin load: NFD %.4f, lce %.4f", theirs.Metrics["origin_load"], ours.Metrics["origin_load"])
	near(t, "NFD's origin load", theirs.Metrics["origin_load"], ours.Metrics["origin_load"], 0.01)
}
