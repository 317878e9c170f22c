package model

import (
	"math"
	"slices"
)

const (
	// Steps on the traits, and their first stride, from a lineage's last fit and from the prior.
	warmSteps  = 4
	rivalSteps = 6
	warmStride = 0.25
	coldSteps  = 16
	coldStride = 0.7
	// restartSpacing is the number of places for each fit between two restarts.
	restartSpacing = 16
)

// lineage is one family of processes, with the last of them.
type lineage struct {
	mayBend, isLogarithmic bool
	last                   *Process
	due                    int // the fit at which to start afresh
}

// Learner fits a Process to one output again and again as designs come in. It carries
// the traits over, so that a few steps on them are enough each time. The zero value is ready for use.
//
// Traits settle to suit the scales that they were trained on, and the first designs often favour
// the wrong scales. So it keeps a lineage for each choice, and trains the leader and one rival in turn.
type Learner struct {
	lineages []*lineage // the leader first
	fits     int
}

// Fit returns nil if the places are too few or coincide.
func (l *Learner) Fit(d Data) *Process {
	if len(d.Values) < 3 {
		return nil
	}
	if l.lineages == nil {
		l.lineages = []*lineage{{mayBend: true}, {}}
		if hasOrigin(d.Origins) {
			l.lineages = append(l.lineages, &lineage{mayBend: true, isLogarithmic: true})
		}
	}
	l.fits++
	at := 1 + l.fits%(len(l.lineages)-1)
	best, rival := l.advance(l.lineages[0], d, warmSteps), l.advance(l.lineages[at], d, rivalSteps)
	if rival.beats(best) {
		best, l.lineages[0], l.lineages[at] = rival, l.lineages[at], l.lineages[0]
	}
	if best != nil {
		best.crossValidate(d.Values)
	}
	return best
}

// advance trains a lineage on, and now and then afresh too, since the likelihood has several peaks.
func (l *Learner) advance(line *lineage, d Data, steps int) (g *Process) {
	if line.last != nil {
		g = line.train(d, line.last.logTraits, line.last.warp.bend, steps, warmStride)
	}
	if g == nil || l.fits >= line.due {
		line.due = l.fits + len(l.lineages)*(1+len(d.Values)/restartSpacing)
		if fresh := line.train(d, likeliestTraits(len(d.Places[0])), bend{}, coldSteps, coldStride); fresh.beats(g) {
			g = fresh
		}
	}
	line.last = g
	return g
}

// beats takes nil for no process at all.
func (g *Process) beats(other *Process) bool {
	return g != nil && (other == nil || g.cost < other.cost)
}

func hasOrigin(origins []float64) bool {
	return slices.ContainsFunc(origins, func(origin float64) bool { return origin < 0 })
}

// train lowers the cost by resilient propagation, which needs no line search (Blum and
// Riedmiller, 2013): each trait has a stride that grows while its slope keeps its sign.
func (line *lineage) train(d Data, start traits, b bend, steps int, stride float64) (best *Process) {
	const (
		growth, shrinkage, longestStride = 1.3, 0.5, 1.5
		widestTrait                      = 25
		flatSlope                        = 0.02
		bendEvery                        = 5 // steps
	)
	if !line.isLogarithmic {
		d.Origins = nil
	}
	a, count := newAxes(d.Places, d.Origins), len(d.Values)
	if a == nil {
		return nil
	}
	p := newPairs(count)
	t, strides, before := slices.Clone(start), slices.Repeat([]float64{stride}, len(start)), make(traits, len(start))
	if !b.suits(d.Values) {
		b = bend{}
	}
	for step := 0; step <= steps; step++ {
		g := newProcess(t, a, d, b, p)
		if g == nil {
			t.common()[noise] = max(t.common()[noise], -20) + 4 // more noise makes it positive definite
			continue
		}
		if line.mayBend && step%bendEvery == 0 {
			b = g.chooseBend(d)
		}
		if g.beats(best) { // it keeps the matrix, and frees that of the one before
			if best == nil {
				p.matrix = newTriangle(count)
			} else {
				p.matrix = best.factor
			}
			best = g
		}
		if step == steps {
			break
		}
		for i, slope := range g.costSlopes(p) {
			if slope*before[i] < 0 {
				strides[i], before[i] = strides[i]*shrinkage, 0
				continue
			}
			if before[i] != 0 {
				strides[i] = min(longestStride, strides[i]*growth)
			}
			before[i] = slope
			if math.Abs(slope) > flatSlope {
				t[i] = max(-widestTrait, min(widestTrait, t[i]-math.Copysign(strides[i], slope)))
			}
		}
	}
	return best
}

// chooseBend conditions the process on the likeliest scale.
func (g *Process) chooseBend(d Data) bend {
	values := d.Values
	best, lowest := g.warp.bend, g.cost
	cost := func(b bend) float64 {
		g.condition(d, b)
		if g.cost < lowest {
			best, lowest = b, g.cost
		}
		return g.cost
	}
	cost(bend{})
	if len(values) >= len(g.columns)/2+6 { // fewer values suit some bend by chance
		likeliestBend(values, cost)
		for _, b := range tamingBends(values) {
			cost(b)
		}
	}
	g.condition(d, best)
	return best
}
