package pareto

import (
	"math/rand/v2"
	"testing"
)

func TestARankIsOneMoreThanTheHighestThatDominates(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for trial := range 100 {
		vectors := make([][]float64, trial)
		for i := range vectors {
			for range 1 + trial%4 {
				vectors[i] = append(vectors[i], float64(rng.IntN(6))) // with many ties
			}
		}
		ranks := Ranks(vectors)
		for i, f := range vectors {
			want := 0
			for k, other := range vectors {
				if Dominates(other, f) {
					want = max(want, ranks[k]+1)
				}
			}
			if ranks[i] != want {
				t.Fatalf("%v has the rank %d, not %d, among %v", f, ranks[i], want, vectors)
			}
		}
	}
}
