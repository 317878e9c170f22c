package auto

import (
	"math"
	"slices"

	"github.com/hullfront/hullfront/internal/order"
	"github.com/hullfront/hullfront/internal/solve"
)

// outputs describes the objectives and constraints as one list, objectives first.
type outputs struct {
	objectives, count int
	limits            []limit
	spread            []float64 // the typical variation of each
	floors            []float64 // 0 for an objective that has never been negative, and else −Inf
	measured          int       // points that the spreads come from
}

// limit is one inequality, sign·output ≤ tolerance. An equality makes two.
type limit struct {
	output          int
	sign, tolerance float64
	slack           float64 // the part of the tolerance that searches use; the rest is for errors
	equality        bool
}

func (l limit) excess(values []float64) float64 { return l.sign*values[l.output] - l.slack }

func newOutputs(e *solve.Evaluator) *outputs {
	o := &outputs{objectives: e.Objectives(), count: e.Objectives() + len(e.Constraints())}
	for i, c := range e.Constraints() {
		l := limit{output: o.objectives + i, sign: 1, tolerance: c.Tolerance}
		if c.Equality {
			l.slack, l.equality = c.Tolerance/2, true
			o.limits = append(o.limits, l)
			l.sign = -1
		}
		o.limits = append(o.limits, l)
	}
	o.spread, o.floors = make([]float64, o.count), make([]float64, o.objectives)
	return o
}

func (o *outputs) hasEquality() bool {
	return slices.ContainsFunc(o.limits, func(l limit) bool { return l.equality })
}

// measure takes the spreads from the first points, which cover the whole box.
func (o *outputs) measure(samples []*solve.Point) {
	if o.measured >= min(len(samples), 30) {
		return
	}
	o.measured = len(samples)
	for j := range o.spread {
		o.spread[j] = solve.Spread(column(samples, j))
	}
}

func (o *outputs) lowerFloors(p *solve.Point) {
	for j, f := range p.F {
		if f < 0 {
			o.floors[j] = math.Inf(-1)
		}
	}
}

// wildness is how far a wild value lies outside the middle three fifths of the values, in their widths.
const wildness = 20.0

// wildAmong returns a test for having an output that is wild among those of some points.
func (o *outputs) wildAmong(points []*solve.Point) func(p *solve.Point) bool {
	middles, reaches := make([]float64, o.count), make([]float64, o.count)
	for j := range middles {
		low, high := order.Of(column(points, j)).Trimmed(5)
		middles[j], reaches[j] = (low+high)/2, (0.5+wildness)*(high-low)
	}
	return func(p *solve.Point) bool {
		for j, reach := range reaches {
			if reach > 0 && math.Abs(output(p, j)-middles[j]) > reach {
				return true
			}
		}
		return false
	}
}

// correctable is the predicted miss of an equality, in spreads, that is left to corrections.
const correctable = 1e-6

// violation sums what predicted values exceed their limits by, in spreads.
func (o *outputs) violation(values []float64) float64 {
	sum := 0.0
	for _, l := range o.limits {
		excess := (l.sign*values[l.output] - l.tolerance) / o.spread[l.output]
		if excess > 0 && (!l.equality || excess > correctable) {
			sum += excess
		}
	}
	return sum
}

// violationAt is 0 for a feasible point. The point must not have failed.
func (o *outputs) violationAt(p *solve.Point) float64 {
	if p.Feasible {
		return 0
	}
	sum := 1e-300
	for _, l := range o.limits {
		sum += max(0, l.sign*output(p, l.output)-l.tolerance) / o.spread[l.output]
	}
	return sum
}

func output(p *solve.Point, j int) float64 {
	if j < len(p.F) {
		return p.F[j]
	}
	return p.G[j-len(p.F)]
}

func column(points []*solve.Point, j int) []float64 {
	values := make([]float64, len(points))
	for i, p := range points {
		values[i] = output(p, j)
	}
	return values
}

func placesOf(points []*solve.Point) [][]float64 {
	places := make([][]float64, len(points))
	for i, p := range points {
		places[i] = p.U
	}
	return places
}
