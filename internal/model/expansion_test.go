package model

import (
	"math"
	"math/rand/v2"
	"testing"
)

// The third variable has two levels, on which higher degrees would only repeat the first.
func TestAnExpansionFindsASparsePolynomialFromPlacesInOneCorner(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	truth := func(u []float64) float64 { return 5 + u[0]*u[0]*u[0] - 2*u[0]*u[1] + 3*u[2]*u[1] }
	place := func(side float64) []float64 {
		return []float64{side * rng.Float64(), side * rng.Float64(), float64(rng.IntN(2)), rng.Float64()}
	}
	var d Data
	for range 60 {
		u := place(0.7)
		d.Places, d.Values = append(d.Places, u), append(d.Values, truth(u))
	}
	e := FitExpansion(d)
	for range 100 {
		if u := place(1); math.Abs(e.Value(u)-truth(u)) > 1e-6 {
			t.Fatalf("at %v it gives %g, not %g", u, e.Value(u), truth(u))
		}
	}
}
