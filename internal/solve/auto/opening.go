package auto

import (
	"slices"

	"github.com/hullfront/hullfront/internal/solve"
	"github.com/hullfront/hullfront/internal/solve/sample"
)

var firstSample = global("First sample", "Spreading a first sample over the design space.")

// opening chooses designs until there are enough good ones for the steps to work
// on: a first sample of the whole box or, if that is mostly barren, a growth from
// the good designs.
type opening struct {
	*search
	growth growth

	isSampled bool
	unsent    [][]float64    // of the first sample
	kept      []*solve.Point // not absorbed yet
	isTakenIn bool
}

// size is that of the first sample. A linear model needs n + 1 points, and on the smallest budgets
// half of that must do. Beyond it, models choose better than chance, so it grows only by a hundredth of the budget.
func (o *opening) size() int {
	budget := o.e.Budget()
	needed := max(fewestSamples, 2+o.n*max(50, min(100, budget))/100, o.mostLabels)
	return max(min(needed+budget/100, (budget+1)/2), min(budget/100, 1000))
}

// keeps holds back the first points, since together they set the outputs' scales.
func (o *opening) keeps(p *solve.Point) bool {
	o.growth.observe(p)
	if o.isTakenIn {
		return false
	}
	o.kept = append(o.kept, p)
	if len(o.kept) >= o.size() && len(o.e.Pending()) == 0 {
		o.takeIn()
	}
	return true
}

func (o *opening) takeIn() {
	if first := slices.DeleteFunc(slices.Clone(o.kept), func(p *solve.Point) bool { return !usable(p) }); len(first) > 0 {
		o.outputs.measure(first)
	}
	for _, p := range o.kept {
		o.absorb(p)
	}
	o.kept, o.isTakenIn = nil, true
}

// propose returns none if the opening has no more to ask for now.
func (o *opening) propose(room int) []*solve.Proposal {
	if u := o.growth.propose(); u != nil {
		return o.offer(growing, [][]float64{u})
	}
	places := o.sample(room)
	if len(places) == 0 && !o.isTakenIn {
		o.takeIn()
	}
	return o.offer(firstSample, places)
}

// sample returns the next part of the first sample. With a design to grow from it
// goes a batch at a time, so that the rest can be spared if those fail.
func (o *opening) sample(room int) [][]float64 {
	missing := o.size() - len(o.e.Points()) - len(o.e.Pending())
	if !o.isSampled && missing > 0 {
		o.unsent = o.firstPlaces(o.portion(max(missing, room), room))
	}
	o.isSampled = true
	count := len(o.unsent)
	if o.growth.isConfined() && len(o.growth.roots()) > 0 {
		return nil
	}
	if len(o.growth.roots()) > 0 && !o.e.IsBrief() { // a brief search's queue is dropped after a failure
		count = min(count, room)
	}
	places := o.unsent[:count:count]
	o.unsent = o.unsent[count:]
	return places
}

// firstPlaces returns the middle of the box and a Latin hypercube. It replaces those that would cost nothing.
func (s *search) firstPlaces(count int) [][]float64 {
	places := slices.Insert(sample.Latin(s.rng, count-1, s.n), 0, slices.Repeat([]float64{0.5}, s.n))
	for i, u := range places {
		places[i] = s.e.Admissible(u)
		if !s.isNew(places[i]) {
			places[i] = s.anywhereNew()
		}
	}
	return places
}
