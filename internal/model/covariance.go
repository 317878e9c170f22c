package model

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// traits are the logarithms of a Process's hyperparameters: three for each
// variable, and then the shared ones.
type traits []float64

// The traits of each variable.
const (
	jointRate  = iota // 1/ℓ² in the Matérn term
	soloWeight        // the variance of its own term
	soloRate          // 1/ℓ² in that term
	perVariable
)

// The shared traits.
const (
	rough     = iota // the odds of Matérn 3/2 against 5/2
	linear           // l in the covariance
	quadratic        // q
	bowl             // s
	crossed          // h
	noise
	shared
)

func (t traits) variables() int          { return (len(t) - shared) / perVariable }
func (t traits) each(kind int) []float64 { return t[kind*t.variables():][:t.variables()] }
func (t traits) common() []float64       { return t[len(t)-shared:] }

// prior is a normal distribution of a trait. Those of the variables have such a
// common mean, and scatter about it.
type prior struct{ mean, deviation, scatter float64 }

// priors are for a chart, in which each of n coordinates spreads by 1/√n.
func priors(n int) (each [perVariable]prior, common [shared]prior) {
	size := math.Log(float64(n))
	each[jointRate] = prior{mean: -0.5, deviation: 1.5, scatter: 2}
	each[soloWeight] = prior{mean: -size, deviation: 3, scatter: 2}
	each[soloRate] = prior{mean: size, deviation: 1.5, scatter: 1.5}
	common[rough] = prior{mean: -3, deviation: 4}
	common[linear] = prior{mean: -1, deviation: 4}
	common[quadratic] = prior{mean: -3, deviation: 4}
	common[bowl] = prior{mean: -3, deviation: 4}
	common[crossed] = prior{mean: -2, deviation: 3}
	common[noise] = prior{mean: -14, deviation: 5}
	return each, common
}

func likeliestTraits(n int) traits {
	t := make(traits, perVariable*n+shared)
	each, common := priors(n)
	for kind, p := range each {
		floats.AddConst(p.mean, t.each(kind))
	}
	for i, p := range common {
		t.common()[i] = p.mean
	}
	return t
}

// penalty returns twice the negative logarithm of the prior, and adds its slopes.
// The scatter follows Student's t, so that a few variables may matter far more than the rest.
func (t traits) penalty(slopes traits) (sum float64) {
	const freedom = 4
	each, common := priors(t.variables())
	for kind, p := range each {
		values, into := t.each(kind), slopes.each(kind)
		n := float64(len(values))
		mean := floats.Sum(values) / n
		sum += square((mean - p.mean) / p.deviation)
		pull := 2 * (mean - p.mean) / square(p.deviation)
		for k, v := range values {
			sum += (freedom + 1) * math.Log1p(square((v-mean)/p.scatter)/freedom)
			slope := 2 * (freedom + 1) * (v - mean) / (freedom*square(p.scatter) + square(v-mean))
			into[k], pull = into[k]+slope, pull-slope
		}
		floats.AddConst(pull/n, into)
	}
	for i, p := range common {
		sum += square((t.common()[i] - p.mean) / p.deviation)
		slopes.common()[i] += 2 * (t.common()[i] - p.mean) / square(p.deviation)
	}
	return sum
}

func square(v float64) float64 { return v * v }

// covariance is that of a Process, between coordinates a and b:
//
//	Matérn(r) + (1 + h·(a·b))·Σ wₖ/(1 + vₖdₖ²) + l·(a·b) + q·(a·b)² + s·|a|²|b|²
//
// Here d = a − b and r² = 5 Σ dₖ²/ℓₖ². The Matérn term (Rasmussen and Williams,
// 2006, section 4.2) is (1 + r + c·r²/3)·exp(−r): of order 3/2 for c = 0, and 5/2 for c = 1.
// The sum lets what one variable does be learnt from all designs. Its factor lets that
// variable change the slopes of all others, as along a bent valley.
type covariance struct {
	traits             // no longer logarithms
	smoothness float64 // c
	*axes
	squares []float64 // of the places

	// Of the last row, for each place: r, exp(−r), a·b and the sum.
	distances, decays, products, solos []float64
}

func newCovariance(t traits, a *axes) *covariance {
	count := len(a.columns[0])
	c := &covariance{
		traits: slices.Clone(t), axes: a, squares: make([]float64, count),
		distances: make([]float64, count), decays: make([]float64, count), products: make([]float64, count), solos: make([]float64, count),
	}
	for i, v := range t {
		c.traits[i] = math.Exp(v)
	}
	c.smoothness = 1 / (1 + c.common()[rough])
	for _, column := range a.columns {
		for i, v := range column {
			c.squares[i] += v * v
		}
	}
	return c
}

// row writes the covariances between some coordinates and the first places.
func (c *covariance) row(here []float64, row []float64) {
	distances, products := c.distances[:len(row)], c.products[:len(row)]
	clear(row)
	clear(distances)
	clear(products)
	for k, column := range c.columns {
		at, rate, weight, own := here[k], 5*c.each(jointRate)[k], c.each(soloWeight)[k], c.each(soloRate)[k]
		column = column[:len(row)]
		for i, v := range column {
			d := (at - v) * (at - v)
			distances[i] += rate * d
			row[i] += weight / (1 + own*d)
		}
		floats.AddScaled(products, at, column)
	}
	common := c.common()
	curve, third := common[bowl]*floats.Dot(here, here), c.smoothness/3
	for i, squared := range distances {
		r := math.Sqrt(squared)
		distances[i], c.decays[i] = r, math.Exp(-r)
		c.solos[i] = row[i]
		row[i] += common[crossed]*row[i]*products[i] + (1+r+third*squared)*c.decays[i] + (common[linear]+common[quadratic]*products[i])*products[i] + curve*c.squares[i]
	}
}

// variance is the covariance of some coordinates with themselves.
func (c *covariance) variance(here []float64) float64 {
	s, common := floats.Dot(here, here), c.common()
	return 1 + floats.Sum(c.each(soloWeight))*(1+common[crossed]*s) + common[linear]*s + (common[quadratic]+common[bowl])*s*s
}

// decline returns minus the slope of the Matérn term over r², at the i-th place of the last row.
func (c *covariance) decline(i int) float64 {
	return (1 + c.smoothness*(c.distances[i]-2)/3) * c.decays[i] / 2
}

// slopeOfRow writes the gradient of the last row's weighted sum over the coordinates.
func (c *covariance) slopeOfRow(here, weights, slope, pulls []float64) {
	common := c.common()
	for i, w := range weights {
		pulls[i] = w * c.decline(i)
	}
	curve := 2 * common[bowl] * floats.Dot(weights, c.squares)
	for k, column := range c.columns {
		at, own := here[k], c.each(soloRate)[k]
		var joint, solo, trend float64
		for i, v := range column {
			d := at - v
			q := 1 + own*d*d
			joint += pulls[i] * d
			solo += weights[i] * (1 + common[crossed]*c.products[i]) * d / (q * q)
			trend += weights[i] * (common[linear] + 2*common[quadratic]*c.products[i] + common[crossed]*c.solos[i]) * v
		}
		slope[k] = -10*c.each(jointRate)[k]*joint - 2*c.each(soloWeight)[k]*own*solo + trend + curve*at
	}
}

// pairs is the covariance of all places, with what its slopes over the traits need.
type pairs struct {
	matrix, declines, bends, products, solos triangle
	precision, spare                         triangle // room for inverting the matrix
}

func newPairs(count int) pairs {
	var p pairs
	for _, t := range []*triangle{&p.matrix, &p.declines, &p.bends, &p.products, &p.solos, &p.precision, &p.spare} {
		*t = newTriangle(count)
	}
	return p
}

// leastNoise, as a share of a place's variance, guards the factorisation against rounding errors.
const leastNoise = 1e-12

func (c *covariance) fill(p pairs) {
	here := make([]float64, len(c.columns))
	for i, row := range p.matrix {
		c.row(c.place(i, here), row)
		row[i] += leastNoise*row[i] + c.common()[noise]
		copy(p.products[i], c.products)
		copy(p.solos[i], c.solos)
		for j := range row {
			p.declines[i][j], p.bends[i][j] = c.decline(j), square(c.distances[j])*c.decays[j]/3
		}
	}
}

// slopesOfSum returns the gradient of Σ weightsᵢⱼ·covarianceᵢⱼ over the traits' logarithms. The sum is over the triangle.
func (c *covariance) slopesOfSum(p pairs, weights triangle) traits {
	slopes, pulls := make(traits, len(c.traits)), make([]float64, len(weights))
	common, crossings := slopes.common(), make([]float64, len(weights))
	for i, row := range weights {
		crossings := floats.MulTo(crossings[:i+1], row, p.products[i])
		common[crossed] += floats.Dot(crossings, p.solos[i])
		floats.AddScaledTo(crossings, row, c.common()[crossed], crossings)
		pulls := floats.MulTo(pulls[:i+1], row, p.declines[i])
		for k, column := range c.columns {
			at, own := column[i], c.each(soloRate)[k]
			var joint, weight, rate float64
			for j, v := range column[:len(row)] {
				d := (at - v) * (at - v)
				q := 1 / (1 + own*d)
				w := crossings[j] * q
				joint, weight, rate = joint+pulls[j]*d, weight+w, rate+w*q*d
			}
			slopes.each(jointRate)[k] -= 5 * joint
			slopes.each(soloWeight)[k] += weight
			slopes.each(soloRate)[k] -= c.each(soloWeight)[k] * rate
		}
		common[rough] -= square(c.smoothness) * floats.Dot(row, p.bends[i])
		common[linear] += floats.Dot(row, p.products[i])
		common[quadratic] += floats.Dot(floats.MulTo(pulls, row, p.products[i]), p.products[i])
		common[bowl] += c.squares[i] * floats.Dot(row, c.squares[:i+1])
		common[noise] += row[i]
	}
	floats.Mul(slopes, c.traits)
	return slopes
}
