package strategy

import (
	"time"

	"github.com/cachenet/cachenet/node/policy"
)

func init() {
	Register(policy.Info{
		Name:       "mfup",
		Summary:    "Each router keeps the chunks that were requested most in the last time window",
		Source:     "Korupolu and Dahlin, IEEE TKDE, 2002; read in " + magicPaper + ", II",
		Params:     meterParams(time.Second),
		Categories: categories(redundant | popularity),
	}, Kind{Evicts: "least-rate", New: func(r *Router, v policy.Values) Strategy { return &mfup{newMetered(r, v)} }})
}

type mfup struct{ metered }

func (m *mfup) Keep(d *Delivery) bool { return m.rates.Rate(d.Now, d.Key) > m.penalty(d.Now) }
