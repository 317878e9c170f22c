// Package workbench explores the designs of one or more runs, helps to choose
// among them, and puts together what is exported.
package workbench

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/hullfront/hullfront/internal/pareto"
	"github.com/hullfront/hullfront/internal/problem"
	"github.com/hullfront/hullfront/internal/run"
	"github.com/hullfront/hullfront/internal/solve"
	"github.com/hullfront/hullfront/internal/store"
	"github.com/hullfront/hullfront/internal/trial"
	"github.com/hullfront/hullfront/internal/view"
)

// Bench is the designs of some runs at one moment. A design that several of
// them hold belongs to the first.
type Bench struct {
	Model *problem.Model
	Runs  []view.Info

	manager   *run.Manager
	studies   []*run.Run
	lead      *run.Run              // gives the model: the latest that can evaluate designs, or else the first
	byRun     [][]*row              // each run's designs in the order of their ids, repeated ones too
	histories [][]*solve.Evaluation // in the same order, under each run's own ids
	rows      []*row
	front     []*row
}

// row is one design.
type row struct {
	*solve.Evaluation
	study   *run.Run
	onFront bool
}

// Ref names a design.
type Ref struct {
	Run int64 `json:"run"`
	ID  int   `json:"id"`
}

func (r *row) ref() Ref { return Ref{r.study.ID, r.ID} }

// Open merges one or more runs that pass compare.Check.
func Open(manager *run.Manager, studies ...*run.Run) *Bench {
	b := &Bench{manager: manager, studies: studies, lead: studies[0]}
	earlier := map[string]*row{}
	for i, study := range studies {
		if study.Model.CanEvaluate {
			b.lead = study
		}
		// The progress comes first: a reader that finds it unchanged later has missed nothing.
		b.Runs = append(b.Runs, study.Report())
		b.add(study, earlier)
		if i < len(studies)-1 {
			for _, r := range b.byRun[i] {
				earlier[r.identity()] = r
			}
		}
	}
	b.Model = b.lead.Model
	if len(studies) > 1 {
		candidates := b.front
		b.front = pick(candidates, pareto.Nondominated(vectorsOf(candidates)))
	}
	for _, r := range b.front {
		r.onFront = true
	}
	return b
}

// add takes in a run, and puts its new designs that it does not beat itself on the front.
func (b *Bench) add(study *run.Run, earlier map[string]*row) {
	history := study.History.Since(trial.Cursor{})
	block, own := make([]row, len(history.Evaluations)), make([]*row, len(history.Evaluations))
	for i, e := range history.Evaluations {
		block[i] = row{Evaluation: e, study: study}
		if len(earlier) > 0 {
			if own[i] = earlier[block[i].identity()]; own[i] != nil {
				continue
			}
		}
		own[i], b.rows = &block[i], append(b.rows, &block[i])
		if history.Until[i] == 0 {
			b.front = append(b.front, own[i])
		}
	}
	b.byRun, b.histories = append(b.byRun, own), append(b.histories, history.Evaluations)
}

// identity includes the results, since two tables may disagree about one design.
func (r *row) identity() string {
	return store.DesignKey(slices.Concat(r.X, r.F, r.G)) + strconv.FormatBool(r.Feasible)
}

func vectorsOf(rows []*row) [][]float64 { return solve.Objectives(evaluationsOf(rows)) }

func evaluationsOf(rows []*row) []*solve.Evaluation {
	evaluations := make([]*solve.Evaluation, len(rows))
	for i, r := range rows {
		evaluations[i] = r.Evaluation
	}
	return evaluations
}

func pick(rows []*row, indices []int) []*row {
	picked := make([]*row, len(indices))
	for i, index := range indices {
		picked[i] = rows[index]
	}
	return picked
}

// find reads "17", or "2:17" for a design of run 2.
func (b *Bench) find(field, text string) (*row, error) {
	runText, idText, hasRun := strings.Cut(strings.TrimSpace(text), ":")
	if !hasRun {
		runText, idText = fmt.Sprint(b.Runs[0].ID), runText
	}
	id, err := strconv.Atoi(idText)
	if err != nil {
		return nil, run.Refuse(field, "%s must give designs by number, such as 17, or 2:17 for one of run 2, and %q is not a number", field, text)
	}
	i := slices.IndexFunc(b.Runs, func(r view.Info) bool { return fmt.Sprint(r.ID) == runText })
	if i < 0 {
		return nil, run.Refuse(field, "design %s is not of the runs that are open", text)
	}
	return b.at(i, id)
}

// at returns a design of the i-th run.
func (b *Bench) at(i, id int) (*row, error) {
	place, isThere := solve.Position(b.histories[i], id)
	if !isThere {
		return nil, b.studies[i].Missing(id)
	}
	return b.byRun[i][place], nil
}

// title names a design in words.
func (b *Bench) title(r *row) string {
	if len(b.Runs) > 1 {
		return fmt.Sprintf("Design %d of run %d", r.ID, r.study.ID)
	}
	return fmt.Sprint("Design ", r.ID)
}

// Listed is a design on the shortlist of one of the runs.
type Listed struct {
	run.Shortlisted
	Run    int64 `json:"run"`    // the design's own
	Stored Ref   `json:"stored"` // where the name and the note are kept: a later run may hold the same design

	row *row
}

// Shortlist returns the runs' shortlists, one after another.
func (b *Bench) Shortlist(ctx context.Context) ([]Listed, error) {
	entries := []Listed{}
	for i, study := range b.studies {
		shortlist, err := b.manager.Shortlist(ctx, study)
		if err != nil {
			return nil, err
		}
		for _, listed := range shortlist {
			r, err := b.at(i, listed.ID)
			if err != nil { // made and listed since the bench was opened
				continue
			}
			stored := Ref{study.ID, listed.ID}
			listed.Design = b.adopt(listed.Design, study, r)
			entries = append(entries, Listed{listed, r.study.ID, stored, r})
		}
	}
	return entries, nil
}

// adopt turns a design as a run has it into the bench's row, with the quantities of the bench's model.
func (b *Bench) adopt(d trial.Design, study *run.Run, r *row) trial.Design {
	own := d.Quantities
	d.ID, d.Phase, d.Step, d.OnFront = r.ID, r.Phase, r.Step, r.onFront
	d.Quantities = make([]*float64, len(b.Model.Quantities))
	for i := range d.Quantities {
		if k := b.quantityIn(study, i); k >= 0 {
			d.Quantities[i] = own[k]
		}
	}
	return d
}

// quantityIn finds one of the model's quantities in a run's own problem, or returns -1.
func (b *Bench) quantityIn(study *run.Run, i int) int {
	return slices.IndexFunc(study.Model.Quantities, func(q problem.Label) bool { return q.Name == b.Model.Quantities[i].Name })
}

// Baseline returns the existing design, or nil if there is none or no run has simulated it.
func (b *Bench) Baseline(ctx context.Context) (*trial.Design, error) {
	for _, study := range slices.Backward(b.studies) {
		if study.Model.Signature != b.Model.Signature {
			continue
		}
		if baseline, err := study.Judge.Baseline(ctx); baseline != nil || err != nil {
			return baseline, err
		}
	}
	return nil, nil
}

// IsMixed reports whether the runs' formulas differ, so that their designs may not be comparable.
func (b *Bench) IsMixed() bool {
	return slices.ContainsFunc(b.studies, func(s *run.Run) bool { return s.Model.Signature != b.Model.Signature })
}
