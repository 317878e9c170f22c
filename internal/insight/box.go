package insight

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/hullfront/hullfront/internal/model"
	"github.com/hullfront/hullfront/internal/solve"
	"github.com/hullfront/hullfront/internal/solve/sample"
)

// widestGap is the farthest that a variable's value may lie from every design's, as a share of its range.
const widestGap = 0.3

// predictor is a model of one output.
type predictor interface{ Value(place []float64) float64 }

// box is an even sample of the whole design space, and a model's view of it.
type box struct {
	*Study
	data        model.Data
	low, high   float64     // predictions are held within these, since a model may have a pole or a steep flank somewhere
	base, other [][]float64 // two independent samples of places
	isThin      bool        // see hasWideGaps

	predictor predictor
	values    []float64 // at base
	variance  float64
}

func (s *Study) newBox(data model.Data) *box {
	low, high := slices.Min(data.Values), slices.Max(data.Values)
	b := &box{Study: s, data: data, low: low - (high - low), high: high + (high - low)}
	n := len(s.varied)
	sequence := sample.NewSobol(2 * n)
	for index := range max(leastPairs, sobolWork/(n+1)) {
		u, base, other := sequence.At(index+1), make([]float64, s.columns()), make([]float64, s.columns())
		for i := range n {
			s.put(base, i, s.variable(i).At(u[i]))
			s.put(other, i, s.variable(i).At(u[n+i]))
		}
		b.base, b.other = append(b.base, base), append(b.other, other)
	}
	b.isThin = b.hasWideGaps()
	return b
}

// view settles on a model.
func (b *box) view(p predictor) {
	b.predictor = p
	for _, place := range b.base {
		b.values = append(b.values, b.predict(place))
	}
	b.variance = stat.Variance(b.values, nil)
}

func (b *box) predict(place []float64) float64 { return b.held(b.predictor.Value(place)) }

func (b *box) held(value float64) float64 { return min(b.high, max(b.low, value)) }

// shareOf turns a mean square error into the share of the output's variance over the box that is unknown.
func (b *box) shareOf(unknown float64) float64 {
	if !(b.variance > 0) || solve.NotFinite(unknown) {
		return 1
	}
	return unknown / (unknown + b.variance)
}

// territories gives each design the share of the box that is closer to it than to any other.
// It also returns the mean square distance from a place in the box to its closest design.
func (b *box) territories(designs [][]float64) (shares []float64, gap float64) {
	shares = make([]float64, len(designs))
	for _, place := range b.base {
		nearest, least := 0, math.Inf(1)
		for i, design := range designs {
			if distance := model.SquaredDistance(place, design); distance < least {
				nearest, least = i, distance
			}
		}
		shares[nearest] += 1 / float64(len(b.base))
		gap += least / float64(len(b.base))
	}
	return shares, gap
}

// hasWideGaps reports whether the designs leave wider gaps than the fewest needed would if evenly spread,
// as do those of a search along lines through one point. Their errors tell nothing of the rest of the box.
func (b *box) hasWideGaps() bool {
	_, gap := b.territories(b.data.Places)
	_, even := b.territories(b.other[:min(len(b.other), b.needed())])
	return gap > even
}

// neglected names the variables with values far from those of all designs. No model can vouch for what happens there.
func (b *box) neglected() (names []string) {
	for k, v := range b.model.Variables {
		i := slices.Index(b.varied, k)
		if i < 0 {
			if !v.IsFixed() { // all designs have the same value
				names = append(names, v.Name)
			}
			continue
		}
		from, to := b.column[i], b.column[i+1]
		isAlone := func(place []float64) bool {
			return !slices.ContainsFunc(b.places, func(design []float64) bool {
				return model.SquaredDistance(place[from:to], design[from:to]) <= widestGap*widestGap
			})
		}
		if slices.ContainsFunc(b.base[:leastPairs], isAlone) {
			names = append(names, v.Name)
		}
	}
	return names
}
