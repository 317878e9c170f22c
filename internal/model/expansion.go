package model

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

const (
	// An Expansion's terms have at most these degrees: those of one variable, and those of two.
	soloDegree, pairDegree = 12, 10
	// mostPairTerms bounds the time of a fit. With many variables it lowers the pairs' degree.
	mostPairTerms = 2500
	// degreePrice is what each degree adds to a term's cost, and pairPrice what a second variable does. Where
	// places crowd, many terms explain the same, and the plainest is the likeliest to hold elsewhere too.
	degreePrice, pairPrice = 2, 4
)

// Expansion is a sparse polynomial chaos expansion (Blatman and Sudret, 2011): a few Legendre polynomials of
// one variable or two, over the unit box. What it learns in one place holds everywhere, so it bridges the
// gaps between crowds of places in which a Process falls back to its mean.
type Expansion struct {
	factors  []legendre
	terms    Polynomial // of the factors
	constant float64
}

// legendre is the Legendre polynomial of some degree in one variable, over the unit interval.
type legendre struct{ variable, degree int }

// at follows Bonnet's recurrence.
func (l legendre) at(u []float64) float64 {
	x, value, before := 2*u[l.variable]-1, 1.0, 0.0
	for d := range l.degree {
		value, before = (float64(2*d+1)*x*value-float64(d)*before)/float64(d+1), value
	}
	return value
}

// FitExpansion chooses terms one by one, and keeps as many as pay for themselves. It ignores origins and guesses.
func FitExpansion(d Data) *Expansion {
	e := &Expansion{factors: legendresOf(d.Places)}
	if len(e.factors) > 0 {
		columns := make([][]float64, len(e.factors))
		for i, factor := range e.factors {
			for _, u := range d.Places {
				columns[i] = append(columns[i], factor.at(u))
			}
		}
		e.terms = e.choose(newTermSet(columns, e.stock(len(d.Places[0])), centred), centred(d.Values))
	}
	missed := 0.0
	for i, u := range d.Places {
		missed += d.Values[i] - e.Value(u)
	}
	e.constant = missed / float64(len(d.Places))
	return e
}

func centred(values []float64) []float64 {
	values = slices.Clone(values)
	floats.AddConst(-stat.Mean(values, nil), values)
	return values
}

// legendresOf gives each variable the degrees that its levels can tell apart.
func legendresOf(places [][]float64) (factors []legendre) {
	for k := range places[0] {
		levels := map[float64]bool{}
		for _, u := range places {
			levels[u[k]] = true
		}
		for degree := 1; degree <= min(soloDegree, len(levels)-1); degree++ {
			factors = append(factors, legendre{k, degree})
		}
	}
	return factors
}

// stock lists the terms to choose from.
func (e *Expansion) stock(variables int) (terms Polynomial) {
	highest := pairDegree
	for pairs := variables * (variables - 1) / 2; pairs*highest*(highest-1)/2 > mostPairTerms; {
		highest--
	}
	for i, a := range e.factors {
		terms = append(terms, Term{i, one, 1})
		for j, b := range e.factors[:i] {
			if a.variable != b.variable && a.degree+b.degree <= highest {
				terms = append(terms, Term{i, j, 1})
			}
		}
	}
	return terms
}

func (e *Expansion) price(t Term) float64 {
	if t.J == one {
		return float64(degreePrice * e.factors[t.I].degree)
	}
	return float64(degreePrice*(e.factors[t.I].degree+e.factors[t.J].degree) + pairPrice)
}

// choose is a forward selection, cut where the extended Bayesian information criterion is least.
func (e *Expansion) choose(s *termSet, values []float64) Polynomial {
	const exact = 1e-12 // the share of the variance below which only rounding is left
	places, total := float64(len(values)), floats.Dot(values, values)
	path, left := s.newPath(values), total
	count, lowest := 0, 0.0
	for k := 1; k <= len(values)/2 && k <= count+2*patience && left > exact*total; k++ {
		best, cheapest := -1, math.Inf(1)
		for t, term := range s.terms {
			if explained := path.explains(t); explained > 0 {
				if cost := places*math.Log(max(1-explained/left, exact)) + e.price(term); cost < cheapest {
					best, cheapest = t, cost
				}
			}
		}
		if best < 0 {
			break
		}
		left = max(left-path.explains(best), exact*total)
		path.add(best)
		if cost := places*math.Log(left/total) + float64(k)*math.Log(places*float64(len(s.terms))); cost < lowest {
			count, lowest = k, cost
		}
	}
	return path.regression(count, values)
}

// Value returns the expansion at u.
func (e *Expansion) Value(u []float64) float64 {
	sum := e.constant
	for _, t := range e.terms {
		product := t.Weight * e.factors[t.I].at(u)
		if t.J != one {
			product *= e.factors[t.J].at(u)
		}
		sum += product
	}
	return sum
}
