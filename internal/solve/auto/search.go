package auto

import (
	"math"
	"math/rand/v2"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/floats"

	"github.com/hullfront/hullfront/internal/model"
	"github.com/hullfront/hullfront/internal/solve"
)

const (
	// twinDistance is how near two places must be to tell the same story.
	twinDistance = 1e-6
	// costlyTwinDistance is the same for a solver, whose own errors outweigh so small a change.
	costlyTwinDistance = 1e-5
	// idleRounds in a row without a new design show that the steps have run dry.
	idleRounds = 50
	// randomStream sets this method's random numbers apart from others with the same seed.
	randomStream = 0x4175746f
)

// search is the method's Proposer, and what all its steps share.
type search struct {
	*space
	e     *solve.Evaluator
	rng   *rand.Rand // nil until the first Ask
	n, m  int        // variables and objectives
	batch int        // designs evaluated at once

	opening  *opening
	schedule *schedule     // nil until the opening has ended
	past     *recollection // nil unless the search is brief
	note     string        // on the latest activity
	idle     int           // rounds since the last new design

	outputs  *outputs
	front    *front
	formulas *formulas
	anatomy  *anatomy
	samples  []*solve.Point // usable points, without the twins that probe slopes
	failures []*solve.Point
	record   record
	caution  []float64 // factors on the models' doubts, learnt from their errors
}

func newSearch(e *solve.Evaluator, batch int) *search {
	s := &search{space: newSpace(e), e: e, n: e.Dim(), m: e.Objectives(), batch: batch}
	s.opening = &opening{search: s, growth: growth{search: s, stride: firstStride}}
	s.outputs = newOutputs(e)
	s.front = &front{outputs: s.outputs}
	s.formulas = newFormulas(s.space, s.outputs)
	s.anatomy = newAnatomy(s)
	s.record = newRecord(s.outputs.count)
	s.caution = slices.Repeat([]float64{1}, s.outputs.count+extraSlots)
	if e.IsBrief() {
		s.past = newRecollection(s)
	}
	return s
}

// Tell credits the point's gain to the step that found it.
func (s *search) Tell(p *solve.Point) {
	s.idle = 0
	if s.opening.keeps(p) {
		return
	}
	gain := s.absorb(p)
	if s.past != nil {
		s.past.recall(p, gain)
	} else if s.schedule != nil {
		s.schedule.credit(p.Step, gain)
	}
}

// Ask lets the opening propose designs, or else the step whose turn it is.
func (s *search) Ask(room int) ([]*solve.Proposal, error) {
	if s.rng == nil { // a stream for each number of known points, or a search that takes over would draw the same again
		stream := randomStream + uint64(len(s.e.Points()))
		if s.past != nil {
			stream += uint64(len(s.e.Pending())) << 32
			s.past.recallPending()
		}
		s.rng = rand.New(rand.NewPCG(s.e.Seed(), stream))
	}
	if proposals := s.opening.propose(room); len(proposals) > 0 {
		return proposals, s.e.Err()
	}
	if s.schedule == nil {
		s.schedule = newSchedule(s.e, s.steps())
	}
	s.schedule.settle()
	s.idle++
	if s.idle > idleRounds {
		s.idle = 0
		return s.lookAnywhere()
	}
	s.refresh()
	if s.past != nil && len(s.past.corrector.misses) > 0 {
		return s.past.correct(), s.e.Err()
	}
	return s.takeTurn(room), s.e.Err()
}

// takeTurn goes down the schedule's queue until a step has something to propose.
func (s *search) takeTurn(room int) []*solve.Proposal {
	for _, st := range s.schedule.queue(s.front.exists()) {
		places, learn := st.propose(room)
		if len(places) == 0 {
			s.schedule.pass(st)
			continue
		}
		if st.isSerial() {
			places = s.withoutTwins(places)
		}
		proposals := s.offer(st.activity, places)
		s.schedule.begin(&turn{st, proposals, learn})
		return proposals
	}
	return nil
}

// activity is a kind of work, as the history and the live page name it.
type activity struct {
	solve.Label
	note string
}

func (s *search) offer(a activity, places [][]float64) []*solve.Proposal {
	proposals := make([]*solve.Proposal, len(places))
	for i, u := range places {
		proposals[i], s.note = &solve.Proposal{Label: a.Label, U: u}, a.note
	}
	return proposals
}

// Close ends the steps that are in the middle of a search.
func (s *search) Close() {
	if s.schedule != nil {
		s.schedule.stop()
	}
	if s.past != nil {
		s.past.remember()
	}
}

// isNew reports whether u is worth an evaluation, and asking for it would cost one.
func (s *search) isNew(u []float64) bool {
	if s.e.IsCostly() && s.e.Near(u, costlyTwinDistance) != nil {
		return false
	}
	return !s.e.Seen(u) && s.e.Admits(u)
}

// withoutTwins replaces each place by its twin, if it has one and the problem is costly.
func (s *search) withoutTwins(places [][]float64) [][]float64 {
	if !s.e.IsCostly() {
		return places
	}
	var kept [][]float64
	for _, u := range places {
		isTwin := func(v []float64) bool { return floats.Distance(u, v, math.Inf(1)) <= costlyTwinDistance }
		if twin := s.e.Near(u, costlyTwinDistance); twin != nil {
			u = twin.U
		} else if i := slices.IndexFunc(kept, isTwin); i >= 0 {
			u = kept[i]
		}
		kept = append(kept, u)
	}
	return kept
}

// absorb takes in a new point and returns what it gained.
func (s *search) absorb(p *solve.Point) float64 {
	if !usable(p) {
		s.failures = append(s.failures, p)
		return 0
	}
	if last := len(s.samples) - 1; last >= 0 && s.samples[last].Feasible == p.Feasible &&
		model.SquaredDistance(p.U, s.samples[last].U) < twinDistance*twinDistance {
		return 0
	}
	s.samples = append(s.samples, p)
	if len(s.samples) == 1 {
		s.outputs.measure(s.samples)
	}
	s.outputs.lowerFloors(p)
	s.formulas.check(p)
	for _, x := range s.anatomy.estimates {
		if x != nil {
			x.observe(p)
		}
	}
	if !isInBox(p.U) { // reused from a run with other bounds
		return 0
	}
	return s.front.add(p)
}

func isInBox(u []float64) bool { return slices.Min(u) >= 0 && slices.Max(u) <= 1 }

func usable(p *solve.Point) bool {
	return p != nil && !p.Failed() && !slices.ContainsFunc(p.F, isSentinel)
}

// isSentinel tells the huge round numbers, such as 1e20 or 9.999e99, by which many
// solvers report a failure. A true value of that size has more digits.
func isSentinel(v float64) bool {
	if v < 1e20 {
		return false
	}
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(v, 'e', 4, 64), 64) // an overflow gives +Inf
	return v == rounded || v > 1e300 || float32(v) == math.MaxFloat32
}

// refresh brings up to date what is too dear to follow point by point.
func (s *search) refresh() {
	if !s.front.exists() {
		return
	}
	s.outputs.measure(s.samples)
	s.front.refresh()
	s.formulas.discover(s.samples, s.e.Err)
}
