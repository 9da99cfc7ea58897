package main

import "fmt"

// papers holds the claims in each paper's text, in this project's words.
var papers = map[string]func(*study) []claim{"magic": magic, "utility": utility, "probcache": probCache, "hccp": hccp}

const alpha = "workload.popularity.alpha="

// quantity is what a claim is about, at one point of a sweep.
type quantity func(point) series

// open is a key whose value a paper does not give, and the values that we try.
type open struct {
	key, label string
	values     []string
}

// over returns a function that reads a quantity at each value of an open key.
func (s *study) over(o open, experiment string, settings ...string) func(quantity) []reading {
	return func(q quantity) (readings []reading) {
		for _, v := range o.values {
			readings = append(readings, reading{fmt.Sprintf(o.label, v), q(s.at(experiment, append([]string{o.key + "=" + v}, settings...)...))})
		}
		return readings
	}
}

// once is over for an experiment with one reading.
func (s *study) once(experiment string, settings ...string) func(quantity) []reading {
	return func(q quantity) []reading { return []reading{{"", q(s.at(experiment, settings...))}} }
}

// versus compares one metric of two strategies.
func versus(compare func(a, b series) series, metric, a, b string) quantity {
	return func(at point) series { return compare(at(a).metric(metric), at(b).metric(metric)) }
}

// spares is the points of requests that a keeps from the servers beyond those that b does.
func spares(a, b string) quantity { return versus(points, "origin_load", b, a) }

func magic(s *study) []claim {
	rates := open{"workload.rate", "%s/s", []string{"100", "1000", "10000"}}
	saves := func(a, b string) quantity { return versus(above, "hop_reduction", a, b) }
	hops, hits := saves("magic", "mfup"), versus(above, "hit_ratio", "magic", "mfup")
	writes := versus(below, "cache_ops_per_router", "magic", "probcache")
	depth9, size30, skew13 := s.over(rates, "magic-fig3"), s.over(rates, "magic-fig5"), s.over(rates, "magic-fig4-writes", alpha+"1.3")
	lcd, long := s.once("magic-lcd"), s.once("magic-long")
	return []claim{
		{"Hop reduction above MFUP's, depth 9", 34.5, percent, depth9(hops), 0},
		{"Hit ratio above MFUP's, depth 9", 17.9, percent, depth9(hits), 0},
		{"Fewer writes than ProbCache, depth 10", 38.8, percent, s.over(rates, "magic-fig3-writes")(writes), 0},
		{"Hop reduction above MFUP's, α = 0.7", 29.6, percent, s.over(rates, "magic-fig4", alpha+"0.7")(hops), 0},
		{"Hit ratio above MFUP's, α = 0.8", 1.31, percent, s.over(rates, "magic-fig4", alpha+"0.8")(hits), 0},
		{"Fewer writes than ProbCache, α = 0.7", 10.5, percent, s.over(rates, "magic-fig4-writes", alpha+"0.7")(writes), 0},
		{"More writes than ProbCache, α = 1.3", unstated, percent, skew13(versus(above, "cache_ops_per_router", "magic", "probcache")), 0},
		{"Hop reduction above ProbCache's, α = 1.3", unstated, percent, skew13(saves("magic", "probcache")), 0},
		{"Hop reduction above MFUP's, caches of 30", 28.8, percent, size30(hops), 0},
		{"Hit ratio above MFUP's, caches of 30", 1.98, percent, size30(hits), 0},
		{"Fewer writes than ProbCache, caches of 30", 11.3, percent, size30(writes), 0},
		{"Our question: LCD's hop reduction is above MAGIC's", unstated, percent, lcd(saves("lcd", "magic")), 0},
		{"Our question: LCD makes fewer writes than MAGIC", unstated, percent, lcd(versus(below, "cache_ops_per_router", "lcd", "magic")), 0},
		{"Our question: hop reduction above MFUP's with a window of 100 s", unstated, percent, lcd(saves("magic,window=1m40s", "mfup,window=1m40s")), 0},
		{"Our question: hop reduction above MFUP's after the long warm-up", unstated, percent, long(hops), 0},
		{"Our question: LCD's is above MAGIC's after the long warm-up", unstated, percent, long(saves("lcd", "magic")), 0},
		{"On namespaces, hop reduction above MFUP's", unstated, percent, s.once("magic-netns")(hops), 0},
	}
}

func utility(s *study) []claim {
	const tbf, fixed = "utility,store=tbf", "utility,store=fixed,entries=400"
	gain := func(a, b string) quantity { return versus(above, "hit_ratio", a, b) }
	skews := func(values ...string) open { return open{"workload.popularity.alpha", "s = %s", values} }
	cogent, tables, emulated := s.once("utility-fig4-policies"), s.once("utility-fig6-7"), s.once("utility-netns")
	changing := s.once("utility-fig5", "workload.swap_share=50%")
	lost := func(at point) series {
		return minus(gain("utility", "lce")(s.at("utility-fig5", "workload.swap_share=0%")), gain("utility", "lce")(at))
	}
	return []claim{
		{"Hit ratio above LCD's, scale-free", unstated, percent, s.over(skews("0.8", "1.0", "1.3"), "utility-fig4-chinanet")(gain("utility", "lcd")), 0},
		{"Hit ratio above LCD's, Cogent", unstated, percent, s.over(skews("0.8", "1.3"), "utility-fig4-cogent")(gain("utility", "lcd")), 0},
		{"Hit ratio above LCD's, Cogent, s = 1.0", unstated, percent, cogent(gain("utility", "lcd")), 0},
		{"Hit ratio above LCE's, Cogent, s = 1.0", unstated, percent, cogent(gain("utility", "lce")), 0},
		{"Hit ratio above betweenness's, Cogent, s = 1.0", unstated, percent, cogent(gain("utility", "betweenness")), 0},
		{"LCD beats betweenness, Cogent, s = 1.0", unstated, percent, cogent(gain("lcd", "betweenness")), 0},
		{"The filter beats LCD, Cogent, s = 1.0", unstated, percent, cogent(gain(tbf, "lcd")), 0},
		{"The queue beats the filter, Cogent, s = 1.0", unstated, percent, cogent(gain("utility", tbf)), 0},
		{"Swapping half the head lowers the gain over LCE", unstated, pts, changing(lost), 0},
		{"With those swaps, it beats LCD", unstated, percent, changing(gain("utility", "lcd")), 0},
		{"With those swaps, LCD beats betweenness", unstated, percent, changing(gain("lcd", "betweenness")), 0},
		{"The self-sizing queue beats a fixed one of 400", unstated, percent, tables(gain("utility", fixed)), 0},
		{"It has fewer entries than that", unstated, percent, tables(versus(below, "table_entries_per_router", "utility", fixed)), 0},
		{"ρ = 0.95 beats ρ = 0.9", unstated, percent, tables(gain("utility", "utility,rho=0.9")), 0},
		{"A filter with 0.1% false positives beats one with 10%", unstated, percent, tables(gain(tbf+",fp=0.001", tbf+",fp=0.1")), 0},
		{"A filter with 1% takes less memory than the queue", unstated, percent, tables(versus(below, "table_bytes_per_router", tbf, "utility")), 0},
		{"On namespaces, hit ratio above LCE's", unstated, percent, emulated(gain("utility", "lce")), 0},
	}
}

func probCache(s *study) []claim {
	const plain, plus = "probcache", "probcache-plus"
	sizes := open{"cache.size", "caches of %s", []string{"1", "5", "10", "100"}}
	usual, crowd := s.over(sizes, "probcache-fig6"), s.over(sizes, "probcache-fig9-10")
	fair, emulated := s.once("probcache-fig8", "cache.allocation=uniform"), s.once("probcache-netns")
	levels := func(at point) series {
		return minus(at("lcd").sum("levels.csv", 1, 1, "evictions"), at("lcd").sum("levels.csv", 4, 4, "evictions"))
	}
	// The crowd arrives with row 21 of the 40 in watch.csv.
	spread := func(at point) series {
		return minus(at("lce").sum("watch.csv", 24, 24, "caches"), at(plus).sum("watch.csv", 24, 24, "caches"))
	}
	missesLess := func(other string, from int) quantity {
		missed := func(runs selection) series {
			return share(runs.sum("watch.csv", from, 40, "misses"), runs.sum("watch.csv", from, 40, "hits", "misses"))
		}
		return func(at point) series { return points(missed(at(other)), missed(at(plus))) }
	}
	return []claim{
		{"ProbCache has fewer server hits than LCE", 4, pts, usual(spares(plain, "lce")), 0},
		{"ProbCache+ has fewer than ProbCache", 5.5, pts, usual(spares(plus, plain)), 0},
		{"ProbCache+ has fewer than LCE", 10, pts, usual(spares(plus, "lce")), 0},
		{"ProbCache+ has fewer than LCD", 10, pts, usual(spares(plus, "lcd")), 0},
		{"LCD and LCE are alike, within 2 points", unstated, pts, usual(spares("lcd", "lce")), 2},
		{"ProbCache does worse with `tw` = 1 than 10", unstated, pts, usual(spares(plain, plain+",tw=1")), 0},
		{"It does better with 5", unstated, pts, usual(spares(plain+",tw=5", plain)), 0},
		{"ProbCache+ evicts less than LCE", 90, percent, usual(versus(below, "evictions", plus, "lce")), 0},
		{"LCD evicts more at the first level than the fourth", unstated, " evictions", s.once("probcache-fig7")(levels), 0},
		{"ProbCache+ has a higher CMFI than ProbCache", unstated, pts, fair(versus(points, "cmfi", plus, plain)), 0},
		{"And than LCD", unstated, pts, fair(versus(points, "cmfi", plus, "lcd")), 0},
		{"In a flash crowd, ProbCache+ has fewer server hits than LCD: of all requests", 20, pts, crowd(spares(plus, "lcd")), 0},
		{"The same, of the requests for the crowd's object", 20, pts, crowd(missesLess("lcd", 21)), 0},
		{"It saves more hops than LCD, of all requests", 10, pts, crowd(versus(points, "hop_reduction", plus, "lcd")), 0},
		{"LCE spreads the crowd's object to more caches in 200 s", unstated, " caches", crowd(spread), 0},
		{"After that, ProbCache+ misses it less often than LCE", unstated, pts, crowd(missesLess("lce", 25)), 0},
		{"On namespaces, ProbCache+ has fewer server hits than LCE", 10, pts, emulated(spares(plus, "lce")), 0},
	}
}

// hccp takes the paper's hit ratio as the requests kept from the servers, so one that is
// aggregated counts as a hit, and has no more hops.
func hccp(s *study) []claim {
	const fix = "prob,p=0.3"
	rates := open{"workload.rate", "%s/s", []string{"0.1", "1", "10", "30"}}
	tree, lead, hops := s.over(rates, "hccp-rate"), spares("hccp", "lce"), versus(minus, "request_hops", "lce", "hccp")
	twice := func(at point) series { return above(at("hccp").spared(), at("lce").spared()) }
	skew := func(at point) series {
		return points(at("hccp").spared(), s.at("hccp-fig3-4", alpha+"0.7")("hccp").spared())
	}
	// Row 1 of nodes.csv is the root, and the rest follow level by level.
	stopped := func(runs selection) series {
		return share(runs.sum("nodes.csv", 11, 20, "hits", "aggregated"), runs.sum("nodes.csv", 11, 20, "lookups"))
	}
	routers := func(at point) series { return points(stopped(at("hccp")), stopped(at("lce"))) }
	replacing := func(strategy, a, b string) []reading {
		spared := func(at point) series { return at(strategy).spared() }
		readings, others := s.over(rates, "hccp-fig6", "cache.replacement="+a)(spared), s.over(rates, "hccp-fig6", "cache.replacement="+b)(spared)
		for i := range readings {
			readings[i].series = points(readings[i].series, others[i].series)
		}
		return readings
	}
	return []claim{
		{"HCCP's hit ratio is above LCE's, α = 2.5", 6.7, pts, tree(lead), 0},
		{"So is that of storing with p = 0.3", 6.3, pts, tree(spares(fix, "lce")), 0},
		{"HCCP's is nearly twice LCE's", 100, percent, tree(twice), 0},
		{"HCCP's is above that of p = 0.3", 0.4, pts, tree(spares("hccp", fix)), 0},
		{"p = 0.3 beats p = 0.1", unstated, pts, tree(spares(fix, "prob,p=0.1")), 0},
		{"The hit ratio grows from α = 0.7 to 2.5", unstated, pts, s.once("hccp-fig3-4", alpha+"2.5")(skew), 0},
		{"HCCP takes fewer hops than LCE", unstated, " hops", tree(hops), 0},
		{"But by less than one", unstated, " hops", tree(hops), 1},
		{"Routers 11 to 20 hit more often under HCCP than LCE", 11.7, pts, tree(routers), 0},
		{"LFU and LRU are alike under HCCP, within 2 points", unstated, pts, replacing("hccp", "lfu", "lru"), 2},
		{"So are LRU with and without network cost", unstated, pts, replacing("hccp", "lru-nc", "lru"), 2},
		{"Network cost helps LFU under LCE", unstated, pts, replacing("lce", "lfu-nc", "lfu"), 0},
		{"And harms it under HCCP", unstated, pts, replacing("hccp", "lfu", "lfu-nc"), 0},
		{"Our question: on a butterfly, HCCP's hit ratio is above LCE's", unstated, pts, s.over(rates, "hccp-butterfly")(lead), 0},
		{"On namespaces, HCCP's hit ratio is above LCE's", 6.7, pts, s.once("hccp-netns")(lead), 0},
		{"On namespaces, the same on a butterfly", unstated, pts, s.once("hccp-butterfly-netns")(lead), 0},
	}
}
