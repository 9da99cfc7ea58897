package topo

import (
	"fmt"
	"path/filepath"
	"slices"
	"testing"
)

func TestSourceForms(t *testing.T) {
	dir := t.TempDir()
	plain, comma := saveFile(t, dir, "net.graphml", ""), saveFile(t, dir, "tree,v=2.xml", "")
	saveFile(t, dir, "line", "")
	for text, want := range map[string][3]string{
		"tree,depth=4,fanout=3": {"tree,fanout=3", "tree,fanout=3,depth=4", ""},
		"line":                  {"line", "line,routers=5", ""},
		"net.graphml":           {"net.graphml", "file,path=" + plain + ",unplaced=keep,external=keep,bandwidth=auto,format=auto,columns=auto,cells=auto,radius=any", plain},
		plain:                   {"net.graphml", "file,path=" + plain + ",unplaced=keep,external=keep,bandwidth=auto,format=auto,columns=auto,cells=auto,radius=any", plain},
		"file,path=net.graphml": {"net.graphml", "file,path=" + plain + ",unplaced=keep,external=keep,bandwidth=auto,format=auto,columns=auto,cells=auto,radius=any", plain},
		"tree,v=2.xml":          {"tree,v=2.xml", `file,path="` + comma + `",unplaced=keep,external=keep,bandwidth=auto,format=auto,columns=auto,cells=auto,radius=any`, comma},
	} {
		s := must(ParseSource(text, dir))
		equal(t, text, [3]string{s.String(), s.Full(), s.Path()}, want)
		equal(t, text+" read back", must(ParseSource(s.Full(), "elsewhere")).Full(), s.Full())
	}
}

func TestWithPathLeavesTheOriginal(t *testing.T) {
	s := must(ParseSource("line5.graphml", "testdata"))
	equal(t, "moved", s.WithPath("inputs/a.graphml").Full(), "file,path=inputs/a.graphml,unplaced=keep,external=keep,bandwidth=auto,format=auto,columns=auto,cells=auto,radius=any")
	equal(t, "original", s.Path(), filepath.Join("testdata", "line5.graphml"))
}

func TestBadSources(t *testing.T) {
	for text, want := range map[string]string{
		"":                                     "no topology given",
		"tre,depth=3":                          `did you mean "tree"?`,
		"tree,dept=3":                          `did you mean "depth"?`,
		"tree,depth=0":                         "too small",
		"tree,depth=23":                        "over 5 million nodes",
		"tree,fanout=9,depth=99999":            "over 5 million nodes",
		"butterfly,stages=64":                  "over 5 million nodes",
		"butterfly,k=9999,stages=2":            "over 20 million links",
		"line,routers=1e9":                     "too large",
		"random-tree,cap=7":                    "8 levels do not fit in 7 routers",
		"barabasi-albert,routers=2":            "needs more routers than links",
		"barabasi-albert,routers=1e6,links=30": "over 20 million links",
		"peer-tree,depth=22":                   "over 5 million nodes",
		"fat-tree,k=5":                         "make it even",
		"fat-tree,k=300":                       "over 5 million nodes",
		"ring,routers=2":                       "too small",
		"grid,rows=1e6,columns=1e6":            "over 5 million nodes",
		"isp,pops=1e4,access=1e3":              "over 5 million nodes",
		"zoo":                                  "needs a name",
		"zoo,name=Cogent":                      `did you mean "Cogentco"?`,
		"zoo,name=../Abilene":                  `did you mean "Abilene"?`,
		"Geant2012":                            "did you mean zoo,name=Geant2012?",
		"geant2012,unplaced=drop":              "did you mean zoo,name=Geant2012?",
		"cogent":                               "did you mean zoo,name=Cogentco?",
		"Abiline":                              "did you mean zoo,name=Abilene?",
		"maps/Abilene.gml":                     "did you mean zoo,name=Abilene?",
		"file,path=x,format=gefx":              "format: unknown",
		"file,path=x,radius=near":              "is not a number of hops",
		"file,path=x,columns=source":           "needs one source and one target",
		"file,path=x,columns=u v dealy":        `"dealy" is not source, target, skip or a value`,
		"file,path=x,columns=u v,format=gml":   "columns are for an edge list",
		"file,path=x,cells=far":                `"far" is not a value of a link`,
		"file":                                 "needs a path",
		"line6.graphml":                        `did you mean "testdata/line5.graphml"?`,
		"nowhere/net.xml":                      `no file "testdata/nowhere/net.xml"`,
		".":                                    "not a regular file",
	} {
		_, err := ParseSource(text, "testdata")
		fails(t, err, want)
	}
}

func TestGeneratedSizes(t *testing.T) {
	for text, want := range map[string]string{
		"tree":                              "15 routers, 8 consumers, 1 producer, 23 links",
		"tree,fanout=3,depth=3":             "13 routers, 9 consumers, 1 producer, 22 links",
		"tree,depth=1":                      "1 router, 1 consumer, 1 producer, 2 links",
		"butterfly":                         "32 routers, 8 consumers, 8 producers, 64 links",
		"butterfly,k=3,stages=3":            "27 routers, 9 consumers, 9 producers, 72 links",
		"peer-tree":                         "127 routers, 128 consumers, 128 producers, 254 links",
		"peer-tree,fanout=3,depth=2":        "4 routers, 9 consumers, 9 producers, 12 links",
		"fat-tree":                          "20 routers, 16 consumers, 16 producers, 48 links",
		"ring":                              "8 routers, 8 consumers, 1 producer, 17 links",
		"grid,rows=3":                       "12 routers, 12 consumers, 1 producer, 30 links",
		"isp":                               "48 routers, 36 consumers, 1 producer, 94 links",
		"isp,pops=1,access=1":               "2 routers, 1 consumer, 1 producer, 3 links",
		"fat-tree,k=2":                      "5 routers, 2 consumers, 2 producers, 6 links",
		"fat-tree,k=6":                      "45 routers, 54 consumers, 54 producers, 162 links",
		"barabasi-albert":                   "200 routers, 200 consumers, 2 producers, 599 links",
		"barabasi-albert,routers=2,links=1": "2 routers, 2 consumers, 2 producers, 5 links",
		"random-tree,children=1":            "8 routers, 1 consumer, 1 producer, 9 links",
		"butterfly,stages=1":                "1 router, 1 consumer, 1 producer, 2 links",
	} {
		equal(t, text, withOwnHosts(load(text)).Summary(), want)
	}
}

func TestGeneratorsMatchTheReferenceFiles(t *testing.T) {
	links := func(g *Graph) (list []string) {
		for _, l := range g.Links {
			ends := []string{fmt.Sprint(g.Nodes[l.A].ID, g.Nodes[l.A].Role), fmt.Sprint(g.Nodes[l.B].ID, g.Nodes[l.B].Role)}
			list = append(list, slices.Min(ends)+"-"+slices.Max(ends))
		}
		return slices.Sorted(slices.Values(list))
	}
	equal(t, "tree", links(withOwnHosts(load("tree"))), links(load("btree15.graphml")))
	equal(t, "line", links(withOwnHosts(load("line"))), links(load("line5.graphml")))
}

func TestButterflyHasOneForwardPathBetweenItsEnds(t *testing.T) {
	for _, text := range []string{"butterfly", "butterfly,k=3,stages=4", "butterfly,k=5,stages=2"} {
		g := load(text)
		for _, first := range g.leaves() {
			paths := make([]int, len(g.Nodes))
			paths[first] = 1
			for _, l := range g.Links {
				paths[l.B] += paths[l.A]
			}
			for _, last := range g.roots() {
				equal(t, fmt.Sprintf("%s: paths from %d to %d", text, first, last), paths[last], 1)
			}
		}
	}
}
