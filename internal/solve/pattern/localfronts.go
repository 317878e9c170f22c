package pattern

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/hullfront/hullfront/internal/pareto"
	"github.com/hullfront/hullfront/internal/solve"
)

const (
	// familyGap is the share of the box's diagonal that must lie between two families of designs.
	familyGap = 0.1
	// maxLocalFronts keeps the report readable on problems with thousands of them.
	maxLocalFronts = 20
	// rankingPoints is how many points of the global front the local ones are ranked against.
	rankingPoints = 200
)

// localFronts groups the active feasible entries into families by their places,
// and returns the front of each, best first.
func localFronts(entries []*entry, shares []float64) [][]*solve.Point {
	var active []*solve.Point
	for _, listed := range entries {
		if !listed.retired && listed.point.Feasible {
			active = append(active, listed.point)
		}
	}
	var fronts [][]*solve.Point
	for _, family := range families(active, shares) {
		var front []*solve.Point
		for _, i := range pareto.Nondominated(solve.ObjectivesOf(family)) {
			front = append(front, family[i])
		}
		slices.SortFunc(front, func(a, b *solve.Point) int { return cmp.Compare(a.ID, b.ID) })
		fronts = append(fronts, front)
	}
	return unbeatenFirst(bestFirst(fronts)[:min(len(fronts), maxLocalFronts)])
}

// unbeatenFirst moves a front behind those that dominate more of it than it does
// of them. Distances alone misjudge fronts that cover different stretches.
func unbeatenFirst(fronts [][]*solve.Point) [][]*solve.Point {
	archives := make([]pareto.Archive, len(fronts))
	for i, front := range fronts {
		for _, p := range front {
			archives[i].Add(p.ID, p.F)
		}
	}
	covered := func(by, of int) (share float64) {
		for _, p := range fronts[of] {
			if archives[by].Covers(p.F) {
				share += 1 / float64(len(fronts[of]))
			}
		}
		return share
	}
	losses := map[*solve.Point]int{} // by a front's first point
	for i, front := range fronts {
		for other := range fronts {
			if covered(other, i) > covered(i, other) {
				losses[front[0]]++
			}
		}
	}
	slices.SortStableFunc(fronts, func(a, b []*solve.Point) int { return losses[a[0]] - losses[b[0]] })
	return fronts
}

// families joins points into chains with no link longer than the family gap. To
// avoid comparing every pair, it gathers close points round leaders, and links those.
func families(points []*solve.Point, shares []float64) [][]*solve.Point {
	gap := familyGap * math.Sqrt(float64(len(shares)))
	isNear := func(a, b *solve.Point, distance float64) bool { return isWithin(distance, a.U, b.U, b.U, shares) }
	var bunches [][]*solve.Point // each led by its first point
	for _, p := range points {
		if i := slices.IndexFunc(bunches, func(bunch []*solve.Point) bool { return isNear(p, bunch[0], gap/4) }); i >= 0 {
			bunches[i] = append(bunches[i], p)
		} else {
			bunches = append(bunches, []*solve.Point{p})
		}
	}
	var all [][]*solve.Point
	for len(bunches) > 0 {
		joined := 1 // the bunches before this index are in the family
		for i := 0; i < joined; i++ {
			for j := joined; j < len(bunches); j++ {
				if isNear(bunches[i][0], bunches[j][0], gap) {
					bunches[joined], bunches[j] = bunches[j], bunches[joined]
					joined++
				}
			}
		}
		all, bunches = append(all, slices.Concat(bunches[:joined]...)), bunches[joined:]
	}
	return all
}

// bestFirst puts the fronts that reach the global one before the others, and
// orders each kind by how far its own points lie behind it, so that gaps do not count.
func bestFirst(fronts [][]*solve.Point) [][]*solve.Point {
	global := pareto.Merge(solve.ObjectivesOf(slices.Concat(fronts...)))
	ideal, nadir := pareto.Extent(global)
	var reference [][]float64
	for i := 0; i < len(global); i += 1 + len(global)/rankingPoints {
		reference = append(reference, global[i])
	}
	// With the objectives negated, IGD+ measures from a front to the reference instead.
	mirrored := func(vectors [][]float64) [][]float64 {
		scaled := pareto.Normalise(vectors, ideal, nadir)
		for _, f := range scaled {
			floats.Scale(-1, f)
		}
		return scaled
	}
	reference = mirrored(reference)
	isGlobal := func(p *solve.Point) bool {
		_, found := slices.BinarySearchFunc(global, p.F, slices.Compare)
		return found
	}
	rank := map[*solve.Point][]float64{} // by a front's first point
	for _, front := range fronts {
		kind := 1.0
		if slices.ContainsFunc(front, isGlobal) {
			kind = 0
		}
		rank[front[0]] = []float64{kind, pareto.IGDPlus(reference, mirrored(solve.ObjectivesOf(front)))}
	}
	slices.SortStableFunc(fronts, func(a, b []*solve.Point) int { return slices.Compare(rank[a[0]], rank[b[0]]) })
	return fronts
}
