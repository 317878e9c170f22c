package decide

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"
)

// plane is a line, a plane or a hyperplane through the origin, as orthonormal axes.
type plane [][]float64

// principalAxes gives the axes of the points' scatter, the widest first, with their variances.
// The first k span the best fit of k dimensions in total least squares, which treats all objectives alike.
func principalAxes(points [][]float64) (axes plane, variances []float64) {
	size := len(points[0])
	var covariance mat.SymDense
	stat.CovarianceMatrix(&covariance, mat.NewDense(len(points), size, slices.Concat(points...)), nil)
	var eigen mat.EigenSym
	eigen.Factorize(&covariance, true) // it converges for any finite symmetric matrix
	var vectors mat.Dense
	eigen.VectorsTo(&vectors)
	for k := size - 1; k >= 0; k-- {
		axes = append(axes, mat.Col(nil, k, &vectors))
	}
	variances = eigen.Values(nil)
	slices.Reverse(variances)
	return axes, variances
}

// follow projects a direction on the plane, and scales it to a gain of 1 in objective j.
func (p plane) follow(direction []float64, j int) []float64 {
	move := make([]float64, len(direction))
	for _, axis := range p {
		floats.AddScaled(move, floats.Dot(axis, direction), axis)
	}
	floats.Scale(-1/move[j], move)
	return move
}

// trade is the move in a hyperplane that gains 1 in objective j and changes only the payer: by nⱼ/nₚ,
// for the normal n. The projector on the normal, I − Σ a·aᵀ, holds nⱼ·nₚ and nₚ².
func (p plane) trade(j, payer int) []float64 {
	both, own := 0.0, 1.0
	for _, axis := range p {
		both, own = both-axis[j]*axis[payer], own-axis[payer]*axis[payer]
	}
	move := make([]float64, len(p[0]))
	move[j], move[payer] = -1, both/own
	return move
}

// tangent tilts a plane that fits the points to their slope at the origin. It fits the
// points, by least squares, as c + T·t + b·|t|² of their coordinates t in the plane, and returns T's axes.
func (p plane) tangent(points [][]float64) plane {
	terms, size := mat.NewDense(len(points), len(p)+2, nil), len(points[0])
	for i, point := range points {
		square := 0.0
		for k, axis := range p {
			t := floats.Dot(axis, point)
			terms.Set(i, k, t)
			square += t * t
		}
		terms.Set(i, len(p), square)
		terms.Set(i, len(p)+1, 1)
	}
	var fitted mat.Dense
	isSingular := fitted.Solve(terms, mat.NewDense(len(points), size, slices.Concat(points...))) != nil
	tilted := make(plane, len(p))
	for k := range tilted {
		if isSingular {
			tilted[k] = slices.Repeat([]float64{math.NaN()}, size)
			continue
		}
		tilted[k] = mat.Row(nil, k, &fitted)
		for _, earlier := range tilted[:k] {
			floats.AddScaled(tilted[k], -floats.Dot(earlier, tilted[k]), earlier)
		}
		floats.Scale(1/floats.Norm(tilted[k], 2), tilted[k])
	}
	return tilted
}

// fits holds a plane fitted to all of some points, and then one to all but each.
type fits []plane

// fitsTo fits planes of a dimension to points as if they were flat, and as if they were curved.
func fitsTo(points [][]float64, dimension int) (flat, curved fits) {
	for k := -1; k < len(points); k++ {
		some := points
		if k >= 0 {
			some = slices.Delete(slices.Clone(points), k, k+1)
		}
		axes, _ := principalAxes(some)
		flat, curved = append(flat, axes[:dimension]), append(curved, axes[:dimension].tangent(some))
	}
	return flat, curved
}

// estimate returns a move in the first plane, and its standard errors by the
// jackknife: √((n − 1) · the variance over the n fits that leave one point out).
func (f fits) estimate(moveIn func(plane) []float64) (move, doubts []float64) {
	move = moveIn(f[0])
	others := mat.NewDense(len(f)-1, len(move), nil)
	for k, p := range f[1:] {
		others.SetRow(k, moveIn(p))
	}
	for m := range move {
		doubts = append(doubts, math.Sqrt(float64(len(f)-2)*stat.PopVariance(mat.Col(nil, m, others), nil)))
	}
	return move, doubts
}
