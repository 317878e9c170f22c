package insight

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

// Trust is how far an output's drivers can be relied on.
type Trust string

// The degrees of trust. With the last two there are no drivers.
const (
	Good     Trust = "good"
	Rough    Trust = "rough"
	TooFew   Trust = "too few designs"
	Constant Trust = "constant"
)

const (
	// A model is good, or at least rough, while it leaves no more than these shares of the variance unexplained.
	goodMiss, roughMiss = 0.1, 0.5
	// Fewer designs than this for each variable or label may all miss a feature, so their errors must be smaller still.
	ampleForColumn = 20
	// Designs are too crowded for a good model if its errors over the box are so many times those among the designs,
	// and above that share of the variance. Errors in a gap all lean one way, and move the indices more than scattered ones.
	crowdedRatio, crowdedMiss = 2, 0.03
	// mostFitted bounds the cubic cost of a model. Many variables make each step dearer, and get fewer.
	mostFitted, fittedWithMany, many = 300, 200, 10
	// sobolWork is about how many predictions the indices take, and leastPairs the fewest for each variable.
	sobolWork, leastPairs     = 12000, 512
	effectSteps, effectPlaces = 13, 24
)

// Drivers tells which variables move one output over the whole box, and how.
type Drivers struct {
	Output
	Trust   Trust    `json:"trust"`
	Verdict string   `json:"verdict"` // the trust, and its reason, in a sentence or two
	Designs int      `json:"designs"` // that the model was fitted to
	Quality *float64 `json:"quality"` // the cross-validated R²; null without a model
	Effects []Effect `json:"effects"` // in the order of the variables; none unless the trust is good or rough
}

// Effect is what one variable does to an output.
type Effect struct {
	Variable int `json:"variable"`
	// Share is the total Sobol index: the share of the output's variance that the variable has a part in.
	// Variables that act together are each credited, so the shares may add up to more than 1.
	Share float64 `json:"share"`
	// Means is the main effect: the output at each of the Values, averaged over all other variables.
	Values []float64 `json:"values"`
	Means  []float64 `json:"means"`
}

// Drivers fits a model to an output, and asks that what each variable does.
func (s *Study) Drivers(o Output) Drivers {
	most := mostFitted
	if s.columns() > many {
		most = max(fittedWithMany, s.needed())
	}
	data := s.data(s.spread(nil, most), o)
	d := Drivers{Output: o, Trust: TooFew, Designs: len(data.Values), Effects: []Effect{}}
	if d.Designs < s.needed() {
		d.Verdict = fmt.Sprintf("Too few designs: it takes at least %[2]d that differ clearly, and there are %[1]d.", d.Designs, s.needed())
		return d
	}
	if isConstant(data.Values) {
		d.Trust, d.Verdict = Constant, fmt.Sprintf("It is the same in all %d designs that were looked at.", d.Designs)
		return d
	}
	box := s.newBox(data)
	best := box.bestFit()
	if best == nil {
		d.Verdict = fmt.Sprintf("Too few designs, or too wild an output: no model could be fitted to %d.", d.Designs)
		return d
	}
	box.view(best.predictor)
	d.judge(stat.RSquaredFrom(best.leftOut, data.Values, nil), box.shareOf(max(best.miss, best.doubt)), box)
	if d.Trust != TooFew {
		for i := range s.varied {
			d.Effects = append(d.Effects, box.effect(i))
		}
	}
	return d
}

// judge goes by the model's errors where there are designs, by its doubt over the whole box,
// by how many designs there are, and by the variables whose ranges they do not cover.
func (d *Drivers) judge(quality, doubt float64, b *box) {
	d.Quality = &quality
	measured := fmt.Sprintf("a model of %d designs has a cross-validated R² of %.2f", d.Designs, math.Floor(100*max(0, quality))/100)
	miss := max(1-quality, doubt)
	plenty := min(1, float64(d.Designs)/float64(min(fittedWithMany, ampleForColumn*b.columns())))
	isGood, isRough := miss <= goodMiss*plenty*plenty, miss <= roughMiss*plenty
	gap := ""
	switch neglected := b.neglected(); {
	case len(neglected) > 0:
		gap = ", but those designs leave out a wide part of the range of " + strings.Join(neglected, ", ")
	case b.isThin || doubt > max(crowdedMiss, crowdedRatio*(1-quality)):
		gap = ", but those designs leave much of the box unexplored"
	case miss <= goodMiss && !isGood || miss <= roughMiss && !isRough:
		gap = ", but so few designs may all have missed something"
	}
	const advice = " A run of the method Sample adds evenly spread designs."
	switch {
	case isGood && gap == "":
		d.Trust, d.Verdict = Good, "Good: "+measured+"."
	case isRough && gap != "":
		d.Trust, d.Verdict = Rough, "Rough: "+measured+gap+". Trust only the large differences."+advice
	case isRough:
		d.Trust, d.Verdict = Rough, "Rough: "+measured+". Trust only the large differences."
	default:
		d.Verdict = "Too few designs to tell: " + measured + gap + "." + advice
	}
}

// effect takes the total index by Jansen's estimator (1999): half the mean square
// change of the output when only this variable is drawn afresh.
func (b *box) effect(i int) Effect {
	e, place := Effect{Variable: b.varied[i]}, make([]float64, b.columns())
	from, to := b.column[i], b.column[i+1]
	for n, base := range b.base {
		copy(place, base)
		copy(place[from:to], b.other[n][from:to])
		e.Share += math.Pow(b.predict(place)-b.values[n], 2)
	}
	e.Share = min(1, e.Share/(2*float64(len(b.base))*b.variance))

	// A few places give the effect's shape. Their own mean gives way to that of the whole sample.
	offset := stat.Mean(b.values, nil) - stat.Mean(b.values[:effectPlaces], nil)
	steps := max(effectSteps, len(b.variable(i).Labels))
	for _, u := range floats.Span(make([]float64, steps), 0, 1) {
		e.Values = append(e.Values, b.variable(i).At(u))
	}
	e.Values = slices.Compact(e.Values)
	for _, value := range e.Values {
		mean := offset
		for _, base := range b.base[:effectPlaces] {
			copy(place, base)
			b.put(place, i, value)
			mean += b.predict(place) / effectPlaces
		}
		e.Means = append(e.Means, mean)
	}
	return e
}
