package model

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

const (
	// bendPrice is what a bend's parameters add to the cost.
	bendPrice = 6.0
	// localDoubt is the share of the variance that follows the errors nearby, since real outputs are rough only in parts.
	localDoubt = 0.7
	// widestGuess bounds a warped guess, which may lie beyond the bend's pole.
	widestGuess = 10
)

// Process is a Gaussian process of one output. Unlike an RBF it learns how much each
// variable matters. Its mean is a free constant plus, if it was fitted with guesses, a
// multiple of the guess; each place then has its guess as one more coordinate, the last.
// It is not safe for concurrent use.
type Process struct {
	*covariance
	logTraits traits
	factor    triangle // of the covariance K
	logDet    float64

	warp        warp
	mean, guess regressor
	scale       float64   // the variance that multiplies the covariance
	weights     []float64 // K⁻¹ times what the regressors leave of the values
	cost        float64
	leftOut     []float64 // the median at each place, when that place is left out
	surprises   []float64 // its error, in deviations

	visited, here, covariances, scratch []float64
}

// regressor is a term of the mean. The guess's is centred, and so independent of the constant.
type regressor struct {
	white            []float64 // its values at the places, whitened; nil if it is not used
	centre           float64
	factor, variance float64 // the posterior of its multiple, the variance in units of the scale
}

// Data are the values of one output at places in or near the unit box.
type Data struct {
	Places [][]float64
	Values []float64
	// Origins is as for FitRBF.
	Origins []float64
	// Guesses, unless nil, are cheap estimates of the values.
	Guesses []float64
}

// newProcess returns nil if the covariance cannot be factorised. It keeps the pairs' matrix.
func newProcess(t traits, a *axes, d Data, b bend, p pairs) *Process {
	g := &Process{covariance: newCovariance(t, a), logTraits: slices.Clone(t), factor: p.matrix}
	g.fill(p)
	var ok bool
	if g.logDet, ok = g.factor.factorise(); !ok {
		return nil
	}
	count := len(d.Values)
	g.mean.white = g.factor.whiten(slices.Repeat([]float64{1}, count))
	g.mean.variance = 1 / floats.Dot(g.mean.white, g.mean.white)
	g.here, g.covariances, g.scratch = make([]float64, len(a.columns)), make([]float64, count), make([]float64, count)
	g.condition(d, b)
	return g
}

// condition fits the values on the given scale. The cost is that of restricted maximum
// likelihood with the best overall variance, and counts the warp's Jacobian.
func (g *Process) condition(d Data, b bend) {
	w, residual, logSlope := newWarp(d.Values, b)
	g.warp, g.mean.factor = w, g.removeMean(g.factor.whiten(residual))
	freedom := float64(len(residual) - 1)
	charge, unexplained := g.removeGuess(d.Guesses, residual)
	g.scale = max(leastVariance, unexplained/freedom)
	g.weights = g.factor.weigh(residual)
	g.cost = freedom*(math.Log(g.scale)-2*logSlope) + g.logDet - math.Log(g.mean.variance) + charge +
		g.logTraits.penalty(make(traits, len(g.logTraits)))
	if b != (bend{}) {
		g.cost += bendPrice
	}
}

// removeMean takes the best constant out of whitened values, and returns it.
func (g *Process) removeMean(white []float64) float64 {
	mean := floats.Dot(g.mean.white, white) * g.mean.variance
	floats.AddScaled(white, -mean, g.mean.white)
	return mean
}

// removeGuess takes a multiple of the guesses out of whitened residuals, and returns what that
// adds to the cost, and the sum of squares left. The multiple's prior has the likeliest
// variance, which shrinks least squares by 1 − 1/F, where F is Fisher's statistic: to nothing
// for a guess that explains no more than chance would.
func (g *Process) removeGuess(guesses, residual []float64) (charge, unexplained float64) {
	g.guess, unexplained = regressor{}, floats.Dot(residual, residual)
	if guesses == nil {
		return 0, unexplained
	}
	white := make([]float64, len(guesses))
	for i, guess := range guesses {
		white[i], _ = g.warpedGuess(guess)
	}
	centre := g.removeMean(g.factor.whiten(white))
	mass := floats.Dot(white, white)
	best := floats.Dot(white, residual) / mass
	rest := floats.AddScaledTo(make([]float64, len(white)), residual, -best, white)
	explained, left := best*best*mass, floats.Dot(rest, rest)
	fisher := explained / max(leastVariance, left/float64(len(white)-2))
	if !(fisher > 1) {
		return 0, unexplained
	}
	kept := 1 - 1/fisher
	g.guess = regressor{white: white, centre: centre, factor: kept * best, variance: kept / mass}
	floats.AddScaled(residual, -g.guess.factor, white)
	return math.Log(fisher), left + explained/fisher
}

// warpedGuess also returns the derivative.
func (g *Process) warpedGuess(guess float64) (warped, slope float64) {
	warped, slope = g.warp.apply(guess)
	if math.Abs(warped) > widestGuess {
		return math.Copysign(widestGuess, warped), 0
	}
	return warped, slope
}

// Cost is twice the negative logarithm of the posterior. Of two processes of the same values, the cheaper is likelier.
func (g *Process) Cost() float64 { return g.cost }

// precision returns P, the inverse of the covariance with the regressors' multiples left free:
// K⁻¹ less v·K⁻¹hhᵀK⁻¹ for each regressor h whose multiple has the variance v. It overwrites the K⁻¹ that it is given.
func (g *Process) precision(p triangle) triangle {
	for _, r := range []regressor{g.mean, g.guess} {
		if r.white == nil {
			continue
		}
		pull := g.factor.weigh(slices.Clone(r.white))
		for i, row := range p {
			floats.AddScaled(row, -pull[i]*r.variance, pull[:i+1])
		}
	}
	return p
}

// costSlopes returns the cost's gradient over the traits: tr((P − wwᵀ/scale)·∂K), and the prior's.
func (g *Process) costSlopes(p pairs) traits {
	weights := g.precision(g.factor.invert(p.precision, p.spare))
	for i, row := range weights {
		floats.AddScaled(row, -g.weights[i]/g.scale, g.weights[:i+1])
		floats.Scale(2, row[:i])
	}
	slopes := g.slopesOfSum(p, weights)
	g.logTraits.penalty(slopes)
	return slopes
}

// crossValidate finds each place's error when it is left out (Dubrule, 1983).
func (g *Process) crossValidate(values []float64) {
	g.surprises, g.leftOut = make([]float64, len(values)), make([]float64, len(values))
	for i, row := range g.precision(g.factor.inverse()) {
		precision := max(row[i], 1e-300)
		warped, _ := g.warp.apply(values[i])
		g.leftOut[i], _ = g.warp.undo(warped - g.weights[i]/precision)
		g.surprises[i] = math.Abs(g.weights[i]) / math.Sqrt(precision*g.scale)
	}
}

// LeftOut returns the median at each fitted place, when that place is left out.
func (g *Process) LeftOut() []float64 { return g.leftOut }

// guessAt returns the guess's regressor at u, and its derivative.
func (g *Process) guessAt(u []float64) (value, slope float64) {
	if g.guess.white == nil {
		return 0, 0
	}
	value, slope = g.warpedGuess(u[len(g.here)])
	return value - g.guess.centre, slope
}

// warped returns the median at u, on the scale on which the output is modelled.
func (g *Process) warped(u []float64) float64 {
	if place := u[:len(g.here)]; !slices.Equal(place, g.visited) {
		g.visited = append(g.visited[:0], place...)
		g.row(g.locate(place, g.here), g.covariances)
	}
	guess, _ := g.guessAt(u)
	return g.mean.factor + g.guess.factor*guess + floats.Dot(g.weights, g.covariances)
}

// Value returns the median at u.
func (g *Process) Value(u []float64) float64 {
	value, _ := g.warp.undo(g.warped(u))
	return value
}

// Slope writes the median's gradient at u.
func (g *Process) Slope(u, slope []float64) {
	_, stretch := g.warp.undo(g.warped(u))
	g.slopeOfRow(g.here, g.weights, slope, g.scratch)
	for k := range g.here {
		slope[k] *= stretch * g.stretch(k, u[k])
	}
	if len(u) > len(g.here) {
		_, rate := g.guessAt(u)
		slope[len(g.here)] = stretch * g.guess.factor * rate
	}
}

// Belief returns the posterior at u (Rasmussen and Williams, 2006, equation 2.42).
func (g *Process) Belief(u []float64) Belief {
	mean := g.warped(u)
	copy(g.scratch, g.covariances)
	white := g.factor.whiten(g.scratch)
	variance := g.variance(g.here) - floats.Dot(white, white) + g.mean.variance*square(1-floats.Dot(g.mean.white, white))
	if guess, _ := g.guessAt(u); g.guess.white != nil {
		variance += g.guess.variance * square(guess-floats.Dot(g.guess.white, white))
	}
	return Belief{g.warp, mean, math.Sqrt(g.scale * max(0, variance) * (1 - localDoubt + localDoubt*g.roughnessHere()))}
}

// roughnessHere is the mean square surprise, weighted by the inverse fourth power of the distance.
func (g *Process) roughnessHere() float64 {
	clear(g.scratch)
	for k, column := range g.columns {
		for i, v := range column {
			g.scratch[i] += square(g.here[k] - v)
		}
	}
	var sum, total float64
	for i, squared := range g.scratch {
		weight := 1 / (square(squared) + 1e-60)
		sum, total = sum+weight*square(g.surprises[i]), total+weight
	}
	return sum / total
}
