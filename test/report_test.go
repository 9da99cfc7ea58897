package test

import (
	"context"
	"fmt"
	"html"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/cdproto/log"
	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"
)

// tab is a report, open in headless Chromium.
type tab struct {
	*testing.T
	ctx context.Context
}

// browse opens a folder's report. The test fails if the page writes to the console,
// throws, or asks for anything but itself.
func browse(t *testing.T, f folder) tab {
	t.Helper()
	browser, err := exec.LookPath("chromium")
	if err != nil {
		lacking(t, "chromium is not installed")
	}
	ctx, cancel := context.WithTimeout(context.Background(), 3*time.Minute)
	t.Cleanup(cancel)
	ctx, cancel = chromedp.NewExecAllocator(ctx, append(chromedp.DefaultExecAllocatorOptions[:],
		chromedp.ExecPath(browser), chromedp.NoSandbox, chromedp.DisableGPU, chromedp.WindowSize(1280, 900),
		chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND"))...)
	t.Cleanup(cancel)

	page := (&url.URL{Scheme: "file", Path: filepath.Join(f.path, "report.html")}).String()
	var mu sync.Mutex
	var heard []string
	ctx, cancel = chromedp.NewContext(ctx, chromedp.WithListener(func(event any) {
		mu.Lock()
		defer mu.Unlock()
		switch e := event.(type) {
		case *network.EventRequestWillBeSent:
			heard = append(heard, e.Request.URL)
		case *runtime.EventExceptionThrown:
			heard = append(heard, e.ExceptionDetails.Exception.Description)
		case *runtime.EventConsoleAPICalled:
			heard = append(heard, fmt.Sprint("console.", e.Type))
		case *log.EventEntryAdded:
			heard = append(heard, e.Entry.Text)
		}
	}))
	t.Cleanup(func() {
		cancel()
		mu.Lock()
		defer mu.Unlock()
		if !slices.Equal(heard, []string{page}) {
			t.Errorf("the page did more than load: %q", heard)
		}
	})
	if err := chromedp.Do(ctx, chromedp.Navigate(page)); err != nil {
		t.Fatal(err)
	}
	return tab{t, ctx}
}

func evaluate[T any](b tab, format string, args ...any) T {
	b.Helper()
	value, err := chromedp.Run(b.ctx, chromedp.Evaluate[T]("{"+fmt.Sprintf(format, args...)+"}"))
	if err != nil {
		b.Fatal(err)
	}
	return value
}

// choose picks the option of a selector whose text ends so.
func (b tab) choose(id, ending string) {
	b.Helper()
	evaluate[bool](b, `const select = document.getElementById(%q);
		[...select.options].find(o => o.text.endsWith(%q)).selected = true;
		select.dispatchEvent(new Event("change"))`, id, ending)
}

// hover moves the mouse to the middle of an element.
func (b tab) hover(selector string) {
	b.Helper()
	at := evaluate[[2]float64](b, `const e = document.querySelector(%q);
		e.scrollIntoView({block: "center"});
		const box = e.getBoundingClientRect();
		[box.x + box.width/2, box.y + box.height/2]`, selector)
	if err := chromedp.Do(b.ctx, chromedp.MouseEvent(input.DispatchMouseEventTypeMouseMoved, at[0], at[1])); err != nil {
		b.Fatal(err)
	}
}

// shows fails unless the visible elements that a selector finds have this text, however spaced.
func (b tab) shows(selector, format string, args ...any) {
	b.Helper()
	text := evaluate[string](b, `[...document.querySelectorAll(%q)].filter(e => e.checkVisibility()).map(e => e.innerText).join(" ")`, selector)
	if text, want := strings.Join(strings.Fields(text), " "), fmt.Sprintf(format, args...); !strings.Contains(text, want) {
		b.Errorf("%s shows %q, without %q", selector, text, want)
	}
}

func TestReportShowsTheNumbersOfTheResultFiles(t *testing.T) {
	t.Parallel()
	f := run(t, "backend=sim", "workload.warmup=1000", "workload.requests=2000", "repeat=2",
		"cache.strategy=lce", "cache.strategy=lcd", "cache.size=20", "cache.size=100")
	b := browse(t, f)
	b.shows("#fidelity", "Fidelity: ok")
	summary := f.table(t, "summary.csv")
	for _, r := range summary {
		b.choose("scenario", "Cache size per router: "+r["cache_size"]+" chunks")
		both := slices.DeleteFunc(slices.Clone(summary), func(o row) bool { return o["strategy"] != r["strategy"] || o["cache_size"] != r["cache_size"] })
		shown := evaluate[float64](b, `parseFloat([...document.querySelectorAll(".ranking tbody th")]
			.find(e => e.checkVisibility() && e.innerText === %q).nextElementSibling.innerText)`, r["strategy"])
		near(t, "the ranking's hit ratio", shown, sum(both, "hit_ratio")/2, 0.0000501) // it has four decimals

		b.choose("run", "(run "+r["run"]+")")
		b.shows("#run-facts", "Hit ratio %.4f Origin load %.4f", r.number("hit_ratio"), r.number("origin_load"))
		dir := fmt.Sprintf("%04.0f/", r.number("run"))
		index := int(r.number("run")) // another router and link each time
		node := f.table(t, dir+"nodes.csv")[index]
		b.hover(fmt.Sprintf(`circle[data-node="%d"]`, index))
		b.shows("#tip strong", "%s", node["node"])
		b.shows("#tip", "lookups %s hits %s writes %s evictions %s", node["lookups"], node["hits"], node["writes"], node["evictions"])
		near(t, "the router's hit ratio", evaluate[float64](b, `Number(document.querySelectorAll("#tip dd")[1].innerText)`), node.number("hit_ratio"), 0.0000501)

		ways := f.table(t, dir+"links.csv")[2*index:]
		b.hover(fmt.Sprintf(`line[data-link="%d"]`, index))
		b.shows("#tip", "%s to %s, and back sent %s / %s data %s / %s", ways[0]["source"], ways[0]["target"], ways[0]["sent"], ways[1]["sent"], ways[0]["data"], ways[1]["data"])
	}
}

func TestReportKeepsMarkupAsText(t *testing.T) {
	t.Parallel()
	const (
		id    = `=1+1<b id="injected">`
		label = `</script><img id="injected" src="x" onerror="console.log(1)"><!-- &amp; {{.}}`
		name  = `</title></pre><i id="injected">`
	)
	path := filepath.Join(t.TempDir(), `<u id=injected>.graphml`)
	graph := fmt.Sprintf(`<graphml><key id="l" for="node" attr.name="label" attr.type="string"/><graph>
		<node id="%s"><data key="l">%s</data></node><node id="b"/><edge source="%[1]s" target="b"/></graph></graphml>`,
		html.EscapeString(id), html.EscapeString(label))
	if err := os.WriteFile(path, []byte(graph), 0o666); err != nil {
		t.Fatal(err)
	}
	f := run(t, "backend=sim", "workload.warmup=0", "workload.requests=100", "name="+name, "topology="+path, "topology=line")
	b := browse(t, f)
	b.shows("h1", "%s", name)
	b.hover(`[data-node="0"]`)
	b.shows("#tip strong", "%s (%s)", label, id)
	if n := evaluate[int](b, `document.querySelectorAll("#injected").length`); n > 0 {
		t.Errorf("%d names became elements", n)
	}
	if got := f.table(t, "figures/network-1.csv")[0]["node"]; got != "'"+id {
		t.Errorf("a spreadsheet would run %q", got)
	}
}

func TestReportsMapKeepsHostsAndNamesOffTheRouters(t *testing.T) {
	t.Parallel()
	b := browse(t, run(t, "backend=sim", "workload.warmup=0", "workload.requests=100", "topology=isp,pops=6,access=2", "producers=all"))
	boxes := func(selector string) [][4]float64 {
		return evaluate[[][4]float64](b, `[...document.querySelectorAll(%q)].map(e => e.getBBox()).map(b => [b.x, b.y, b.x + b.width, b.y + b.height])`, selector)
	}
	routers, hosts, names := boxes("#map circle"), boxes("#map rect"), boxes("#map text")
	if len(routers) != 18 || len(hosts) <= len(routers) || len(names) == 0 {
		t.Fatalf("the map has %d routers, %d hosts and %d names", len(routers), len(hosts), len(names))
	}
	for _, box := range append(hosts, names...) {
		if slices.ContainsFunc(routers, func(r [4]float64) bool { return r[0] < box[2] && box[0] < r[2] && r[1] < box[3] && box[1] < r[3] }) {
			t.Errorf("the shape at %.0f covers a router", box)
		}
	}
}
