package auto

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/hullfront/hullfront/internal/pareto"
	"github.com/hullfront/hullfront/internal/solve"
)

const (
	variations = 100 // of each kind, in a new pool
	climbs     = 4
)

// scout fills the pool: with the last search's reserve, with variations, and
// with the optima that the models lead to from near and far.
func (h *hunt) scout(reserve [][]float64) {
	for j, i := range h.front.extremes(h.front.leaders) {
		if start := h.front.leaders[i].U; h.holds(start) {
			h.pool = append(h.pool, h.polish(start, h.towardsEnd(j)))
		}
	}
	if h.centre != nil {
		h.pool = append(h.pool, h.polish(h.centre.U, h.through(h.centre.F)))
	} else {
		for range 2 * h.effort {
			p, a := h.goal()
			start := h.anywhere()
			if h.rng.IntN(2) == 0 {
				start = slices.Clone(p.U)
				h.mutate(start, 0.5)
			}
			h.pool = append(h.pool, h.polish(h.snap(h.confine(start)), a), h.bridge())
		}
	}
	h.widen()
	for _, u := range reserve {
		if h.holds(u) {
			h.pool = append(h.pool, h.assess(u))
		}
	}
	if h.isThorough {
		h.scatter(variations)
	}
	h.vary(variations)
	for i := 0; h.isThorough && i < climbs; i++ {
		h.climb(variations / climbs)
	}
}

// bridge polishes the middle of a wide gap, however poor it looks.
func (h *hunt) bridge() *candidate {
	a, b := h.gap(int(h.logUniform(4, 100)))
	middle := floats.AddTo(make([]float64, h.m), a.F, b.F)
	floats.Scale(0.5, middle)
	return h.polish(h.snap(h.blend(a.U, b.U)), h.through(middle))
}

// widen stretches the scale over the ends that the models foresee. Otherwise a
// front that starts small would be filled in instead of extended.
func (h *hunt) widen() {
	var vectors [][]float64
	for _, c := range h.pool {
		if c.merit > 0 && slices.Min(c.z) < -beyondIdeal {
			vectors = append(vectors, c.values[:h.m])
		}
	}
	if len(vectors) == 0 || len(h.covered) == 0 {
		return
	}
	vectors = append(vectors, solve.ObjectivesOf(h.front.leaders)...)
	h.rescale(newScale(pick(vectors, pareto.Nondominated(vectors)), h.outputs.spread))
	for i, c := range h.pool {
		h.pool[i] = h.finish(h.foresee(c.u))
	}
}

// vary adds variations of good designs to the pool. In a patch they stay near its own points.
func (h *hunt) vary(count int) {
	elite := leastBy(h.pool, 5, func(c *candidate) float64 { return -c.merit })
	for range count {
		var u []float64
		switch kind := h.rng.IntN(6); {
		case kind < 2 && h.centre == nil:
			u = h.between()
		case kind < 2:
			u = h.blend(h.start(), h.start())
		case kind == 2 && len(elite) > 0:
			u = h.jiggle(elite[h.rng.IntN(len(elite))].u, h.radius)
		case kind < 5 && h.centre == nil:
			u = h.offspring()
		default:
			u = h.jiggle(h.start(), h.radius)
		}
		h.pool = append(h.pool, h.assess(h.snap(h.confine(u))))
	}
}

// scatter adds designs from all over the region, for the models' doubts to be seen.
func (h *hunt) scatter(count int) {
	for i := range count {
		u := slices.Clone(h.start())
		for k, some := 0, h.rng.IntN(h.n); k < h.n; k++ {
			if i%2 == 0 || k == some {
				u[k] = h.lower[k] + (1.1*h.rng.Float64()-0.05)*(h.upper[k]-h.lower[k]) // so that some are on the border
			}
		}
		h.pool = append(h.pool, h.assess(h.snap(h.confine(u))))
	}
}

// climb adds variations of the best candidates.
func (h *hunt) climb(count int) {
	elite := leastBy(h.pool, 5, func(c *candidate) float64 { return -c.merit })
	for range count {
		h.pool = append(h.pool, h.assess(h.snap(h.confine(h.jiggle(elite[h.rng.IntN(len(elite))].u, h.radius)))))
	}
}

func (h *hunt) start() []float64 { return h.starts[h.rng.IntN(len(h.starts))] }
