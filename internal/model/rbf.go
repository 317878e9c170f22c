// Package model predicts the outputs of a design from those of designs already
// evaluated. It has quadratic models for trust-region methods, radial-basis
// models that choose their own scales and trends,
// regressions that find short exact polynomials, and sparse expansions for sensitivities.
package model

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// RBF models several outputs over the same places. Each is a cubic radial basis
// function plus a few quadratic terms. For each output, restricted maximum
// likelihood chooses the terms, whether to take logarithms of the variables or of
// the output, whether it is mostly a sum over the variables, and whether to smooth
// over ripples. An RBF is not safe for concurrent use.
type RBF struct {
	outputs []*fit
}

// fit is the model of one output.
type fit struct {
	*kernel
	warp      warp
	weights   []float64  // of the radial functions
	trend     Polynomial // in the chart's coordinates
	surprises []float64  // leave-one-out errors, in kriging deviations
	roughness float64    // the errors' plain mean, as a share of the output's spread
	cost      float64    // less is likelier
}

// FitRBF fits outputs[j][i], the j-th output at the i-th place. The places lie
// in or near the unit box. Where origins[k] is negative, the k-th variable is a
// physical size that would be zero there, and may be taken in logarithms; origins
// may be nil. It returns nil if there are fewer than two distinct places.
func FitRBF(places, outputs [][]float64, origins []float64) *RBF {
	r := &RBF{outputs: make([]*fit, len(outputs))}
	plain := newChart(places, nil, false)
	if r.improve(plain, interpolating, outputs); plain == nil || slices.Contains(r.outputs, nil) {
		return nil
	}
	if hasOrigin(origins) {
		r.improve(newChart(places, origins, false), interpolating, outputs)
	}
	if len(places[0]) > 1 {
		r.improve(newChart(places, nil, true), interpolating, outputs)
	}
	r.improve(plain, smoothing, outputs)
	return r
}

// improve gives each output the model in this chart, if that is likelier than the one it has.
func (r *RBF) improve(c *chart, nugget float64, outputs [][]float64) {
	if c == nil {
		return
	}
	var k *kernel
	for j, values := range outputs {
		best := r.outputs[j]
		if best != nil && (best.roughness < 1e-6 || nugget > interpolating && best.roughness < 0.02) {
			continue
		}
		if k == nil {
			if k = newKernel(c, nugget); k == nil {
				return
			}
		}
		if f := k.fit(values); best == nil || f.cost < best.cost {
			r.outputs[j] = f
		}
	}
}

// Model predicts one output.
type Model interface {
	// Value returns the median at u, and Slope writes its gradient.
	Value(u []float64) float64
	Slope(u, slope []float64)
	Belief(u []float64) Belief
}

// Output returns the model of the j-th output.
func (r *RBF) Output(j int) Model { return r.outputs[j] }

func (f *fit) Value(u []float64) float64 {
	value, _ := f.warp.undo(f.warped(u))
	return value
}

// warped returns the value at u, on the scale on which it is modelled.
func (f *fit) warped(u []float64) float64 {
	f.chart.visit(u)
	return floats.Dot(f.weights, f.chart.cubes) + f.trend.Value(f.chart.here)
}

func (f *fit) Slope(u, slope []float64) {
	f.warpedSlope(u, slope)
	_, stretch := f.warp.undo(f.warped(u))
	floats.Scale(stretch, slope)
}

func (f *fit) warpedSlope(u, slope []float64) {
	c := f.chart
	c.visit(u)
	f.trend.Slope(c.here, slope)
	pulls := floats.MulTo(c.scratch, f.weights, c.distances)
	total := floats.Sum(pulls)
	for k, column := range c.columns {
		here := c.here[k]
		radial := total*here - floats.Dot(pulls, column)
		if c.additive {
			radial *= coupling
			for i, v := range column {
				radial += f.weights[i] * (here - v) * math.Abs(here-v)
			}
		}
		slope[k] = (slope[k] + 3*radial) * c.stretch(k, u[k])
	}
}

// Belief scales the kriging deviation by the leave-one-out errors around u, since
// real outputs are rough only in parts.
func (f *fit) Belief(u []float64) Belief {
	const deviationsInMiss = 1.25 // a normal error's mean size is √(2/π) deviations
	mean := f.warped(u)
	var sum, total float64
	for i, distance := range f.chart.distances {
		weight := 1 / (square(square(distance)) + 1e-60)
		sum, total = sum+weight*f.surprises[i], total+weight
	}
	return Belief{f.warp, mean, deviationsInMiss * f.deviation() * sum / total}
}

// SquaredDistance returns the square of the Euclidean distance between a and b.
func SquaredDistance(a, b []float64) float64 {
	b = b[:len(a)]
	var even, odd float64 // two sums, so that one need not wait for the other
	k := 1
	for ; k < len(a); k += 2 {
		d, e := a[k-1]-b[k-1], a[k]-b[k]
		even, odd = even+d*d, odd+e*e
	}
	if k == len(a) {
		even += (a[k-1] - b[k-1]) * (a[k-1] - b[k-1])
	}
	return even + odd
}
