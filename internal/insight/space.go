// Package insight tells what drives a design: which variables matter and how, what holds
// the front back, and what a nearby design would give. It reads stored evaluations, and makes none.
package insight

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/hullfront/hullfront/internal/model"
	"github.com/hullfront/hullfront/internal/problem"
	"github.com/hullfront/hullfront/internal/solve"
)

// alike is the distance in the unit box within which a second design teaches a model
// nothing new of the whole, and only draws its scales towards the crowd.
const alike = 0.03

// Output is an objective or a constraint.
type Output struct {
	problem.Label
	Index        int  `json:"index"` // the objectives count first, then the constraints
	IsConstraint bool `json:"constraint"`
}

// Outputs lists a problem's objectives and then its constraints.
func Outputs(m *problem.Model) (outputs []Output) {
	for _, o := range m.Objectives {
		outputs = append(outputs, Output{Label: o.Label, Index: len(outputs)})
	}
	for _, c := range m.Constraints {
		outputs = append(outputs, Output{Label: problem.Label{Name: c.Name}, Index: len(outputs), IsConstraint: true})
	}
	return outputs
}

// Study is a run's usable evaluations, placed for the models.
type Study struct {
	model       *problem.Model
	evaluations []*solve.Evaluation
	places      [][]float64
	// varied lists the variables that take more than one value. Those from column[i] to column[i+1]
	// are the i-th's coordinates: its place in the unit interval, or one for each of its labels.
	varied, column []int
}

// NewStudy leaves out the evaluations that failed.
func NewStudy(m *problem.Model, evaluations []*solve.Evaluation) *Study {
	s := &Study{model: m, evaluations: slices.DeleteFunc(slices.Clone(evaluations), (*solve.Evaluation).Failed), column: []int{0}}
	for k, v := range m.Variables {
		differs := func(e *solve.Evaluation) bool { return e.X[k] != s.evaluations[0].X[k] }
		if !v.IsFixed() && slices.ContainsFunc(s.evaluations, differs) {
			s.varied, s.column = append(s.varied, k), append(s.column, s.columns()+max(1, len(v.Labels)))
		}
	}
	for _, e := range s.evaluations {
		s.places = append(s.places, s.place(e.X))
	}
	return s
}

func (s *Study) columns() int { return s.column[len(s.column)-1] }

func (s *Study) variable(i int) solve.Variable { return s.model.Variables[s.varied[i]] }

func (s *Study) place(x []float64) []float64 {
	place := make([]float64, s.columns())
	for i, k := range s.varied {
		s.put(place, i, x[k])
	}
	return place
}

// put gives the i-th varied variable a value in a place.
func (s *Study) put(place []float64, i int, value float64) {
	v, own := s.variable(i), place[s.column[i]:s.column[i+1]]
	if !v.IsLabelled() {
		own[0] = v.Place(value)
		return
	}
	clear(own)
	own[int(v.Nearest(value))] = 1
}

// value reads an output as users do: an objective in its own sign, and a constraint as a residual.
func (s *Study) value(e *solve.Evaluation, o Output) float64 {
	if o.IsConstraint {
		return e.G[o.Index-len(e.F)]
	}
	return s.model.Objectives[o.Index].Signed(e.F[o.Index])
}

// data is what a model of an output is fitted to: the chosen evaluations.
func (s *Study) data(chosen []int, o Output) model.Data {
	d := model.Data{Origins: make([]float64, s.columns())}
	for i := range s.varied {
		if v := s.variable(i); v.Min > 0 && !v.Log && v.Values == nil {
			d.Origins[s.column[i]] = min(0, v.Place(0))
		}
	}
	for _, i := range chosen {
		d.Places, d.Values = append(d.Places, s.places[i]), append(d.Values, s.value(s.evaluations[i], o))
	}
	return d
}

// spread adds to some chosen evaluations, up to a count, always the one farthest from all before it. A search
// crowds its designs near the front, and a model of the whole box learns most from the others.
func (s *Study) spread(chosen []int, count int) []int {
	if len(s.places) == 0 {
		return nil
	}
	gaps := slices.Repeat([]float64{math.Inf(1)}, len(s.places))
	for next := 0; next < count; next++ {
		if next == len(chosen) {
			farthest := floats.MaxIdx(gaps)
			if gaps[farthest] <= alike*alike {
				break
			}
			chosen = append(chosen, farthest)
		}
		for i, place := range s.places {
			gaps[i] = min(gaps[i], model.SquaredDistance(place, s.places[chosen[next]]))
		}
	}
	return chosen
}

// needed is the fewest designs from which anything is said: fewer can be fitted by chance.
func (s *Study) needed() int {
	const fewest, eachColumn = 10, 3
	return max(fewest, eachColumn*s.columns())
}

func fit(d model.Data) *model.Process { return new(model.Learner).Fit(d) }

func isConstant(values []float64) bool { return slices.Min(values) == slices.Max(values) }
