package strategy

import (
	"github.com/cachenet/cachenet/node/policy"
)

func init() {
	Register(policy.Info{
		Name:       "wave",
		Summary:    "Each new request for an object copies a growing window of its chunks one hop down",
		Source:     surveyed("Cho et al., INFOCOM 2012", "4.8"),
		Params:     []policy.Param{policy.Int("base", 2, 1, 1000, "the factor by which the window grows"), entriesParam("pairs of object and face")},
		Categories: categories(implicit | popularity | distribution | chunked),
	}, Kind{Notes: true, FixedPath: "follows the chunks of a download on one face", New: func(r *Router, v policy.Values) Strategy {
		return &wave{router: r, base: v.Int("base"), windows: newTable[waveKey, waveWindow](r.entries(v))}
	}})
}

type wave struct {
	Base
	router  *Router
	base    int
	windows table[waveKey, waveWindow]
}

type waveKey struct {
	object uint64
	face   int
}

// waveWindow is how far an object has been suggested over a face. Chunks count from 1.
type waveWindow struct {
	end, width int
	marked     int // the last chunk that was suggested
	asked      int // the last that was asked for
}

// Search marks a chunk that is about to be served for the first cache below.
func (w *wave) Search(r *Request) bool {
	if w.suggest(r, r.Face, w.router.Has(r.Key)) && r.PassedCache() {
		r.Note.Pick = r.Hop - 1
	}
	return true
}

// Serve does the same for a request that joined. Search has already seen it.
func (w *wave) Serve(r *Request) {
	key, chunk := waveKey{r.Object, r.Face}, r.Segment+1
	s, known := w.windows.Get(key)
	if !known || chunk <= s.marked {
		s = w.restart(chunk, known)
	}
	if chunk <= s.end {
		if s.marked = chunk; r.PassedCache() {
			r.Note.Pick = r.Hop - 1
		}
	}
	w.windows.Add(key, s)
}

// Miss keeps the producer's window at the router next to it, since producers know
// no strategy.
func (w *wave) Miss(r *Request) {
	if r.Origin == 1 && !r.Joins && w.suggest(r, r.Upstream, true) {
		r.Note.Pick = r.Hop
	}
}

// Keep passes the mark on if there is no cache here.
func (w *wave) Keep(d *Delivery) bool {
	if !d.Picked() {
		return false
	}
	if d.Note.Pick = 0; !w.router.Caches() && d.PassedCache() {
		d.Note.Pick = d.Hop - 1
	}
	return true
}

// restart returns the first window, or for a chunk that was lost the first that has it.
func (w *wave) restart(chunk int, lost bool) waveWindow {
	s := waveWindow{end: 1, width: 1, asked: chunk}
	for ; lost && s.end < chunk; s.end += s.width {
		s.width *= w.base
	}
	return s
}

// suggest reports whether a chunk is in the window. That moves on when a download
// starts over after all of it was marked, and shrinks if an earlier chunk was lost.
func (w *wave) suggest(r *Request, face int, held bool) bool {
	key, chunk := waveKey{r.Object, face}, r.Segment+1
	s, known := w.windows.Get(key)
	switch {
	case !known && !held:
		return false
	case !known || (held && chunk <= s.marked):
		s = w.restart(chunk, known)
	case chunk <= s.asked && s.marked == s.end:
		s.width *= w.base
		s.end += s.width
	}
	marks := held && chunk <= s.end
	if s.asked = chunk; marks {
		s.marked = chunk
	}
	w.windows.Add(key, s)
	return marks
}

func (w *wave) Table() (entries, bytes int) { return w.windows.size(28) }
