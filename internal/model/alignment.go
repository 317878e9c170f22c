package model

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"github.com/hullfront/hullfront/internal/order"
)

const (
	usualShift      = 0.05 // the prior's deviation, in the unit box
	alignmentSteps  = 15
	residualFreedom = 4     // of Student's t, which lets a few wild values be missed
	leastVariance   = 1e-20 // of residuals, on a scale on which the values spread by about 1
)

// Alignment maps a cheap estimate e onto an output: Factor·e(u + Shift) + Offset. This is
// space mapping (Bandler and others, 1994). An empirical formula often has the
// right shape, with its humps and hollows a little out of place.
type Alignment struct {
	Factor, Offset float64
	Shift          []float64
	// Charge is the shift's price in a Process's cost: it was fitted to the same values.
	Charge float64

	estimate func(u []float64) float64
	cost     float64
}

// Value returns the aligned estimate at u, or NaN if there is none.
func (a *Alignment) Value(u []float64) float64 {
	v := a.estimate(floats.AddTo(make([]float64, len(u)), u, a.Shift))
	if math.IsNaN(0 * v) { // the shift may have left the estimate's domain
		v = a.estimate(u)
	}
	return a.Factor*v + a.Offset + 0*v
}

// Align returns the likeliest alignment that it finds from no shift and from the given ones,
// or nil if the estimate or the values do not vary. Only the movable variables are shifted.
func Align(places [][]float64, values []float64, estimate func(u []float64) float64, movable []int, shifts [][]float64) (best *Alignment) {
	f := &aligner{places: places, values: values, movable: movable}
	f.middle, f.width = middleAndWidth(values)
	for _, shift := range append([][]float64{make([]float64, len(places[0]))}, shifts...) {
		a := f.outset(estimate, shift)
		if a == nil {
			continue
		}
		if a = f.improve(a); best == nil || a.cost < best.cost {
			best = a
		}
	}
	return best
}

// middleAndWidth returns the median, and a measure of spread that wild values do not sway.
func middleAndWidth(values []float64) (middle, width float64) {
	at := order.Of(values).Quantile
	return at(0.5), max(at(0.75)-at(0.25), 1e-6*(at(1)-at(0)))
}

// aligner compares values on the scale asinh((value − middle)/width).
type aligner struct {
	places        [][]float64
	values        []float64
	movable       []int
	middle, width float64
}

func (f *aligner) tamed(value float64) float64 { return math.Asinh((value - f.middle) / f.width) }

// outset matches the estimate's middle, width and sense to the values'.
func (f *aligner) outset(estimate func([]float64) float64, shift []float64) *Alignment {
	a := &Alignment{Factor: 1, Shift: shift, estimate: estimate}
	var guesses, tamed []float64
	for i, u := range f.places {
		if guess := a.Value(u); !math.IsNaN(guess) {
			guesses, tamed = append(guesses, guess), append(tamed, f.tamed(f.values[i]))
		}
	}
	if len(guesses) < 4 {
		return nil
	}
	middle, width := middleAndWidth(guesses)
	if width == 0 || f.width == 0 {
		return nil
	}
	for i, guess := range guesses {
		guesses[i] = math.Asinh((guess - middle) / width)
	}
	a.Factor = math.Copysign(f.width/width, stat.Covariance(guesses, tamed, nil))
	a.Offset = f.middle - a.Factor*middle
	return a
}

func (f *aligner) residuals(a *Alignment) []float64 {
	residuals := make([]float64, len(f.places))
	for i, u := range f.places {
		if guess := a.Value(u); !math.IsNaN(guess) {
			residuals[i] = f.tamed(f.values[i]) - f.tamed(guess)
		}
	}
	return residuals
}

// moved takes a step: in the factor about the middle, in the offset, and in the shifts, each in its natural unit.
func (f *aligner) moved(a *Alignment, step []float64) *Alignment {
	b := *a
	b.Factor, b.Offset = a.Factor*(1+step[0]), a.Offset+step[0]*(a.Offset-f.middle)+step[1]*f.width
	b.Shift = slices.Clone(a.Shift)
	for i, k := range f.movable {
		b.Shift[k] += usualShift * step[2+i]
	}
	return &b
}

// jacobian returns how fast the residuals fall with each part of a step.
func (f *aligner) jacobian(a *Alignment, residuals []float64) *mat.Dense {
	const h = 1e-6
	jacobian := mat.NewDense(len(residuals), 2+len(f.movable), nil)
	for k := range 2 + len(f.movable) {
		step := make([]float64, 2+len(f.movable))
		step[k] = h
		for i, r := range f.residuals(f.moved(a, step)) {
			jacobian.Set(i, k, (residuals[i]-r)/h)
		}
	}
	return jacobian
}

// misfit is twice the negative logarithm of the posterior, for a given variance of the residuals.
func misfit(a *Alignment, residuals []float64, variance float64) float64 {
	sum := floats.Dot(a.Shift, a.Shift) / square(usualShift)
	for _, r := range residuals {
		sum += (residualFreedom + 1) * math.Log1p(r*r/(residualFreedom*variance))
	}
	return sum
}

// improve takes Gauss–Newton steps. Between them it estimates the variance from the freedom
// that the fit leaves (MacKay, 1992), so that a few values do not pass for a perfect match.
func (f *aligner) improve(a *Alignment) *Alignment {
	residuals := f.residuals(a)
	count := float64(len(residuals))
	variance := max(leastVariance, floats.Dot(residuals, residuals)/count)
	a.cost = math.Inf(1)
	for range alignmentSteps {
		step, fitted, logDet := f.newtonStep(a, residuals, variance)
		if step == nil {
			break
		}
		before := misfit(a, residuals, variance)
		for range 6 {
			b := f.moved(a, step)
			if trial := f.residuals(b); misfit(b, trial, variance) < before {
				a, residuals = b, trial
				break
			}
			floats.Scale(0.3, step)
		}
		after := misfit(a, residuals, variance)
		a.cost = (count-2)*math.Log(variance) + after + logDet
		a.Charge = floats.Dot(a.Shift, a.Shift)/square(usualShift) + logDet
		sum := 0.0
		for _, r := range residuals {
			sum += robustWeight(r, variance) * r * r
		}
		next := max(leastVariance, sum/max(0.5, count-fitted))
		if before-after < 0.1 && math.Abs(math.Log(next/variance)) < 0.1 {
			break
		}
		variance = next
	}
	return a
}

func robustWeight(residual, variance float64) float64 {
	return (residualFreedom + 1) / (residualFreedom + residual*residual/variance)
}

// newtonStep also returns the effective number of fitted parameters, and the logarithm of the
// determinant of the shifts' precision over their prior's. The step is nil if rounding defeats it.
func (f *aligner) newtonStep(a *Alignment, residuals []float64, variance float64) (step []float64, fitted, logDet float64) {
	jacobian, size := f.jacobian(a, residuals), 2+len(f.movable)
	precision, step := newTriangle(size), make([]float64, size)
	for i, r := range residuals {
		row, weight := jacobian.RawRowView(i), robustWeight(r, variance)/variance
		floats.AddScaled(step, weight*r, row)
		for k := range precision {
			floats.AddScaled(precision[k], weight*row[k], row[:k+1])
		}
	}
	for k, row := range precision {
		row[k] += 1 + leastNoise*row[k]
	}
	for i, k := range f.movable {
		step[2+i] -= a.Shift[k] / usualShift
	}
	logDet, ok := precision.factorise()
	if !ok {
		return nil, 0, 0
	}
	for k, row := range precision.inverse() {
		fitted += 1 - row[k]
	}
	return precision.weigh(precision.whiten(step)), fitted, logDet - 2*math.Log(precision[0][0]*precision[1][1])
}
