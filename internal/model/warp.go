package model

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/hullfront/hullfront/internal/order"
)

// bend compresses the long tails of an output. The zero value leaves it as it is.
type bend struct {
	// A side of ±1 takes the logarithm of the distance above or below the pole. A
	// product of powers, less a limit, is linear on the right such scale.
	side, pole float64
	// A positive knee takes asinh((value − pole)/knee), which compresses both tails.
	knee float64
}

// warp maps an output to the scale on which it is modelled: bent, and then with mean 0 and spread 1.
type warp struct {
	bend
	mean, spread float64
}

// newWarp also returns the warped values, and the mean logarithm of the warp's
// slope, by which likelihoods on different scales are compared.
func newWarp(values []float64, b bend) (w warp, warped []float64, logSlope float64) {
	w, warped = warp{bend: b}, slices.Clone(values)
	for i, v := range values {
		switch {
		case b.side != 0:
			warped[i] = math.Log(b.side * (v - b.pole))
			logSlope -= warped[i] / float64(len(values))
		case b.knee > 0:
			warped[i] = math.Asinh((v - b.pole) / b.knee)
			logSlope -= math.Log(math.Hypot(v-b.pole, b.knee)) / float64(len(values))
		}
	}
	w.mean = stat.Mean(warped, nil)
	floats.AddConst(-w.mean, warped)
	if w.spread = floats.Norm(warped, 2) / math.Sqrt(float64(len(values))); w.spread > 1e-300 {
		floats.Scale(1/w.spread, warped)
		logSlope -= math.Log(w.spread)
	}
	return w, warped, logSlope
}

// undo returns the output for a warped value, and its derivative.
func (w warp) undo(warped float64) (value, slope float64) {
	const limit = 50 // keeps wild extrapolations finite
	v := w.mean + w.spread*warped
	switch {
	case w.side != 0:
		distance := w.side * math.Exp(min(v, w.mean+limit))
		return w.pole + distance, w.spread * distance
	case w.knee > 0:
		grown := math.Exp(max(-limit, min(v, limit)))
		return w.pole + w.knee*(grown-1/grown)/2, w.spread * w.knee * (grown + 1/grown) / 2
	}
	return v, w.spread
}

// likeliestBend returns the bend with the least cost, or the zero value if the values allow none.
func likeliestBend(values []float64, cost func(bend) float64) (best bend) {
	lowest := math.Inf(1)
	try := func(b bend) bool {
		c := cost(b)
		if c < lowest {
			best, lowest = b, c
			return true
		}
		return false
	}
	sorted := order.Of(values)
	least, median, greatest := sorted[0], sorted.Median(), sorted[len(sorted)-1]
	side, edge := 1.0, least // the pole lies away from the longer tail
	if greatest-median < median-least {
		side, edge = -1, greatest
	}
	if unit := math.Abs(median - edge); unit > 1e-9*math.Abs(edge) {
		at := func(power float64) bend { return bend{side: side, pole: edge - side*unit*math.Exp(power)} }
		power := 0.0
		try(at(power))
		for stride := 2.0; stride > 0.2; stride /= 2 {
			if try(at(power - stride)) {
				power -= stride
			} else if try(at(power + stride)) {
				power += stride
			}
		}
		if side*edge > 1e-3*unit {
			try(bend{side: side})
		}
	}
	if knee := min(-least, greatest); knee > 0 {
		try(bend{knee: knee / 5})
		try(bend{knee: knee / 50})
	}
	return best
}

// apply returns the warped value and its derivative. Beyond the pole it is −Inf.
func (w warp) apply(value float64) (warped, slope float64) {
	slope = 1
	switch {
	case w.side != 0:
		value, slope = math.Log(max(0, w.side*(value-w.pole))), 1/(value-w.pole)
	case w.knee > 0:
		value, slope = math.Asinh((value-w.pole)/w.knee), 1/math.Hypot(value-w.pole, w.knee)
	}
	spread := max(w.spread, 1e-300)
	return (value - w.mean) / spread, slope / spread
}

// suits reports whether all the values lie on the near side of the pole.
func (b bend) suits(values []float64) bool {
	return !slices.ContainsFunc(values, func(v float64) bool { return b.side != 0 && b.side*(v-b.pole) <= 0 })
}

// tamingBends suit values with a few wild ones on either side, as near a pole.
func tamingBends(values []float64) (bends []bend) {
	const wild = 6 // interquartile ranges
	at := order.Of(values).Quantile
	width := at(0.75) - at(0.25)
	if !(width > 1e-9*math.Abs(at(0.5))) || at(1)-at(0) < wild*width {
		return nil
	}
	for _, pole := range []float64{0, at(0.15), at(0.5), at(0.85)} {
		bends = append(bends, bend{pole: pole, knee: width}, bend{pole: pole, knee: width / 6})
	}
	return bends
}
