package genetic

import (
	"cmp"
	"math"
	"slices"

	"github.com/hullfront/hullfront/internal/pareto"
	"github.com/hullfront/hullfront/internal/solve"
)

type individual struct {
	point     *solve.Point
	violation float64 // 0 if feasible, +Inf after a failure
	rank      int     // 0 is the best front
	crowding  float64 // the room around it in its front
}

func newIndividual(p *solve.Point, constraints []solve.Constraint) individual {
	member := individual{point: p}
	switch {
	case p.Failed():
		member.violation = math.Inf(1)
	case !p.Feasible:
		for i, c := range constraints {
			member.violation += max(0, c.Excess(p.G[i]))
		}
	}
	return member
}

// beats is constrained domination: by Pareto dominance between feasible designs, else by violation.
func (a individual) beats(b individual) bool {
	if a.violation > 0 || b.violation > 0 {
		return a.violation < b.violation
	}
	return pareto.Dominates(a.point.F, b.point.F)
}

// survivors ranks the candidates and returns the fittest, best first.
func survivors(candidates []individual, size int) []individual {
	var kept []individual
	for rank, front := range sortIntoFronts(candidates) {
		if len(kept) >= size {
			break
		}
		for i := range front {
			front[i].rank, front[i].crowding = rank, 0
		}
		if front[0].violation == 0 {
			measureCrowding(front)
		}
		slices.SortStableFunc(front, func(a, b individual) int { return cmp.Compare(b.crowding, a.crowding) })
		kept = append(kept, front...)
	}
	return kept[:min(size, len(kept))]
}

// sortIntoFronts is nondominated sorting: each front is beaten only by those before it.
func sortIntoFronts(candidates []individual) [][]individual {
	// In this order nothing is beaten by what follows it.
	sorted := slices.Clone(candidates)
	slices.SortStableFunc(sorted, func(a, b individual) int {
		if a.violation != b.violation {
			return cmp.Compare(a.violation, b.violation)
		}
		return slices.Compare(a.point.F, b.point.F)
	})
	return pareto.Fronts(sorted, individual.beats)
}

// measureCrowding adds up, over the objectives, the gap between each design's
// neighbours. It reorders the front, so each objective's order breaks the next one's ties. The line
// search's crowding breaks them by age instead, and stored runs of either replay only with their own rule.
func measureCrowding(front []individual) {
	last := len(front) - 1
	for j := range front[0].point.F {
		slices.SortStableFunc(front, func(a, b individual) int { return cmp.Compare(a.point.F[j], b.point.F[j]) })
		span := front[last].point.F[j] - front[0].point.F[j]
		if span == 0 {
			continue
		}
		front[0].crowding, front[last].crowding = math.Inf(1), math.Inf(1)
		for i := 1; i < last; i++ {
			front[i].crowding += (front[i+1].point.F[j] - front[i-1].point.F[j]) / span
		}
	}
}
