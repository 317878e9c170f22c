package workbench

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"
	"sync"

	"github.com/hullfront/hullfront/internal/decide"
	"github.com/hullfront/hullfront/internal/run"
	"github.com/hullfront/hullfront/internal/trial"
)

const (
	// A constraint is active if its slack is under this share of its usual size,
	// which is the upper quartile over the first designs: those lie all over the box.
	activeShare  = 0.01
	earlyDesigns = 100
	// A variable is at a bound within this share of its range.
	boundShare = 0.002
)

// Detail is a design with what a decision maker asks about it.
type Detail struct {
	trial.Design
	Run    int64         `json:"run"`
	Active []Active      `json:"active"`
	Rates  []decide.Rate `json:"rates"` // against the whole front; empty for an infeasible design
	// RateNote says what the rates' points are, where they could be mistaken.
	RateNote string `json:"rate_note"`
}

// Active is something that holds a design back.
type Active struct {
	Name string `json:"name"`
	Kind string `json:"kind"` // constraint, min or max
}

// Inspect explains the design that a text such as "17" or "2:17" names.
func (b *Bench) Inspect(ctx context.Context, ref string) (Detail, error) {
	r, err := b.find("design", ref)
	if err != nil {
		return Detail{}, err
	}
	details, err := b.inspect(ctx, r)
	if err != nil {
		return Detail{}, err
	}
	return details[0], nil
}

func (b *Bench) inspect(ctx context.Context, rows ...*row) ([]Detail, error) {
	priced := feasible(rows)
	rivals := slices.Concat(priced, b.front)
	prices := sync.OnceValues(func() (*decide.Set, error) {
		return decide.New(objectivesOf(b.Model), vectorsOf(rivals))
	})
	details := make([]Detail, len(rows))
	for i, r := range rows {
		design, err := r.study.Design(ctx, r.ID)
		if err != nil {
			return nil, err
		}
		details[i] = Detail{Design: b.adopt(design, r.study, r), Run: r.study.ID, Active: active(r), Rates: []decide.Rate{}}
		if !r.Feasible {
			continue
		}
		set, err := prices()
		if err != nil {
			return nil, err
		}
		rates, err := set.Rates(slices.Index(priced, r), func(index int) string { return strings.ToLower(b.title(rivals[index])) })
		if err != nil {
			return nil, err
		}
		details[i].Rates = append(details[i].Rates, rates...)
		if r.onFront {
			details[i].RateNote = b.rateNote()
		}
	}
	return details, nil
}

// rateNote covers objectives that are the hull model's changes from the parent: a point of
// operability_change is not a point of operability.
func (b *Bench) rateNote() string {
	var notes []string
	for i, q := range b.Model.Quantities {
		whole, isChange := strings.CutSuffix(q.Name, "_change")
		isOfHull := b.Model.Hull != nil && !b.Model.IsSimulated && slices.Contains(b.Model.Outputs, q)
		if j := b.Model.ObjectiveOfQuantity(i); j >= 0 && isChange && isOfHull {
			notes = append(notes, fmt.Sprintf("A point of %s is 1%% of the parent's %s.", b.Model.Objectives[j].Name, whole))
		}
	}
	return strings.Join(notes, " ")
}

func active(r *row) []Active {
	found, model := []Active{}, r.study.Model
	for i, residual := range r.G {
		c := model.Constraints[i]
		if c.Holds(residual) && (c.Equality || -residual <= max(c.Tolerance, activeShare*usualSize(r.study, i))) {
			found = append(found, Active{c.Name, "constraint"})
		}
	}
	if r.study.Info().Method == run.TableMethod && !model.CanEvaluate {
		return found // a table's bounds are only the ends of its columns
	}
	for i, v := range model.Variables {
		share := (r.X[i] - v.Min) / (v.Max - v.Min)
		if v.Log || v.Values != nil { // their lower values crowd together
			share = (v.Place(r.X[i]) - v.Place(v.Min)) / (v.Place(v.Max) - v.Place(v.Min))
		}
		switch {
		case v.IsFixed() || v.IsLabelled():
		case share <= boundShare:
			found = append(found, Active{v.Name, "min"})
		case share >= 1-boundShare:
			found = append(found, Active{v.Name, "max"})
		}
	}
	return found
}

// usualSize needs one evaluation that did not fail.
func usualSize(study *run.Run, constraint int) float64 {
	var sizes []float64
	for _, e := range study.History.All() {
		if !e.Failed() {
			if sizes = append(sizes, math.Abs(e.G[constraint])); len(sizes) == earlyDesigns {
				break
			}
		}
	}
	slices.Sort(sizes)
	return sizes[len(sizes)*3/4]
}
