package pareto

import (
	"slices"
	"sort"
)

// Fronts is nondominated sorting: each front is beaten only by those before it, and keeps the members' order.
// No member may be beaten by a later one, as in lexicographic order, and beats must be transitive.
// Then a member's front is found by bisection (Zhang, Tian, Cheng and Jin, 2015).
func Fronts[T any](members []T, beats func(a, b T) bool) (fronts [][]T) {
	for _, member := range members {
		rank := sort.Search(len(fronts), func(rank int) bool {
			for _, other := range slices.Backward(fronts[rank]) { // the latest is the most alike
				if beats(other, member) {
					return false
				}
			}
			return true
		})
		if rank == len(fronts) {
			fronts = append(fronts, nil)
		}
		fronts[rank] = append(fronts[rank], member)
	}
	return fronts
}

// Ranks gives each vector the length of the longest chain that dominates it.
func Ranks(vectors [][]float64) []int {
	indices, ranks := make([]int, len(vectors)), make([]int, len(vectors))
	for i := range indices {
		indices[i] = i
	}
	slices.SortFunc(indices, func(a, b int) int { return slices.Compare(vectors[a], vectors[b]) })
	for rank, front := range Fronts(indices, func(a, b int) bool { return Dominates(vectors[a], vectors[b]) }) {
		for _, i := range front {
			ranks[i] = rank
		}
	}
	return ranks
}
