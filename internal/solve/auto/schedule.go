package auto

import (
	"cmp"
	"math"
	"slices"

	"github.com/hullfront/hullfront/internal/solve"
)

// step is one way of finding designs.
type step struct {
	activity
	proposer

	hope  float64 // its share while nothing pays off, relative to the others'
	suits suitability
	least float64 // share of the evaluations that it always has
	blind bool    // it needs no usable point

	gain, cost float64 // recent hypervolume gained and evaluations spent
	credit     float64 // evaluations that it is owed
	share      float64
	earned     float64 // gain that is not booked yet
	awaited    int     // its designs that are not booked yet
}

// isSerial reports whether the step must have its last results before it can go on.
func (st *step) isSerial() bool {
	_, isSerial := st.proposer.(*episodes)
	return isSerial
}

// proposer is the working part of a step.
type proposer interface {
	// propose returns places to evaluate, best first, or none if it has no idea.
	// The batch has room for the given number, plus any multiple of its size.
	// Unless learn is nil, it is called with their points once all have results.
	propose(room int) (places [][]float64, learn func([]*solve.Point))
}

// turn is one step's part of a round, until its results are in.
type turn struct {
	step      *step
	proposals []*solve.Proposal
	learn     func([]*solve.Point)
}

// points returns nil while any is pending.
func (t *turn) points() []*solve.Point {
	points := make([]*solve.Point, len(t.proposals))
	for i, proposal := range t.proposals {
		if proposal.Point == nil || proposal.Point.IsPending() {
			return nil
		}
		points[i] = proposal.Point
	}
	return points
}

const (
	// worthwhile is the gain over a whole run below which a step counts as not paying off.
	worthwhile = 0.03
	// eagerness is how much hope outweighs pay-off at the start of a run.
	eagerness = 3
)

// schedule shares the evaluations among the steps by what each has lately gained for its cost.
type schedule struct {
	e     *solve.Evaluator
	steps []*step
	turns []*turn // still open
}

func newSchedule(e *solve.Evaluator, steps []*step) *schedule {
	s := &schedule{e: e, steps: steps}
	s.share()
	for _, st := range steps { // the less a step is hoped for, the later its first turn
		st.credit = -min(0.1/st.share, float64(e.Budget())/2)
	}
	return s
}

// queue returns the steps that can work, the one that is owed most first.
func (s *schedule) queue(informed bool) []*step {
	queue := slices.DeleteFunc(slices.Clone(s.steps), func(st *step) bool {
		return !informed && !st.blind || st.awaited > 0 && st.isSerial()
	})
	slices.SortStableFunc(queue, func(a, b *step) int {
		return cmp.Compare(b.credit-float64(b.awaited), a.credit-float64(a.awaited))
	})
	return queue
}

func (s *schedule) begin(t *turn) {
	s.turns = append(s.turns, t)
	t.step.awaited += len(t.proposals)
}

// named returns the step with a name, or nil.
func (s *schedule) named(name string) *step {
	if i := slices.IndexFunc(s.steps, func(st *step) bool { return st.Step == name }); i >= 0 {
		return s.steps[i]
	}
	return nil
}

// credit notes a gain for the step with the given name, if there is one.
func (s *schedule) credit(name string, gain float64) {
	if st := s.named(name); st != nil {
		st.earned += gain
	}
}

// settle ends the turns whose results are in: it hands each its points, and books their cost and gain.
func (s *schedule) settle() {
	s.turns = slices.DeleteFunc(s.turns, func(t *turn) bool {
		points, st := t.points(), t.step
		if points == nil {
			return false
		}
		if t.learn != nil {
			t.learn(points)
		}
		s.book(st, float64(len(points)), st.earned)
		st.earned, st.awaited = 0, st.awaited-len(points)
		return true
	})
}

// pass charges a step that had no idea, so that it is not asked again at once.
func (s *schedule) pass(st *step) { s.book(st, 1+float64(s.e.Budget())/200, 0) }

// book lets older gains and costs fade, over a tenth of the run so far.
func (s *schedule) book(st *step, cost, gain float64) {
	fade := math.Exp(-cost / max(15, float64(s.e.Spent())/10))
	for _, other := range s.steps {
		other.gain, other.cost = other.gain*fade, other.cost*fade
		other.credit += other.share * cost
	}
	st.gain, st.cost, st.credit = st.gain+gain, st.cost+cost, st.credit-cost
	s.share()
}

func (s *schedule) share() {
	budget, n := float64(s.e.Budget()), float64(s.e.Dim())
	hopes, rates := 1e-300, 0.0
	for _, st := range s.steps {
		factor, _ := st.suits(budget, n)
		hopes += st.hope * factor
		rates += st.rate()
	}
	// Hope has most of the evaluations at first, when a better valley would undo
	// all filling in, and none at the end, when it would come too late.
	left := float64(s.e.Remaining()+1) / budget
	idle := left * max(worthwhile/budget, eagerness*rates)
	total := 0.0
	for _, st := range s.steps {
		factor, most := st.suits(budget, n)
		st.share = max(st.least, min(most, (st.rate()+idle*st.hope*factor/hopes)/(rates+idle)))
		total += st.share
	}
	for _, st := range s.steps {
		st.share /= total
	}
}

func (st *step) rate() float64 { return st.gain / (st.cost + 2) }

// stop releases the steps that are in the middle of a search.
func (s *schedule) stop() {
	for _, st := range s.steps {
		if running, ok := st.proposer.(*episodes); ok {
			running.stop()
		}
	}
}
