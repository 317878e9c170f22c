package workbench

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/hullfront/hullfront/internal/decide"
	"github.com/hullfront/hullfront/internal/problem"
	"github.com/hullfront/hullfront/internal/run"
)

const (
	usualKnees           = 3
	usualRepresentatives = 5
)

// Choice is what a rule makes of the filtered designs.
type Choice struct {
	Designs []Ref  `json:"designs"` // empty if no feasible design passes the filter
	Why     string `json:"why"`

	rows []*row
}

func objectivesOf(model *problem.Model) []decide.Objective {
	objectives := make([]decide.Objective, len(model.Objectives))
	for j, o := range model.Objectives {
		objectives[j] = decide.Objective{Name: o.Name, Unit: o.Unit, Maximise: o.Maximize}
	}
	return objectives
}

// Choose applies the query's rule to all the feasible designs that pass its filter.
func (b *Bench) Choose(ctx context.Context, q Query) (Choice, error) {
	rows, err := b.filtered(ctx, q)
	if err != nil {
		return Choice{}, err
	}
	choice := Choice{Designs: []Ref{}}
	if rows = feasible(rows); len(rows) == 0 {
		if choice.Why = "No feasible design passes the filter. Widen it, or search more here."; len(b.front) == 0 {
			choice.Why = "No design is feasible yet. Search more, or ease the constraints."
		}
		return choice, nil
	}
	set, err := decide.New(objectivesOf(b.Model), vectorsOf(rows))
	if err != nil {
		return choice, err
	}
	suggested, err := b.apply(set, q)
	if err != nil {
		return choice, run.BadInput(err)
	}
	choice.Why, choice.rows = suggested.Why, pick(rows, suggested.Indices)
	if len(q.Filter) > 0 {
		choice.Why += " Only the designs that pass the filter count."
	}
	for _, r := range choice.rows {
		choice.Designs = append(choice.Designs, r.ref())
	}
	return choice, nil
}

func (b *Bench) apply(set *decide.Set, q Query) (decide.Choice, error) {
	switch q.Rule {
	case "", "knees":
		return set.Knees(min(cmp.Or(q.Count, usualKnees), decide.MaxRepresentatives)), nil
	case "weights":
		return set.Weighted(q.Weights)
	case "topsis":
		return set.TOPSIS(q.Weights)
	case "levels":
		if slices.ContainsFunc(q.Levels, func(level float64) bool { return !math.IsNaN(level) }) {
			return set.Aspire(q.Levels)
		}
		choice, err := set.Weighted(nil)
		choice.Why = "No level is set yet. " + choice.Why
		return choice, err
	case "representatives":
		return set.Representatives(cmp.Or(q.Count, usualRepresentatives))
	}
	return decide.Choice{}, run.Refuse("rule", "rule must be knees, weights, levels, topsis or representatives, not %q", q.Rule)
}
