// Package solve is the ground that every optimisation method stands on. A
// method sees a unit box, a budget and an Evaluator, and only asks for points:
// either in blocking batches from a loop of its own, or as a Proposer. It must be
// deterministic: no decision may depend on the clock or on map order.
package solve

import (
	"context"
	"fmt"
	"math"
)

// Problem is all that a search needs to know of a design problem.
type Problem struct {
	Variables   []Variable
	Objectives  int
	Constraints []Constraint
	// Evaluate returns the objectives, all minimised, and the constraints'
	// residuals at x. It must be safe to call from several goroutines. An error
	// fails that one design.
	Evaluate func(ctx context.Context, x []float64) (f, g []float64, err error)
	// Screen, if not nil, gives at no cost the residuals that need no evaluation,
	// and NaN for the others. A design that breaks one of them is not evaluated.
	Screen func(x []float64) []float64
	// IsCostly says that an evaluation is a run of a solver, and is never worth
	// repeating for a design that differs only by rounding.
	IsCostly bool
	// Anatomy, if not nil, tells what follows from a solver's outputs at no cost.
	Anatomy *Anatomy
}

// ScreenedOut returns the index of a constraint that rules a design out before
// its evaluation, or -1.
func (p *Problem) ScreenedOut(x []float64) int {
	if p.Screen != nil {
		for i, residual := range p.Screen(x) {
			if !math.IsNaN(residual) && !p.Constraints[i].Holds(residual) {
				return i
			}
		}
	}
	return -1
}

// Constraint asks for a residual ≤ 0, or = 0, to within Tolerance.
type Constraint struct {
	Equality  bool    `json:"equality"`
	Tolerance float64 `json:"tolerance"`
}

// Rounding is an inequality's usual tolerance. It only forgives rounding errors.
const Rounding = 1e-6

// Excess turns a residual into a value that is ≤ 0, but for Rounding, where the constraint holds.
func (c Constraint) Excess(residual float64) float64 {
	if c.Equality {
		return math.Abs(residual) - c.Tolerance
	}
	return residual - c.Allowance()
}

// Allowance is the part of an inequality's tolerance that moves its limit.
func (c Constraint) Allowance() float64 {
	if c.Tolerance > Rounding {
		return c.Tolerance
	}
	return 0
}

// Holds reports whether a residual is acceptable.
func (c Constraint) Holds(residual float64) bool {
	if c.Equality {
		residual = math.Abs(residual)
	}
	return residual <= c.Tolerance
}

// Phase tells which kind of search asked for a design.
type Phase string

// The phases of a run. Reused marks a design taken over from an earlier run,
// which costs no budget.
const (
	Global Phase = "global"
	Local  Phase = "local"
	Reused Phase = "reused"
)

// Evaluation is one entry of a run's history. Its slices are never changed.
type Evaluation struct {
	ID       int       // rises through the history, from 1; see Position
	X        []float64 // every variable, in its own unit
	F        []float64 // objectives, all minimised; nil after a failure
	G        []float64 // constraints' signed residuals; nil after a failure
	Feasible bool
	Failure  string // why the evaluation failed; empty if it did not
	Phase    Phase
	Step     string // the part of the method that asked for it, such as "DFMO"
}

// Failed reports whether the design gave no usable values.
func (e *Evaluation) Failed() bool { return e.Failure != "" }

// Objectives returns the evaluations' objective vectors.
func Objectives(evaluations []*Evaluation) [][]float64 {
	vectors := make([][]float64, len(evaluations))
	for i, e := range evaluations {
		vectors[i] = e.F
	}
	return vectors
}

// Assess evaluates one design outside any budget.
func (p *Problem) Assess(ctx context.Context, x []float64) Evaluation {
	f, g, err := p.Evaluate(ctx, x)
	if err == nil {
		err = firstNotFinite("objective", f)
	}
	if err == nil {
		err = firstNotFinite("constraint", g)
	}
	if err != nil {
		return Evaluation{X: x, Failure: err.Error()}
	}
	return Evaluation{X: x, F: f, G: g, Feasible: p.Allows(g)}
}

// AssessAll evaluates designs outside any budget, several at once, and numbers them from 1.
func (p *Problem) AssessAll(ctx context.Context, designs [][]float64, workers int) ([]*Evaluation, error) {
	points, evaluations := make([]*Point, len(designs)), make([]*Evaluation, 0, len(designs))
	for i, x := range designs {
		points[i] = &Point{Evaluation: Evaluation{X: x}}
	}
	err := (&pool{problem: p, workers: workers}).evaluate(ctx, points, func(point *Point) error {
		evaluations = append(evaluations, &point.Evaluation)
		point.ID = len(evaluations)
		return nil
	})
	return evaluations, err
}

// Allows reports whether every constraint holds at the residuals g.
func (p *Problem) Allows(g []float64) bool {
	for i, c := range p.Constraints {
		if !c.Holds(g[i]) {
			return false
		}
	}
	return true
}

// NotFinite reports whether a value is NaN or infinite, and so no result.
func NotFinite(v float64) bool { return math.IsNaN(v) || math.IsInf(v, 0) }

func firstNotFinite(kind string, values []float64) error {
	for i, v := range values {
		if NotFinite(v) {
			return fmt.Errorf("%s %d is %v", kind, i+1, v)
		}
	}
	return nil
}
