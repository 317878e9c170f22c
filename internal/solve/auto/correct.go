package auto

import (
	"github.com/hullfront/hullfront/internal/solve"
)

// nearMiss is the violation, in spreads, below which a design is corrected and not chosen afresh.
const nearMiss = 0.02

// noteMisses keeps the points that would add to the front but for an equality.
// The first points are corrections of the misses before, and stay only while they close in.
func (m *modelStep) noteMisses(points, before []*solve.Point) {
	if !m.outputs.hasEquality() {
		return
	}
	for i, p := range points {
		bar := nearMiss
		if i < len(before) {
			bar = m.outputs.violationAt(before[i]) / 3
		}
		if usable(p) && !p.Feasible && m.outputs.violationAt(p) < bar && volumeGain(squash(m.front.normalise(p.F)), m.front.squashed) > 0 {
			m.misses = append(m.misses, p)
		}
	}
}

// corrections returns a Newton step from each miss, with the models' slopes and
// the true residuals. It meets tolerances far below the models' own errors.
func (m *modelStep) corrections() (places [][]float64) {
	for _, p := range m.misses {
		predicted, shifts := m.models.predict(p.U), make([]float64, len(m.models.kept))
		for i, l := range m.models.kept {
			if l.output >= m.outputs.count {
				break
			}
			shifts[i] = l.sign * (output(p, l.output) - predicted[l.output])
			if !l.equality {
				shifts[i] += m.outputs.violationAt(p) * m.outputs.spread[l.output] / 20 // a margin that shrinks with the step
			}
		}
		places = append(places, m.models.minimise(p.U, m.front.through(p.F), m.wholeBox().holding(p.U, m.isDiscrete), shifts, 0))
	}
	return places
}
