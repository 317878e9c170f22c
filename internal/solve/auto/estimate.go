package auto

import (
	"math"

	"github.com/hullfront/hullfront/internal/model"
	"github.com/hullfront/hullfront/internal/order"
	"github.com/hullfront/hullfront/internal/solve"
)

// estimateRecord is how many recent predictions show whether an estimate helps.
const estimateRecord = 20

// estimate is the user's cheap guess at one of the solver's outputs.
type estimate struct {
	*anatomy
	output    int
	at        func(u []float64) float64
	standIn   *standIn         // nil unless the estimate is slow
	alignment *model.Alignment // nil while it cannot be aligned
	due       int              // the number of samples at which to align it again

	// The last models of the output with and without it, and how they have fared since.
	guided, plain predictor
	record        solve.Estimate
}

func (a *anatomy) newEstimate(output int, formula *solve.Formula) *estimate {
	if formula == nil {
		return nil
	}
	x := &estimate{anatomy: a, output: output, record: solve.Estimate{Output: output}}
	x.at = func(u []float64) float64 { return formula.At(a.e.Relaxed(u), nil) }
	if formula.IsSlow {
		x.standIn = &standIn{search: a.search, formula: formula}
		x.at = x.standIn.value
	}
	return x
}

// align fits the estimate to the output, ever more seldom. The other estimates' shifts
// are tried too, since a coarse model often has all its outputs out of place alike.
func (x *estimate) align() {
	if len(x.samples) < x.due {
		return
	}
	x.due = len(x.samples) + 1 + len(x.samples)/12
	if x.standIn != nil {
		x.standIn.current()
	}
	var places, shifts [][]float64
	var values []float64
	for _, p := range pick(x.samples, spreadOut(x.featuresOf(x.samples), nil, 3*x.n+20, nil)) {
		if outputs := x.outputsAt(p); outputs != nil && !solve.NotFinite(outputs[x.output]) {
			places, values = append(places, p.U), append(values, outputs[x.output])
		}
	}
	if len(places) == 0 {
		return
	}
	var movable []int
	for k := range x.n {
		if !x.isDiscrete(k) {
			movable = append(movable, k)
		}
	}
	for _, other := range x.estimates {
		if other != nil && other.alignment != nil {
			shifts = append(shifts, other.alignment.Shift)
		}
	}
	const mostShifts = 2
	shifts = pick(shifts, x.rng.Perm(len(shifts))[:min(len(shifts), mostShifts)])
	if x.alignment != nil {
		shifts = append(shifts, x.alignment.Shift)
	}
	x.alignment = model.Align(places, values, x.at, movable, shifts)
}

// observe scores the last models on a new point, which they have not seen.
func (x *estimate) observe(p *solve.Point) {
	if x.guided == nil {
		return
	}
	if outputs := x.outputsAt(p); outputs != nil {
		r := &x.record
		r.ErrorsWith = append(latest(r.ErrorsWith, estimateRecord-1), math.Abs(x.guided.Value(p.U)-outputs[x.output]))
		r.ErrorsWithout = append(latest(r.ErrorsWithout, estimateRecord-1), math.Abs(x.plain.Value(p.U)-outputs[x.output]))
	}
}

// recordLeftOut stands in for observe in a brief search, which never sees what comes of its predictions.
func (x *estimate) recordLeftOut(values, guided, plain []float64) {
	r := &x.record
	r.ErrorsWith, r.ErrorsWithout = nil, nil
	for i := max(0, len(values)-estimateRecord); i < len(values); i++ {
		r.ErrorsWith, r.ErrorsWithout = append(r.ErrorsWith, math.Abs(guided[i]-values[i])), append(r.ErrorsWithout, math.Abs(plain[i]-values[i]))
	}
}

// forgetModels precedes a fit, which may have no more use for some estimates.
func (a *anatomy) forgetModels() {
	for _, x := range a.estimates {
		if x != nil {
			x.guided, x.plain = nil, nil
		}
	}
}

// partLearner learns one of the solver's outputs, without its estimate and with it.
type partLearner struct{ plain, guided model.Learner }

// part is the model of one of the solver's outputs.
type part struct {
	predictor
	leftOut []float64
}

// part returns the model of the i-th output, or nil. It leans on the estimate only if the designs bear that out.
func (f *fitting) part(i int) *part {
	data := f.data
	if data.Values = f.outputColumn(i); data.Values == nil || f.fitted[i] != nil {
		return f.fitted[i]
	}
	if f.processes <= -mostProcesses {
		return nil
	}
	f.processes--
	plain := f.parts[i].plain.Fit(data)
	if plain == nil {
		return nil
	}
	f.fitted[i] = &part{f.learnt(plain, nil), plain.LeftOut()}
	if x := f.anatomy.estimates[i]; x != nil {
		f.tryEstimate(x, data, plain.Cost())
	}
	return f.fitted[i]
}

// tryEstimate replaces an output's model by one that leans on its estimate, if that costs less.
func (f *fitting) tryEstimate(x *estimate, data model.Data, plainCost float64) {
	x.align()
	x.plain = f.fitted[x.output].predictor
	x.guided, x.record.IsUsed = x.plain, false
	if x.alignment == nil {
		return
	}
	aligned, usual := x.alignment, order.Of(data.Values).Median()
	guess := func(u []float64) float64 {
		if v := aligned.Value(u); !solve.NotFinite(v) {
			return v
		}
		return usual
	}
	for _, p := range f.points {
		data.Guesses = append(data.Guesses, guess(p.U))
	}
	guided := f.parts[x.output].guided.Fit(data)
	if guided == nil {
		return
	}
	x.guided, x.record.IsUsed, x.record.IsReversed = f.learnt(guided, guess), guided.Cost()+aligned.Charge < plainCost, aligned.Factor < 0
	if f.e.IsBrief() && len(data.Values) > 2*f.n+2 { // fewer suit any estimate, once it is aligned to them
		x.recordLeftOut(data.Values, guided.LeftOut(), f.fitted[x.output].leftOut)
	}
	if x.record.IsUsed {
		f.fitted[x.output] = &part{x.guided, guided.LeftOut()}
	}
}
