package workbench

import (
	"fmt"
	"slices"
	"strings"

	"github.com/hullfront/hullfront/internal/decide"
)

// A variable with more values than this moves finely enough for a rate.
const mostCoarseLevels = 30

// rivals are the designs against which one gets its exchange rates.
type rivals struct {
	bench *Bench
	own   *row
	rows  []*row
}

func (r rivals) Title(index int) string { return strings.ToLower(r.bench.title(r.rows[index])) }

func (r rivals) Leap(index int) string {
	for i, v := range r.bench.Model.Variables {
		if r.rows[index].X[i] != r.own.X[i] && (v.IsLabelled() || v.Levels() > 0 && v.Levels() <= mostCoarseLevels) {
			return v.Name
		}
	}
	return ""
}

// rateNote says how far a design's rates can be trusted, and what their points are.
func (b *Bench) rateNote(rates []decide.Rate) string {
	if !slices.ContainsFunc(rates, func(r decide.Rate) bool { return r.Changes != nil }) {
		return b.pointNote()
	}
	return strings.TrimSpace("Rates are fitted to nearby designs, and can be far off at a sharp bend or an edge of the front. " + b.pointNote())
}

// pointNote covers objectives that are the hull model's changes from the parent: a point of
// operability_change is not a point of operability.
func (b *Bench) pointNote() string {
	model := b.Model
	if model.Hull == nil || model.IsSimulated {
		return ""
	}
	var names []string
	for i, q := range model.Quantities {
		if j := model.ObjectiveOfQuantity(i); j >= 0 && strings.HasSuffix(q.Name, "_change") && slices.Contains(model.Outputs, q) {
			names = append(names, model.Objectives[j].Name)
		}
	}
	if len(names) == 0 {
		return ""
	}
	return fmt.Sprintf("A point of %s is 1%% of the parent's value.", strings.Join(names, " or "))
}
