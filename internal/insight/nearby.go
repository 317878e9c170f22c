package insight

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"sync"

	"github.com/hullfront/hullfront/internal/model"
	"github.com/hullfront/hullfront/internal/solve"
)

const (
	// A neighbourhood's models see the closest designs, and then others from all over the box.
	closest, neighbours = 50, 120
	// mostConstraints bounds the time of fitting. Those closest to their limits are predicted.
	mostConstraints = 12
	// bandDeviations makes a band of 95%.
	bandDeviations = 1.96
)

// Neighbourhood predicts the designs around one that was evaluated.
type Neighbourhood struct {
	Designs int // that the models were fitted to

	study  *Study
	centre []float64

	mu      sync.Mutex // the models are not safe for concurrent use
	outputs []nearbyOutput
}

// nearbyOutput has two models. A process alone is too sure of itself beside the thin sheet of designs that a
// search leaves, and may take a limit that none of them broke for one that cannot be broken.
type nearbyOutput struct {
	Output
	start      float64
	isConstant bool
	process    *model.Process // nil if it is constant, or could not be fitted
	rival      *model.RBF
}

// band is the process's, widened on both sides by as much as the rival disagrees.
func (o nearbyOutput) band(place []float64) []float64 {
	if o.isConstant {
		return []float64{o.start, o.start, o.start}
	}
	if o.process == nil || o.rival == nil {
		return nil
	}
	belief := o.process.Belief(place)
	median := belief.Quantile(0)
	dissent := math.Abs(o.rival.Output(0).Value(place) - median)
	band := []float64{belief.Quantile(-bandDeviations) - dissent, median, belief.Quantile(bandDeviations) + dissent}
	if slices.ContainsFunc(band, solve.NotFinite) {
		return nil
	}
	return band
}

// Prediction is what one output is expected to be.
type Prediction struct {
	Output
	Start float64 `json:"start"` // its true value at the neighbourhood's centre
	// Band is the lower end of the 95% band, the median and the upper end. It is nil if there is no model.
	Band []float64 `json:"band"`
	// IsExact says that no model was needed.
	IsExact bool `json:"exact"`
}

// Around fits models near an evaluation that has not failed. Its error says why there can be none.
func (s *Study) Around(centre *solve.Evaluation) (*Neighbourhood, error) {
	here, order := s.place(centre.X), make([]int, len(s.places))
	distances := make([]float64, len(order))
	for i, place := range s.places {
		order[i], distances[i] = i, model.SquaredDistance(place, here)
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(distances[a], distances[b]) })
	chosen := s.spread(s.apart(order), max(neighbours, s.needed()))
	if len(chosen) < s.needed() {
		return nil, fmt.Errorf("too few designs to predict from: it takes at least %d that differ clearly, and there are %d", s.needed(), len(chosen))
	}
	n := &Neighbourhood{Designs: len(chosen), study: s, centre: centre.X}
	for _, o := range s.telling(centre, chosen) {
		data := s.data(chosen, o)
		nearby := nearbyOutput{Output: o, start: s.value(centre, o), isConstant: isConstant(data.Values)}
		if !nearby.isConstant {
			nearby.process, nearby.rival = fit(data), model.FitRBF(data.Places, [][]float64{data.Values}, data.Origins)
		}
		n.outputs = append(n.outputs, nearby)
	}
	return n, nil
}

// apart takes the first of some evaluations, but none that all but repeats an earlier one.
func (s *Study) apart(order []int) (chosen []int) {
	const gap = alike / 3
	for _, i := range order {
		if len(chosen) < closest && !slices.ContainsFunc(chosen, func(k int) bool { return model.SquaredDistance(s.places[i], s.places[k]) < gap*gap }) {
			chosen = append(chosen, i)
		}
	}
	return chosen
}

// telling returns the objectives, and the constraints that are closest to their limits for how much they vary.
func (s *Study) telling(centre *solve.Evaluation, chosen []int) []Output {
	outputs := Outputs(s.model)
	objectives, constraints := outputs[:len(centre.F)], slices.Clone(outputs[len(centre.F):])
	slack := make([]float64, len(outputs))
	for _, o := range constraints {
		slack[o.Index] = math.Abs(s.value(centre, o)) / solve.Spread(s.data(chosen, o).Values)
	}
	slices.SortStableFunc(constraints, func(a, b Output) int { return cmp.Compare(slack[a.Index], slack[b.Index]) })
	constraints = constraints[:min(len(constraints), mostConstraints)]
	slices.SortFunc(constraints, func(a, b Output) int { return a.Index - b.Index })
	return slices.Concat(objectives, constraints)
}

// Predict computes the outputs whose formulas need no solver, and asks the models for the others.
func (n *Neighbourhood) Predict(x []float64) []Prediction {
	predictions := n.Guess(x)
	var known solve.Evaluation
	known.F, known.G = n.study.model.Partial(x, nil)
	for i, p := range predictions {
		value := n.study.value(&known, p.Output)
		if slices.Equal(x, n.centre) {
			value = p.Start
		}
		if !solve.NotFinite(value) {
			predictions[i].Band, predictions[i].IsExact = []float64{value, value, value}, true
		}
	}
	return predictions
}

// Guess asks the models alone. It gives no band for a design that moves a variable which the study never varied.
func (n *Neighbourhood) Guess(x []float64) []Prediction {
	n.mu.Lock()
	defer n.mu.Unlock()
	isKnown := true
	for k, value := range x {
		isKnown = isKnown && (value == n.centre[k] || slices.Contains(n.study.varied, k))
	}
	place, predictions := n.study.place(x), make([]Prediction, len(n.outputs))
	for i, o := range n.outputs {
		predictions[i] = Prediction{Output: o.Output, Start: o.start}
		if isKnown {
			predictions[i].Band = o.band(place)
		}
	}
	return predictions
}
