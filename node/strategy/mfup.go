package strategy

import (
	"time"

	"github.com/cachenet/cachenet/internal/spec"
)

func init() {
	registry.Add(spec.Info{
		Name:    "mfup",
		Summary: "Each router keeps the chunks that were requested most in the last time window",
		Source:  "Korupolu and Dahlin, IEEE TKDE, 2002; read in " + magicPaper + ", II",
		Params:  meterParams(time.Second),
	}, kind{class: redundant | popularity, evicts: "least-rate", build: func(r *Router, v spec.Values) Strategy { return &mfup{newMetered(r, v)} }})
}

type mfup struct{ metered }

func (m *mfup) Keep(d *Delivery) bool { return m.rates.Rate(d.Now, d.Key) > m.penalty(d.Now) }
