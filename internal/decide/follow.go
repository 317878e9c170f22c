package decide

import (
	"math"
	"slices"
)

// A fit can average over a kink that lies near the design. So on a curve, a rate is also held
// against each design in turn, whose cost may stray from it by a share, a floor and the front's own roughness.
const (
	strayShare  = 0.15
	leastStray  = 0.0003
	roughnesses = 3.0

	leastFollowed = 5 * leastStray // a nearer design would follow any rate

	roughnessSample   = 15
	roughnessQuantile = 0.7 // high enough to count stairs as rough, and low enough to pass over one kink
)

// followed returns the gain in objective j up to which offsets, nearest first, follow a rate of the payer. It may be 0.
func followed(offsets [][]float64, j, payer int, rate float64) (gain float64) {
	slack := leastStray + roughnesses*roughness(offsets[:min(len(offsets), roughnessSample)], j, payer)
	for _, offset := range offsets {
		cost := -offset[j] * rate
		if math.Abs(offset[payer]-cost) > strayShare*math.Abs(cost)+slack {
			break
		}
		if math.Hypot(offset[j], cost) > leastFollowed {
			gain = -offset[j]
		}
	}
	return gain
}

// roughness is how far designs usually lie, in the payer, from the line between their neighbours.
func roughness(offsets [][]float64, j, payer int) float64 {
	var strays []float64
	for k := 2; k < len(offsets); k++ {
		if a, b, c := offsets[k-2], offsets[k-1], offsets[k]; c[j] != a[j] {
			strays = append(strays, math.Abs(b[payer]-a[payer]-(c[payer]-a[payer])*(b[j]-a[j])/(c[j]-a[j])))
		}
	}
	if len(strays) == 0 {
		return 0
	}
	slices.Sort(strays)
	return strays[int(roughnessQuantile*float64(len(strays)))]
}
