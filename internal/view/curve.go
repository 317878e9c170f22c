package view

import (
	"math"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/hullfront/hullfront/internal/pareto"
	"github.com/hullfront/hullfront/internal/solve"
	"github.com/hullfront/hullfront/internal/solve/sample"
	"github.com/hullfront/hullfront/internal/store"
	"github.com/hullfront/hullfront/internal/trial"
)

const (
	curvePoints  = 70
	curveSamples = 4096
	curveMargin  = 1.1
	// exactCurveLimit is the most designs, ever on the front, for which a curve is exact.
	exactCurveLimit = 40000
)

// Curve is hypervolume against evaluations. Each objective is mapped to [0, 1]
// between an ideal and a nadir point; the volume is taken up to 1.1, as a share of that box.
type Curve struct {
	Evaluations []int     `json:"evaluations"`
	Volume      []float64 `json:"volume"`
	Estimated   bool      `json:"estimated"`         // by sampling, where the exact value would be slow
	Outlook     *Outlook  `json:"outlook,omitempty"` // only on a run's own curve, once it has enough evaluations
}

// stay is the time that one design spent on the front.
type stay struct {
	f           []float64
	from, until int
}

// Measure returns the curve of a history between the given points, which may be nil while it has no front.
func Measure(h *trial.History, ideal, nadir []float64) *Curve {
	delta := h.Since(trial.Cursor{})
	curve := &Curve{Evaluations: checkpoints(solve.LastID(delta.Evaluations))}
	curve.Volume = make([]float64, len(curve.Evaluations))
	if ideal == nil {
		return curve
	}
	var stays []stay
	var vectors [][]float64
	for i, e := range delta.Evaluations {
		if until := int(delta.Until[i]); until != e.ID {
			stays, vectors = append(stays, stay{from: e.ID, until: until}), append(vectors, e.F)
		}
	}
	for i, f := range pareto.Normalise(vectors, ideal, nadir) {
		for j := range f {
			f[j] = max(0, f[j]) / curveMargin
		}
		stays[i].f = f
	}
	curve.Estimated = len(ideal) > 3 || len(stays) > exactCurveLimit
	if curve.Estimated {
		curve.estimate(stays, len(ideal))
	} else {
		curve.measure(stays, len(ideal))
	}
	return curve
}

// checkpoints lie closer early on, where the front changes most.
func checkpoints(count int) []int {
	points := []int{}
	for i := 1; i <= curvePoints && count > 0; i++ {
		share := float64(i) / curvePoints
		points = append(points, int(math.Ceil(float64(count)*share*share)))
	}
	return slices.Compact(points)
}

func (c *Curve) measure(stays []stay, objectives int) {
	corner := slices.Repeat([]float64{1}, objectives)
	var front [][]float64
	for i, at := range c.Evaluations {
		front = front[:0]
		for _, s := range stays {
			if s.from <= at && (s.until == 0 || s.until > at) {
				front = append(front, s.f)
			}
		}
		c.Volume[i] = pareto.Hypervolume(front, corner)
	}
}

// estimate counts fixed samples as they become dominated, so the curve never falls.
func (c *Curve) estimate(stays []stay, objectives int) {
	halton := sample.NewHalton(objectives)
	open := make([][]float64, curveSamples)
	for i := range open {
		open[i] = halton.At(i + 1)
	}
	for i, at := range c.Evaluations {
		var arrivals pareto.Archive
		for ; len(stays) > 0 && stays[0].from <= at; stays = stays[1:] {
			arrivals.Add(stays[0].from, stays[0].f)
		}
		open = slices.DeleteFunc(open, arrivals.Covers)
		c.Volume[i] = 1 - float64(len(open))/curveSamples
	}
}

// Curves shares one curve among a run's viewers, who take turns to renew it.
type Curves struct {
	renewing sync.Mutex
	throttle Throttle
	of       trial.Cursor

	curve atomic.Pointer[Curve]
}

// Latest returns the history's curve, scaled by its present front. While the run goes
// on, the curve may be a moment old, or nil.
func (c *Curves) Latest(h *trial.History, run store.Run) *Curve {
	renew := func() {
		if end := h.End(); c.curve.Load() == nil || c.of != end {
			ideal, nadir := pareto.Extent(solve.Objectives(h.Front()))
			curve := Measure(h, ideal, nadir)
			curve.Outlook = outlookOf(h, curve, run.Method)
			c.curve.Store(curve)
			c.of = end
		}
	}
	if run.Status.IsAtRest() {
		c.renewing.Lock()
		renew()
		c.renewing.Unlock()
	} else if c.renewing.TryLock() {
		c.throttle.Do(300*time.Millisecond, renew)
		c.renewing.Unlock()
	}
	return c.curve.Load()
}
