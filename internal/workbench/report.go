package workbench

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/hullfront/hullfront/internal/export"
	"github.com/hullfront/hullfront/internal/trial"
)

// mostListed is how many designs, asked for by number, a report still compares one by one.
const mostListed = 26

// report marks and compares the designs asked for by number, or else the shortlist. Only if there
// are neither does it mark what the rule suggests. A rule that the query names is always quoted.
func (b *Bench) report(ctx context.Context, e Export, s selection, table export.Table) (*export.Report, error) {
	report := &export.Report{About: b.about(s), Model: b.Model, Front: evaluationsOf(b.front), Table: table, Meaning: s.meaning, Heading: "The shortlist"}
	entries, err := b.Shortlist(ctx)
	if err != nil {
		return nil, err
	}
	if e.Set == "designs" && len(s.rows) <= mostListed {
		entries = withRows(slices.DeleteFunc(entries, func(entry Listed) bool { return !slices.Contains(s.rows, entry.row) }), s.rows)
		report.Heading = "The designs asked for"
	}
	if e.Rule != "" || len(entries) == 0 {
		choice, err := b.Choose(ctx, e.Query)
		if err != nil {
			return nil, err
		}
		report.Suggestion = b.explain(choice, e.Query)
		if len(entries) == 0 {
			entries, report.Heading = withRows(nil, choice.rows), "Suggested designs"
		}
	}
	if report.Marked, err = b.marked(ctx, entries); err != nil {
		return nil, err
	}
	baseline, err := b.Baseline(ctx)
	if baseline != nil && baseline.Failure == "" {
		report.Baseline = new(reported(*baseline, "Baseline"))
	}
	return report, err
}

func (b *Bench) marked(ctx context.Context, entries []Listed) ([]export.Marked, error) {
	rows := make([]*row, len(entries))
	for i, entry := range entries {
		rows[i] = entry.row
	}
	details, err := b.inspect(ctx, rows...)
	if err != nil {
		return nil, err
	}
	designs := make([]export.Marked, len(entries))
	for i, entry := range entries {
		d := reported(details[i].Design, cmp.Or(entry.Name, b.title(entry.row)))
		d.Origin, d.Note, d.Remarks, d.Hull = standings[entry.row.standing()], entry.Note, remarks(details[i]), hullOf(entry.row)
		if entry.Name != "" {
			d.Origin = b.title(entry.row) + ", " + d.Origin
		}
		designs[i] = d
	}
	return designs, nil
}

// hullOf is nil if the problem has no hull, or the design makes none.
func hullOf(r *row) *export.Hull {
	model := r.study.Model
	if model.HullStudy == nil {
		return nil
	}
	shape, err := model.HullDesign(r.X)
	if err != nil {
		return nil
	}
	d := model.DescribeHull(r.X, shape)
	return &export.Hull{Sections: d.Design.BodyPlan, Parent: d.Parent.BodyPlan, Draught: d.Draught, Caption: d.Gain}
}

var standings = []string{onFront: "on the front", dominated: "feasible but dominated", infeasible: "infeasible", failed: "failed"}

func withRows(entries []Listed, rows []*row) []Listed {
	for _, r := range rows {
		if !slices.ContainsFunc(entries, func(entry Listed) bool { return entry.row == r }) {
			entries = append(entries, Listed{row: r})
		}
	}
	return entries
}

func (b *Bench) explain(choice Choice, q Query) string {
	var titles []string
	for _, r := range choice.rows {
		titles = append(titles, strings.ToLower(b.title(r)))
	}
	why := choice.Why
	if len(titles) > 0 {
		why = "The rule suggests " + strings.Join(titles, ", ") + ". " + why
	}
	if len(q.Filter) > 0 {
		why += " The filter is " + Spell(b.Model, q.Filter) + "."
	}
	return why
}

func reported(d trial.Design, name string) export.Marked {
	marked := export.Marked{Name: name, Variables: d.Variables, Objectives: d.Objectives, Readings: d.Readings, Holds: d.Holds, Quantities: d.Quantities}
	marked.IsFeasible, marked.Cautions = d.Feasible, slices.Clone(d.HullWarnings)
	for _, p := range d.Predictions {
		for _, caution := range p.Cautions {
			if !slices.Contains(marked.Cautions, caution) {
				marked.Cautions = append(marked.Cautions, caution)
			}
		}
	}
	if d.Failure != "" {
		marked.Cautions = append(marked.Cautions, "Its evaluation failed: "+d.Failure+".")
	}
	return marked
}

func remarks(d Detail) (lines []string) {
	var limits []string
	for _, a := range d.Active {
		limits = append(limits, a.Name+map[string]string{"min": " at its lower bound", "max": " at its upper bound"}[a.Kind])
	}
	if len(limits) > 0 {
		lines = append(lines, "Active constraints and bounds: "+strings.Join(limits, ", ")+".")
	}
	for _, rate := range d.Rates {
		if !slices.Contains(lines, rate.Sentence) { // one reason may serve for all
			lines = append(lines, rate.Sentence)
		}
	}
	if d.RateNote != "" {
		lines = append(lines, d.RateNote)
	}
	for _, p := range d.Predictions {
		lines = append(lines, fmt.Sprintf("The surrogate %s gives %.5g, within a %s of %.4g to %.4g.", export.Heading(p.Name, p.Unit), p.Value, p.Band, p.Low, p.High))
	}
	return lines
}
