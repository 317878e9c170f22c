package auto

import (
	"slices"

	"github.com/hullfront/hullfront/internal/solve"
)

// A brief search asks once and is gone (see solve.Next). What a lasting one learns by watching
// its own designs come back, it works out from the steps that the points are labelled with.

// briefSchedule leaves out the steps that must see their own results to get anywhere.
func (s *search) briefSchedule() *schedule {
	return newSchedule(s.e, slices.DeleteFunc(s.steps(), (*step).isSerial))
}

// recall books a point as if its step had just proposed it.
func (s *search) recall(p *solve.Point, gain float64) {
	if s.front.exists() {
		s.front.refresh()
	}
	st := s.schedule.named(p.Step)
	if st == nil {
		return
	}
	s.schedule.book(st, 1, gain)
	if m, ok := st.proposer.(*modelStep); ok {
		m.recallMiss(p)
	}
}

// recallMiss keeps the step's latest point for correction, while such points close in on the equalities.
func (m *modelStep) recallMiss(p *solve.Point) {
	before := m.misses
	m.misses = nil
	m.noteMisses([]*solve.Point{p}, before)
}

// fitAround makes the models that a correction needs, or else gives up the misses.
func (m *modelStep) fitAround(miss *solve.Point) {
	m.choosePatch(miss)
	if m.models = m.fitter.fit(m.fitted, nil, m.isThorough()); m.models == nil {
		m.misses = nil
	}
}

// recallPending charges each step for its designs that are out. One that has any may be correcting its miss already.
func (s *search) recallPending() {
	for _, p := range s.e.Pending() {
		st := s.schedule.named(p.Step)
		if st == nil {
			continue
		}
		st.awaited++
		if m, ok := st.proposer.(*modelStep); ok {
			m.misses = nil
		}
	}
}
