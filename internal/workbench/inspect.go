package workbench

import (
	"context"
	"math"
	"slices"
	"sync"

	"github.com/hullfront/hullfront/internal/decide"
	"github.com/hullfront/hullfront/internal/run"
	"github.com/hullfront/hullfront/internal/trial"
)

const (
	// A constraint is active if its slack is under this share of its usual size. That is the upper quartile
	// over the earliest designs or over the early ones, whichever is greater: a search soon keeps to its limits.
	activeShare                   = 0.01
	earliestDesigns, earlyDesigns = 10, 100
	// It is active too if its slack is under this share of what it limits, since its two sides then read alike.
	alikeShare = 1e-5
	// A variable is at a bound within this share of its range.
	boundShare = 0.002
)

// Detail is a design with what a decision maker asks about it.
type Detail struct {
	trial.Design
	Run    int64         `json:"run"`
	Active []Active      `json:"active"`
	Rates  []decide.Rate `json:"rates"` // against the whole front; empty for an infeasible design
	// RateNote says how far the rates can be trusted, and what their points are.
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
	all := slices.Concat(priced, b.front)
	prices := sync.OnceValues(func() (*decide.Set, error) {
		return decide.New(objectivesOf(b.Model), vectorsOf(all))
	})
	details := make([]Detail, len(rows))
	for i, r := range rows {
		design, err := r.study.Design(ctx, r.ID)
		if err != nil {
			return nil, err
		}
		details[i] = Detail{Design: b.adopt(design, r.study, r), Run: r.study.ID, Active: active(r, design.Limited), Rates: []decide.Rate{}}
		if !r.Feasible {
			continue
		}
		set, err := prices()
		if err != nil {
			return nil, err
		}
		rates, err := set.Rates(slices.Index(priced, r), rivals{b, r, all})
		if err != nil {
			return nil, err
		}
		details[i].Rates = append(details[i].Rates, rates...)
		if r.onFront {
			details[i].RateNote = b.rateNote(rates)
		}
	}
	return details, nil
}

func active(r *row, limited []*float64) []Active {
	found, model := []Active{}, r.study.Model
	for i, residual := range r.G {
		c := model.Constraints[i]
		mostSlack := max(c.Tolerance, activeShare*usualSize(r.study, i))
		if limited[i] != nil {
			mostSlack = max(mostSlack, alikeShare*math.Abs(*limited[i]))
		}
		if c.Holds(residual) && (c.Equality || -residual <= mostSlack) {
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
	upperQuartile := func(some []float64) float64 { return slices.Sorted(slices.Values(some))[len(some)*3/4] }
	return max(upperQuartile(sizes), upperQuartile(sizes[:min(len(sizes), earliestDesigns)]))
}
