package insight

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/stat"

	"github.com/hullfront/hullfront/internal/order"
	"github.com/hullfront/hullfront/internal/solve"
)

// Role is what a variable does along the front.
type Role string

// The roles, from the most telling.
const (
	TradeOff Role = "trade-off"
	AtBound  Role = "at a bound"
	StaysPut Role = "stays put"
	Wanders  Role = "wanders"
)

const (
	fewestOnFront = 5
	mostDrawn     = 150
	// closeToBound and closeToLimit are shares of a variable's range, and of a constraint's usual slack.
	closeToBound, closeToLimit = 0.01, 0.05
	// narrow is the share of its range within which a variable stays put, for the middle 80% of the front.
	narrow = 0.05
	// clearTrend is the rank correlation with an objective at which a variable makes the trade-off.
	clearTrend = 0.6
	// mostly and often are shares of the front.
	mostly, often = 0.85, 0.15
)

// AlongFront tells what changes from one end of the front to the other, and what holds it back.
type AlongFront struct {
	Designs   int       `json:"designs"`
	Middle    int       `json:"middle"`    // the id of the design half way along it; 0 if it is empty
	Note      string    `json:"note"`      // why nothing is said, if so
	Objective []float64 `json:"objective"` // the first, for some designs from its best to its worst
	Variables []Conduct `json:"variables"`
	Limits    []Limit   `json:"limits"` // the most often reached first
}

// Conduct is how one variable behaves along the front.
type Conduct struct {
	Variable int       `json:"variable"`
	Role     Role      `json:"role"`
	Verdict  string    `json:"verdict"`
	Values   []float64 `json:"values"` // at the designs of AlongFront.Objective
}

// Limit is a bound or a constraint that designs of the front press against.
type Limit struct {
	Name  string  `json:"name"`
	Text  string  `json:"text"`
	Share float64 `json:"share"` // of the front
}

// AlongFront describes a front of the study's evaluations.
func (s *Study) AlongFront(front []*solve.Evaluation) AlongFront {
	a := AlongFront{Designs: len(front), Objective: []float64{}, Variables: []Conduct{}, Limits: []Limit{}}
	if len(front) == 0 {
		a.Note = "The front is empty."
		return a
	}
	front = slices.SortedFunc(slices.Values(front), func(a, b *solve.Evaluation) int { return slices.Compare(a.F, b.F) })
	front = evened(front)
	a.Middle, a.Limits = front[len(front)/2].ID, s.limits(front)
	if len(front) < fewestOnFront {
		a.Note = fmt.Sprintf("Too few designs to show a trend: the front has %d, and it takes %d.", len(front), fewestOnFront)
		return a
	}
	drawn := make([]*solve.Evaluation, min(len(front), mostDrawn))
	for i := range drawn {
		drawn[i] = front[i*(len(front)-1)/(len(drawn)-1)]
		a.Objective = append(a.Objective, s.model.Objectives[0].Signed(drawn[i].F[0]))
	}
	objectiveRanks := make([][]float64, len(s.model.Objectives))
	for j := range objectiveRanks {
		objectiveRanks[j] = ranks(gather(front, func(e *solve.Evaluation) float64 { return e.F[j] }))
	}
	for _, k := range s.varied {
		value := func(e *solve.Evaluation) float64 { return e.X[k] }
		c := Conduct{Variable: k, Values: gather(drawn, value)}
		c.Role, c.Verdict = s.conduct(s.model.Variables[k], gather(front, value), objectiveRanks)
		a.Variables = append(a.Variables, c)
	}
	return a
}

// evened keeps one design in each cell of a grid over the objectives, so that a stretch of the
// front counts by its size, and not by how a search has crowded it. A front of few cells stays whole.
func evened(front []*solve.Evaluation) []*solve.Evaluation {
	const mostSteps, cellsOnFront = 100, 400
	objectives := len(front[0].F)
	steps := min(mostSteps, math.Pow(cellsOnFront, 1/float64(max(1, objectives-1))))
	cells := make([]string, len(front))
	for j := range objectives {
		values := gather(front, func(e *solve.Evaluation) float64 { return e.F[j] })
		least, most := slices.Min(values), slices.Max(values)
		for i, value := range values {
			cells[i] += string(rune(steps * (value - least) / cmp.Or(most-least, 1)))
		}
	}
	var kept []*solve.Evaluation
	isTaken := map[string]bool{}
	for i, cell := range cells {
		if !isTaken[cell] {
			kept, isTaken[cell] = append(kept, front[i]), true
		}
	}
	if len(kept) < fewestOnFront {
		return front
	}
	return kept
}

func (s *Study) conduct(v solve.Variable, values []float64, objectiveRanks [][]float64) (Role, string) {
	sorted := order.Of(values)
	low, high := sorted.Trimmed(10)
	least, middle, most := sorted[0], sorted.Median(), sorted[len(sorted)-1]
	if v.IsLabelled() {
		if least == most {
			return StaysPut, "Stays " + v.Spell(middle) + "."
		} else if low == high {
			return StaysPut, "Stays " + v.Spell(middle) + " on most of the front."
		}
		return TradeOff, "Different choices suit different designs of the front."
	}
	for side, bound := range []float64{v.Min, v.Max} {
		if share := shareAt(v, bound, values); share == 1 {
			return AtBound, fmt.Sprintf("Stays at its %s bound, %s.", boundNames[side], written(v, bound))
		} else if share >= mostly {
			return AtBound, fmt.Sprintf("Stays at its %s bound, %s, on %d%% of the front.", boundNames[side], written(v, bound), int(100*share))
		}
	}
	span := fmt.Sprintf("from %s to %s", written(v, least), written(v, most))
	if v.Place(high)-v.Place(low) <= narrow {
		if v.Place(most)-v.Place(least) > 2*narrow {
			return StaysPut, fmt.Sprintf("Stays near %s on most of the front, but ranges %s.", written(v, middle), span)
		}
		return StaysPut, "Stays near " + written(v, middle) + "."
	}
	strongest, trend, own := 0, 0.0, ranks(values)
	for j, other := range objectiveRanks {
		// With two objectives both trends are equal but for rounding, and the first is named.
		if r := stat.Correlation(own, other, nil); math.Abs(r) > math.Abs(trend)+1e-9 {
			strongest, trend = j, r
		}
	}
	// Of a few designs, chance alone gives correlations of about 1/√(n − 1).
	if math.Abs(trend) < max(clearTrend, 1.8/math.Sqrt(float64(len(values)-1))) {
		return Wanders, "Ranges " + span + " with no clear trend."
	}
	direction := "Lower"
	if trend < 0 {
		direction = "Higher"
	}
	return TradeOff, fmt.Sprintf("%s goes with better %s. Ranges %s.", direction, s.model.Objectives[strongest].Name, span)
}

var boundNames = [2]string{"lower", "upper"}

func shareAt(v solve.Variable, bound float64, values []float64) float64 {
	count := 0
	for _, value := range values {
		if math.Abs(v.Place(value)-v.Place(bound)) <= closeToBound {
			count++
		}
	}
	return float64(count) / float64(len(values))
}

func (s *Study) limits(front []*solve.Evaluation) []Limit {
	limits := []Limit{}
	for _, k := range s.varied {
		v, values := s.model.Variables[k], gather(front, func(e *solve.Evaluation) float64 { return e.X[k] })
		for side, bound := range []float64{v.Min, v.Max} {
			// Of a few values, each is taken often by chance.
			if share := shareAt(v, bound, values); share >= often && !v.IsLabelled() && (v.Levels() == 0 || share*v.Levels() > 1.5) {
				limits = append(limits, Limit{v.Name, fmt.Sprintf("its %s bound, %s", boundNames[side], written(v, bound)), share})
			}
		}
	}
	everywhere := s.spread(nil, mostFitted)
	for i, c := range s.model.Constraints {
		var slacks []float64
		for _, n := range everywhere {
			if residual := s.evaluations[n].G[i]; residual < 0 {
				slacks = append(slacks, -residual)
			}
		}
		slices.Sort(slacks)
		margin, reached := 0.0, 0
		if len(slacks) > 0 {
			margin = closeToLimit * slacks[len(slacks)/2]
		}
		for _, e := range front {
			if c.Equality || e.G[i] >= -margin {
				reached++
			}
		}
		if share := float64(reached) / float64(len(front)); share >= often {
			limits = append(limits, Limit{c.Name, c.Formula, share})
		}
	}
	slices.SortStableFunc(limits, func(a, b Limit) int { return cmp.Compare(b.Share, a.Share) })
	return limits
}

func gather(evaluations []*solve.Evaluation, value func(*solve.Evaluation) float64) []float64 {
	values := make([]float64, len(evaluations))
	for i, e := range evaluations {
		values[i] = value(e)
	}
	return values
}

// ranks gives equal values the mean of their ranks, as Spearman's correlation asks.
func ranks(values []float64) []float64 {
	sorted, ranked := slices.Sorted(slices.Values(values)), make([]float64, len(values))
	for i, v := range values {
		below, _ := slices.BinarySearch(sorted, v)
		upTo, _ := slices.BinarySearch(sorted, math.Nextafter(v, math.Inf(1)))
		ranked[i] = float64(below+upTo) / 2
	}
	return ranked
}

// written rounds a value to four digits, or to more where its range is narrow. A bound, or one of a few values, stays as it is.
func written(v solve.Variable, value float64) string {
	const leastDigits, digitsOfRange = 4, 3
	rounded := value
	if v.Levels() == 0 && value != v.Min && value != v.Max && value != 0 {
		digits := max(leastDigits, digitsOfRange+int(math.Ceil(math.Log10(math.Abs(value)/(v.Max-v.Min)))))
		rounded, _ = strconv.ParseFloat(strconv.FormatFloat(value, 'g', digits, 64), 64) // it has just been printed
	}
	if v.Unit == "" {
		return v.Spell(rounded)
	}
	return v.Spell(rounded) + " " + v.Unit
}
