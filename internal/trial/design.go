package trial

import (
	"cmp"
	"context"
	"fmt"

	"github.com/hullfront/hullfront/internal/problem"
	"github.com/hullfront/hullfront/internal/solve"
	"github.com/hullfront/hullfront/internal/store"
)

// Design is one evaluation as a user reads it, in the order of the model's lists.
type Design struct {
	ID          int               `json:"id"`               // 0 outside a run
	Variables   []float64         `json:"variables"`        // a label by its index
	Labels      map[string]string `json:"labels,omitempty"` // by the variable's name
	Quantities  []*float64        `json:"quantities"`       // null where not defined
	Objectives  []float64         `json:"objectives"`       // each in its own sign
	Constraints []float64         `json:"constraints"`      // ≤ 0 where one holds
	Holds       []bool            `json:"holds"`
	Readings    []string          `json:"readings"` // of the constraints, such as "1.049 ≥ 1"
	Limited     []*float64        `json:"limited"`  // what each constraint limits; null where not defined
	Feasible    bool              `json:"feasible"`
	OnFront     bool              `json:"on_front"`
	Failure     string            `json:"failure"`
	Phase       solve.Phase       `json:"phase"`
	Step        string            `json:"step"`

	Folder        string               `json:"folder,omitempty"` // of its solver's files, within the run's
	SolverFailure *store.Failure       `json:"solver_failure"`
	Predictions   []problem.Prediction `json:"predictions"` // of the surrogates
	HullWarnings  []string             `json:"hull_warnings,omitempty"`
	// SolverWarnings are only for a design that is tried outside any run; a run keeps them among its notes.
	SolverWarnings []string `json:"solver_warnings,omitempty"`
}

// Describe spells an evaluation out, with its trial if it has one.
func (j *Judge) Describe(ctx context.Context, e *solve.Evaluation) (Design, error) {
	found, err := j.find(ctx, e.X)
	model, result := j.model, cmp.Or(found, &store.Trial{})
	d := Design{
		ID: e.ID, Variables: e.X, Feasible: e.Feasible, Failure: e.Failure, Phase: e.Phase, Step: e.Step,
		Labels: map[string]string{}, Objectives: []float64{}, Constraints: []float64{}, Holds: []bool{},
		SolverFailure: result.Failure, Predictions: model.PredictionsAt(e.X, result.Outputs), HullWarnings: model.HullWarnings(e.X),
	}
	quantities := model.QuantitiesAt(e.X, result.Outputs)
	d.Readings = model.Readings(e, quantities)
	d.Quantities, d.Limited = orNull(quantities), orNull(model.LimitedAt(e.X, quantities))
	for i, v := range model.Variables {
		if v.IsLabelled() {
			d.Labels[v.Name] = v.Spell(e.X[i])
		}
	}
	for i, v := range e.F {
		d.Objectives = append(d.Objectives, model.Objectives[i].Signed(v))
	}
	for i, v := range e.G {
		c := model.Constraints[i]
		d.Constraints, d.Holds = append(d.Constraints, c.Excess(v)), append(d.Holds, c.Holds(v))
	}
	return d, err
}

func orNull(values []float64) []*float64 {
	defined := make([]*float64, len(values))
	for i, v := range values {
		if !solve.NotFinite(v) {
			defined[i] = &v
		}
	}
	return defined
}

// Baseline returns the problem's existing design. It is nil if there is none, or
// if it needs a simulation that has not been made.
func (j *Judge) Baseline(ctx context.Context) (*Design, error) {
	x := j.model.Baseline()
	if x == nil {
		return nil, nil
	}
	e, err := j.Assess(ctx, x)
	if e == nil {
		return nil, err
	}
	d, err := j.Describe(ctx, e)
	return &d, err
}

// Shortfall explains an empty front.
type Shortfall struct {
	Message    string `json:"message"`
	Design     int    `json:"design"`     // the least violating; 0 if every evaluation failed
	Constraint string `json:"constraint"` // the one that it breaks most
}

// Shortfall returns nil unless there are evaluations and none is feasible.
func (h *History) Shortfall(model *problem.Model) *Shortfall {
	all := h.All()
	if len(all) == 0 || h.Counts().Front > 0 {
		return nil
	}
	var nearest *solve.Evaluation
	least := 0.0
	for _, e := range all {
		if total, _ := violation(model, e); !e.Failed() && (nearest == nil || total < least) {
			nearest, least = e, total
		}
	}
	if nearest == nil {
		return &Shortfall{Message: fmt.Sprintf("The front is empty: all %d evaluations failed. The first: %s.", len(all), all[0].Failure)}
	}
	_, worst := violation(model, nearest)
	c := model.Constraints[worst]
	return &Shortfall{Design: nearest.ID, Constraint: c.Name, Message: fmt.Sprintf(
		"The front is empty: no feasible design among %d. The least violating is design %d; its worst constraint is %q (%s), missed by %.4g.",
		len(all), nearest.ID, c.Name, c.Formula, c.Excess(nearest.G[worst]))}
}

// violation adds up what the broken constraints miss by, and finds the one that misses most.
func violation(model *problem.Model, e *solve.Evaluation) (total float64, worst int) {
	most := 0.0
	for i, residual := range e.G {
		if c := model.Constraints[i]; !c.Holds(residual) {
			excess := c.Excess(residual)
			total += excess
			if excess > most {
				most, worst = excess, i
			}
		}
	}
	return total, worst
}
