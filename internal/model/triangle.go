package model

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// triangle is the lower half of a square matrix, by rows. Its routines run along
// the rows, which at a hundred of them is several times as fast as LAPACK's in Go.
type triangle [][]float64

func newTriangle(size int) triangle {
	cells, t := make([]float64, size*(size+1)/2), make(triangle, size)
	for i := range t {
		t[i], cells = cells[:i+1:i+1], cells[i+1:]
	}
	return t
}

// factorise turns a symmetric matrix into its Cholesky factor L, and returns the
// logarithm of its determinant. It reports false unless it is positive definite.
func (t triangle) factorise() (logDet float64, ok bool) {
	for i, row := range t {
		for j, above := range t[:i] {
			row[j] = (row[j] - floats.Dot(row[:j], above[:j])) / above[j]
		}
		pivot := row[i] - floats.Dot(row[:i], row[:i])
		if !(pivot > 0) {
			return 0, false
		}
		row[i] = math.Sqrt(pivot)
		logDet += math.Log(pivot)
	}
	return logDet, true
}

// whiten turns v into L⁻¹v.
func (t triangle) whiten(v []float64) []float64 {
	for i, row := range t {
		v[i] = (v[i] - floats.Dot(row[:i], v[:i])) / row[i]
	}
	return v
}

// weigh turns v into L⁻ᵀv.
func (t triangle) weigh(v []float64) []float64 {
	for i := len(t) - 1; i >= 0; i-- {
		v[i] /= t[i][i]
		floats.AddScaled(v[:i], -v[i], t[i][:i])
	}
	return v
}

// inverse returns (LLᵀ)⁻¹.
func (t triangle) inverse() triangle { return t.invert(newTriangle(len(t)), newTriangle(len(t))) }

// invert writes (LLᵀ)⁻¹, and uses another triangle for the columns of L⁻¹, the last first.
func (t triangle) invert(inverse, columns triangle) triangle {
	size := len(t)
	for j := range size {
		column := columns[size-1-j]
		column[0] = 1 / t[j][j]
		for i := j + 1; i < size; i++ {
			column[i-j] = -floats.Dot(t[i][j:i], column[:i-j]) / t[i][i]
		}
	}
	for i, row := range inverse {
		for j := range row {
			row[j] = floats.Dot(columns[size-1-i], columns[size-1-j][i-j:])
		}
	}
	return inverse
}
