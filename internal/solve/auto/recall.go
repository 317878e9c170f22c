package auto

import (
	"slices"

	"github.com/hullfront/hullfront/internal/solve"
)

// correcting has a name of its own only in a brief search, which could not otherwise tell a miss that has had its correction.
var correcting = local("Correct", "Correcting designs that would add to the front, but for an equality.")

// mostMisses bounds those that are kept, since one whose correction is no new design never leaves.
const mostMisses = 8

// recollection serves a brief search, which asks once and is gone (see solve.Next). What a lasting one
// learns by watching its own designs come back, it works out from the points and the names of their steps.
type recollection struct {
	*search
	corrector *modelStep // its misses have had no correction yet
}

// newRecollection leaves out the steps that must see their own results to get anywhere.
func newRecollection(s *search) *recollection {
	s.schedule = newSchedule(s.e, slices.DeleteFunc(s.steps(), (*step).isSerial))
	r := &recollection{search: s, corrector: s.newModelStep(onePatch)}
	r.restore()
	return r
}

// recall books a point as if its step had just proposed it.
func (r *recollection) recall(p *solve.Point, gain float64) {
	if r.front.exists() {
		r.front.refresh()
	}
	r.opening.growth.isResting = p.Step != growing.Step
	if p.Step == correcting.Step {
		r.corrector.noteMisses([]*solve.Point{p}, r.takeMiss(p))
		r.schedule.book(r.schedule.steps[0], 1, gain)
	} else if st := r.schedule.named(p.Step); st != nil {
		r.schedule.book(st, 1, gain)
		if _, isModelled := st.proposer.(*modelStep); isModelled {
			r.corrector.noteMisses([]*solve.Point{p}, nil)
		}
	}
	r.corrector.misses = latest(r.corrector.misses, mostMisses)
}

// takeMiss removes and returns the miss that a correction was made for: the nearest, if there is any.
func (r *recollection) takeMiss(correction *solve.Point) []*solve.Point {
	nearest := leastBy(r.corrector.misses, 1, func(miss *solve.Point) float64 { return r.squaredDistance(miss.U, correction.U) })
	r.corrector.misses = slices.DeleteFunc(r.corrector.misses, func(miss *solve.Point) bool { return slices.Contains(nearest, miss) })
	return nearest
}

// recallPending charges each step for its designs that are out.
func (r *recollection) recallPending() {
	for _, p := range r.e.Pending() {
		switch st := r.schedule.named(p.Step); {
		case st != nil:
			st.awaited++
		case p.Step == correcting.Step:
			r.takeMiss(p)
		case p.Step == growing.Step:
			r.opening.growth.isResting = false
		}
	}
}

// correct proposes a correction for each miss, from models of its neighbourhood.
func (r *recollection) correct() []*solve.Proposal {
	m := r.corrector
	var places [][]float64
	for _, miss := range slices.Clone(m.misses) {
		m.choosePatch(miss)
		m.models, m.misses = m.fitter.fit(m.fitted, nil, m.isThorough()), []*solve.Point{miss}
		if m.models != nil {
			places = append(places, m.corrections()...)
		}
	}
	m.misses = nil
	return r.offer(correcting, places)
}
