package auto

import (
	"math"
	"slices"

	"github.com/hullfront/hullfront/internal/model"
	"github.com/hullfront/hullfront/internal/pareto"
	"github.com/hullfront/hullfront/internal/solve"
)

const (
	maxMembers = 1200 // a larger front is thinned
	maxLeaders = 60
	minParents = 30 // runners-up make up this number
)

// front is the working copy of the front, with the scale on which gains are measured.
type front struct {
	outputs *outputs
	scale
	members  []*solve.Point
	squashed [][]float64 // the members' objectives

	leaders []*solve.Point // members spread evenly; without any, the least infeasible point
	leading [][]float64    // the leaders' normalised objectives
	runners []*solve.Point // the best of the other points, while members are few

	nearest *solve.Point // the least infeasible point, until one is feasible
	entries int          // points that have entered
	changes float64      // since the last refresh; 1 calls for another
}

// exists reports whether any point has been offered, feasible or not.
func (f *front) exists() bool { return f.nearest != nil }

// add offers a point that did not fail. It returns the hypervolume gained or,
// before any point is feasible, a tenth of the share by which the violation fell.
func (f *front) add(p *solve.Point) (gain float64) {
	switch {
	case len(f.members) == 0:
		return f.approach(p)
	case !p.Feasible || slices.ContainsFunc(f.members, func(q *solve.Point) bool { return pareto.Covers(q.F, p.F) }):
		f.runners = append(f.runners, p)
		return 0
	}
	if z := f.normalise(p.F); slices.Min(z) < -beyondIdeal && slices.Max(z) > 1 { // it extends the front
		f.setScale(newScale(append(solve.ObjectivesOf(f.leaders), p.F), f.outputs.spread))
		f.changes++
	}
	z := squash(f.normalise(p.F))
	gain = volumeGain(z, f.squashed)
	kept := 0
	for i, q := range f.members {
		if pareto.Covers(p.F, q.F) {
			f.runners = append(f.runners, q)
			continue
		}
		f.members[kept], f.squashed[kept] = q, f.squashed[i]
		kept++
	}
	f.members, f.squashed = append(f.members[:kept], p), append(f.squashed[:kept], z)
	f.entries++
	f.changes += 100*gain + 10/float64(len(f.members))
	if len(f.members) > 2*maxMembers {
		f.refresh()
	}
	return min(gain, 1)
}

func (f *front) approach(p *solve.Point) (gain float64) {
	if f.nearest != nil {
		if gain = 1 - f.outputs.violationAt(p)/f.outputs.violationAt(f.nearest); gain <= 0 {
			f.runners = append(f.runners, p)
			return 0
		}
		f.runners = append(f.runners, f.nearest)
	}
	f.nearest = p
	if p.Feasible {
		f.members = append(f.members, p)
	}
	f.rescale()
	return gain / 10
}

// refresh renews the scale, the leaders and the runners-up, if enough has changed.
func (f *front) refresh() {
	if f.changes >= 1 || len(f.members) < minParents {
		f.rescale()
	}
	room := minParents - len(f.members)
	if room <= 0 {
		f.runners = f.runners[:0]
	} else if len(f.runners) > room {
		f.runners = leastBy(f.runners, room, f.remoteness)
	}
}

// rescale renews the scale and the leaders, and thins a large front.
func (f *front) rescale() {
	f.changes = 0
	best := f.members
	if len(best) == 0 {
		best = []*solve.Point{f.nearest}
	}
	f.setScale(newScale(solve.ObjectivesOf(best), f.outputs.spread))
	if len(f.members) > maxMembers {
		keep := spreadOut(f.squashed, nil, maxMembers*2/3, f.extremes(f.members))
		f.members, f.squashed = pick(f.members, keep), pick(f.squashed, keep)
	}
	if f.leaders = best; len(f.members) > 0 {
		f.leaders = pick(f.members, spreadOut(f.squashed, nil, maxLeaders, f.extremes(f.members)))
	}
	f.leading = f.normaliseAll(f.leaders)
}

func (f *front) setScale(s scale) {
	f.scale, f.squashed = s, s.normaliseAll(f.members)
	for i, z := range f.squashed {
		f.squashed[i] = squash(z)
	}
}

// extremes returns the index of the best point in each objective.
func (f *front) extremes(points []*solve.Point) []int {
	indices := make([]int, f.outputs.objectives)
	for j := range indices {
		least := math.Inf(1)
		aim := f.towardsEnd(j)
		for i, p := range points {
			if v := aim.value(p.F); v < least {
				indices[j], least = i, v
			}
		}
	}
	return indices
}

// remoteness tells how far a point is from being of use: 0 on the front.
func (f *front) remoteness(p *solve.Point) float64 {
	violation := f.outputs.violationAt(p)
	if len(f.members) == 0 {
		return violation
	}
	behind := lag(f.normalise(p.F), f.leading)
	return behind + violation*(3+behind)
}

// neighbour returns the nearest member that beats the i-th in objective j, or the i-th itself.
func (f *front) neighbour(i, j int) int {
	z, nearest, least := f.squashed[i], i, math.Inf(1)
	for k, other := range f.squashed {
		if other[j] < z[j] {
			if d := model.SquaredDistance(z, other); d < least {
				nearest, least = k, d
			}
		}
	}
	return nearest
}
