package decide

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// MaxRepresentatives is the most designs that Representatives returns.
const MaxRepresentatives = 20

const clusterRounds = 30

// Representatives divides the front into count groups by k-means, and returns the
// design nearest the middle of each, from the best in the first objective to the worst.
func (s *Set) Representatives(count int) (Choice, error) {
	if count < 1 || count > MaxRepresentatives {
		return Choice{}, fmt.Errorf("ask for 1 to %d representative designs, not %d", MaxRepresentatives, count)
	}
	if len(s.front) == 1 {
		return s.unrivalled(), nil
	}
	centres := s.spreadCentres(count)
	groups := make([]int, len(s.front))
	s.assign(centres, groups)
	sizes := s.recentre(centres, groups)
	for round := 0; round < clusterRounds && s.assign(centres, groups); round++ {
		sizes = s.recentre(centres, groups)
	}
	var chosen []int
	for g, centre := range centres {
		if sizes[g] > 0 {
			chosen = append(chosen, s.least(func(k int) float64 {
				if groups[k] != g {
					return math.Inf(1)
				}
				return squaredDistance(s.scaled[k], centre)
			}))
		}
	}
	slices.SortFunc(chosen, func(a, b int) int { return cmp.Or(slices.Compare(s.scaled[a], s.scaled[b]), a-b) })
	return s.choose(s.explainGroups(chosen), chosen...), nil
}

func (s *Set) explainGroups(chosen []int) string {
	switch len(chosen) {
	case len(s.front):
		return "These are all the different trade-offs that there are, so each stands for itself."
	case 1:
		return fmt.Sprintf("This design is nearest the middle of the front: it has %s.", s.describe(chosen[0]))
	}
	j := max(0, slices.IndexFunc(s.span, func(span float64) bool { return span > 0 }))
	first, last := s.vectors[s.front[chosen[0]]], s.vectors[s.front[chosen[len(chosen)-1]]]
	return fmt.Sprintf("The front falls into %d groups of similar performance, and these are the most typical of each, with %s from %s to %s.",
		len(chosen), s.objectives[j].Name, s.value(j, first[j]), s.value(j, last[j]))
}

// spreadCentres starts from the design farthest from the best values, and keeps adding the one farthest from those taken.
func (s *Set) spreadCentres(count int) (centres [][]float64) {
	gaps := slices.Repeat([]float64{math.Inf(1)}, len(s.front))
	next := s.least(func(k int) float64 { return -floats.Norm(s.scaled[k], 2) })
	for len(centres) < count && gaps[next] > 0 {
		centres = append(centres, slices.Clone(s.scaled[next]))
		for k, u := range s.scaled {
			gaps[k] = min(gaps[k], math.Sqrt(squaredDistance(u, s.scaled[next])))
		}
		next = s.least(func(k int) float64 { return -gaps[k] })
	}
	return centres
}

// assign puts each design in the group of its nearest centre, and reports whether any moved.
func (s *Set) assign(centres [][]float64, groups []int) (moved bool) {
	for k, u := range s.scaled {
		nearest, least := 0, math.Inf(1)
		for g, centre := range centres {
			if d := squaredDistance(u, centre); d < least*(1-tie) {
				nearest, least = g, d
			}
		}
		moved = moved || groups[k] != nearest
		groups[k] = nearest
	}
	return moved
}

// recentre moves each centre to the mean of its group, and returns the groups' sizes.
func (s *Set) recentre(centres [][]float64, groups []int) []int {
	sizes := make([]int, len(centres))
	for k, g := range groups {
		sizes[g]++
		for j, v := range s.scaled[k] {
			centres[g][j] += (v - centres[g][j]) / float64(sizes[g])
		}
	}
	return sizes
}
