package model

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

const (
	// spareEquations is how many more places than terms make a perfect fit credible.
	spareEquations = 3
	// patience is how many terms in a row may fail to pay before a search gives up.
	patience = 12
	// leastUnspent is the share of a term that must lie outside the chosen ones, for it to be more than rounding.
	leastUnspent = 1e-9
)

// termSet is a stock of terms from which forward selection builds regressions.
type termSet struct {
	terms    Polynomial  // weighted so that their columns have length 1
	columns  [][]float64 // each term at each place, transformed
	products [][]float64 // of each column with all others, once asked for
}

func newTermSet(variables [][]float64, terms Polynomial, transform func([]float64) []float64) *termSet {
	s := &termSet{}
	raw := make([]float64, len(variables[0]))
	for _, t := range terms {
		for i := range raw {
			raw[i] = 1
		}
		for _, index := range []int{t.I, t.J} {
			if index != one {
				floats.Mul(raw, variables[index])
			}
		}
		column := transform(raw)
		if length := math.Sqrt(floats.Dot(column, column)); length > 1e-9 {
			floats.Scale(1/length, column)
			s.terms, s.columns = append(s.terms, Term{t.I, t.J, 1 / length}), append(s.columns, column)
		}
	}
	s.products = make([][]float64, len(s.terms))
	return s
}

func (s *termSet) productsWith(values []float64) []float64 {
	products := make([]float64, len(s.columns))
	for t, column := range s.columns {
		products[t] = floats.Dot(column, values)
	}
	return products
}

// choose returns the regression with the best information criterion, and what
// that charges for its terms. It leaves the residual in values.
func (s *termSet) choose(values []float64, freedom int) (p Polynomial, charge float64) {
	total := floats.Dot(values, values)
	limit, complete := freedom/2, len(s.terms) <= freedom-spareEquations
	if complete {
		limit = len(s.terms)
	}
	price := math.Log(float64(max(freedom, 2))) + math.Log(float64(len(s.terms)+1))
	path := s.newPath(values)
	count, lowest, left := 0, 0.0, total
	for k := 1; k <= limit && left > 1e-14*total && (complete || k <= count+patience); k++ {
		explained := path.extend()
		if explained == 0 {
			break
		}
		left = max(left-explained, 1e-15*total)
		due := float64(k)*price - float64(freedom)*math.Log(1-float64(k)/float64(freedom))
		if cost := float64(freedom)*math.Log(left/total) + due; cost < lowest {
			count, lowest, charge = k, cost, due
		}
	}
	return path.regression(count, values), charge
}

// termPath is a forward selection in progress: a pivoted Cholesky factorisation of the terms' products.
type termPath struct {
	*termSet
	chosen  []int
	factor  [][]float64 // for each chosen term, its new direction's product with every term
	unspent []float64   // each term's square length outside the chosen ones
	pulls   []float64   // each term's product with the residual
}

func (s *termSet) newPath(values []float64) *termPath {
	return &termPath{termSet: s, unspent: slices.Repeat([]float64{1}, len(s.terms)), pulls: s.productsWith(values)}
}

// extend adds the term that explains most, and returns how much; 0 if none is left.
func (p *termPath) extend() (explained float64) {
	best := -1
	for t, unspent := range p.unspent {
		if pull := p.pulls[t]; unspent > leastUnspent && pull*pull > explained*unspent {
			best, explained = t, pull*pull/unspent
		}
	}
	if best < 0 {
		return 0
	}
	p.add(best)
	return explained
}

// explains returns what a term would take off the residual's square: 0 if the chosen ones all but span it.
func (p *termPath) explains(t int) float64 {
	if p.unspent[t] <= leastUnspent {
		return 0
	}
	return p.pulls[t] * p.pulls[t] / p.unspent[t]
}

func (p *termPath) add(best int) {
	if p.products[best] == nil {
		p.products[best] = p.productsWith(p.columns[best])
	}
	row := slices.Clone(p.products[best])
	for _, earlier := range p.factor {
		floats.AddScaled(row, -earlier[best], earlier)
	}
	length := math.Sqrt(p.unspent[best])
	floats.Scale(1/length, row)
	floats.AddScaled(p.pulls, -p.pulls[best]/length, row)
	for t, v := range row {
		p.unspent[t] -= v * v
	}
	p.chosen, p.factor = append(p.chosen, best), append(p.factor, row)
}

// regression fits the first chosen terms, and leaves the residual in values.
func (p *termPath) regression(count int, values []float64) (fitted Polynomial) {
	for _, t := range p.chosen[:count] {
		fitted = append(fitted, Term{p.terms[t].I, p.terms[t].J, 0})
	}
	for range 2 { // the second pass wins back the digits that the normal equations lose
		for k, weight := range p.solve(count, values) {
			t := p.chosen[k]
			fitted[k].Weight += weight * p.terms[t].Weight
			floats.AddScaled(values, -weight, p.columns[t])
		}
	}
	return fitted
}

// solve returns the least-squares weights of the first chosen terms.
func (p *termPath) solve(count int, values []float64) []float64 {
	weights := make([]float64, count)
	for k, t := range p.chosen[:count] {
		sum := floats.Dot(p.columns[t], values)
		for i, earlier := range p.factor[:k] {
			sum -= earlier[t] * weights[i]
		}
		weights[k] = sum / p.factor[k][t]
	}
	for k := count - 1; k >= 0; k-- {
		for i := k + 1; i < count; i++ {
			weights[k] -= p.factor[k][p.chosen[i]] * weights[i]
		}
		weights[k] /= p.factor[k][p.chosen[k]]
	}
	return weights
}
