package fromtable

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/hullfront/hullfront/internal/problem"
	"github.com/hullfront/hullfront/internal/run"
	"github.com/hullfront/hullfront/internal/simulator"
	"github.com/hullfront/hullfront/internal/solve"
	"github.com/hullfront/hullfront/internal/store"
	"github.com/hullfront/hullfront/internal/table"
	"github.com/hullfront/hullfront/internal/trial"
)

// agreement is the share by which a table's value may differ from the formula's, for its few digits.
const agreement = 1e-3

// headStart reads the rows of a table as designs of a given problem.
type headStart struct {
	model   *problem.Model
	table   *table.Table
	archive run.Archive
	stale   int // rows whose results the formulas do not give
}

// RowsFor returns a table as a finished run of the given problem, from which another
// run can start. The table has a column for each variable. Formulas are computed
// afresh wherever they can be. A row without results becomes a design to evaluate first.
func RowsFor(ctx context.Context, model *problem.Model, name string, t *table.Table) (run.Archive, error) {
	h := &headStart{model: model, table: t, archive: run.TableArchive(model, name, t.Len())}
	if err := h.nameColumns(); err != nil {
		return run.Archive{}, fmt.Errorf("%s: %w", name, err)
	}
	designs, err := model.DesignsIn(t)
	if err != nil {
		return run.Archive{}, err
	}
	results, err := h.read(h.resultNames())
	if err != nil {
		return run.Archive{}, err
	}
	outputs, err := h.read(h.outputHeadings())
	if err != nil {
		return run.Archive{}, err
	}
	search := model.Search()
	for i, x := range designs {
		switch {
		case ctx.Err() != nil:
			return run.Archive{}, context.Cause(ctx)
		case model.IsSimulated:
			h.takeSimulated(i, x, outputs[i], results[i])
		case slices.ContainsFunc(results[i], isGiven) || h.saysFailed(i):
			h.add(search.Assess(ctx, x), results[i])
		default:
			h.wish(x)
		}
	}
	h.explain(name)
	return h.archive, nil
}

func isGiven(v float64) bool { return !math.IsNaN(v) }

func (h *headStart) resultNames() (names []string) {
	for _, o := range h.model.Objectives {
		names = append(names, o.Name)
	}
	for _, c := range h.model.Constraints {
		names = append(names, c.Name)
	}
	return names
}

func (h *headStart) outputNames() []string {
	if !h.model.IsSimulated {
		return nil
	}
	return h.model.OutputNames()
}

// outputHeadings gives "" for an output that the table does not have. In one of Hullfront's
// own exports, the name of an objective or a constraint heads that, and an output of
// the same name has an underscore added.
func (h *headStart) outputHeadings() []string {
	headings := h.outputNames()
	isExport := h.has("id") && h.has("feasible")
	for i, name := range headings {
		switch {
		case !slices.Contains(h.resultNames(), name):
		case slices.ContainsFunc(h.table.Columns, func(c table.Column) bool { return c.Name == name+"_" }):
			headings[i] += "_"
		case isExport && !h.model.IsPlainly(name, i):
			headings[i] = ""
		}
	}
	return headings
}

func (h *headStart) has(heading string) bool {
	_, err := h.table.Find(heading)
	return err == nil
}

// nameColumns gives a table without headings the problem's names, in order.
func (h *headStart) nameColumns() error {
	if h.table.HasHeader {
		return nil
	}
	variables, results := h.model.VariableNames(), h.resultNames()
	endings := [][]string{h.outputNames(), results, results[:len(h.model.Objectives)], nil}
	i := slices.IndexFunc(endings, func(ending []string) bool { return len(variables)+len(ending) == len(h.table.Columns) })
	if i < 0 {
		return fmt.Errorf("the table has no headings, so its %d columns are taken in order: %s, and then nothing or %s. Add headings, or match that order",
			len(h.table.Columns), trial.Listed(variables), trial.Listed(endings[slices.IndexFunc(endings, func(e []string) bool { return len(e) > 0 })]))
	}
	names := slices.Concat(variables, endings[i])
	h.table.Name(names)
	h.warn("The table has no headings, so its columns are taken in order: %s.", strings.Join(names, ", "))
	return nil
}

// read gives each row's numbers under the headings: NaN for an empty cell, or a column that is not there.
func (h *headStart) read(headings []string) ([][]float64, error) {
	rows := make([][]float64, h.table.Len())
	for _, heading := range headings {
		values := slices.Repeat([]float64{math.NaN()}, len(rows))
		if heading != "" {
			column, err := h.table.Find(heading)
			if err == nil {
				values, err = h.table.NumbersWithGaps(column)
			}
			if err != nil && !errors.Is(err, table.ErrNoColumn) {
				return nil, err
			}
		}
		for i, v := range values {
			rows[i] = append(rows[i], v)
		}
	}
	return rows, nil
}

// saysFailed reads the status column of an exported history.
func (h *headStart) saysFailed(row int) bool {
	column, err := h.table.Find("status")
	return err == nil && strings.EqualFold(h.table.Text(row, column), "failed")
}

func (h *headStart) takeSimulated(row int, x, outputs, results []float64) {
	t := store.Trial{X: x, State: store.TrialDone, Outputs: outputs, Phase: solve.Global, Step: tableStep}
	var e solve.Evaluation
	switch f, g := h.asStored(results); {
	case h.saysFailed(row):
		reason := fmt.Sprintf("row %d of the table says so", h.table.Line(row))
		t.State, t.Outputs, t.Failure = store.TrialFailed, nil, &store.Failure{Reason: reason, ExitCode: simulator.NoExitCode}
		e = trial.Evaluation(h.model, &t)
	case len(trial.MissingOutputs(h.model, &t)) == 0:
		e = trial.Evaluation(h.model, &t)
	default:
		e = trial.Claimed(h.model, x, outputs, f, g)
		if slices.ContainsFunc(slices.Concat(e.F, e.G), solve.NotFinite) {
			h.wish(x)
			return
		}
	}
	h.archive.Trials = append(h.archive.Trials, t)
	h.add(e, results)
}

// asStored turns columns as Hullfront exports them into minimised objectives and residuals.
// A column does not tell on which side of an equality a design lies: it is taken to be above.
func (h *headStart) asStored(results []float64) (f, g []float64) {
	for j, o := range h.model.Objectives {
		f = append(f, o.Signed(results[j]))
	}
	for i, c := range h.model.Constraints {
		g = append(g, results[len(f)+i]-c.Excess(0))
	}
	return f, g
}

// add takes an evaluation, and counts it if the table has other objectives, or breaks other constraints.
func (h *headStart) add(e solve.Evaluation, results []float64) {
	e.ID, e.Phase, e.Step = len(h.archive.Evaluations)+1, solve.Global, tableStep
	h.archive.Evaluations = append(h.archive.Evaluations, &e)
	f, g := h.asStored(results)
	isStale := false
	for j, v := range e.F {
		isStale = isStale || math.Abs(v-f[j]) > agreement*max(math.Abs(v), math.Abs(f[j]))
	}
	for i, v := range e.G {
		c := h.model.Constraints[i]
		isStale = isStale || isGiven(g[i]) && c.Holds(v) != c.Holds(g[i])
	}
	if isStale {
		h.stale++
	}
}

func (h *headStart) wish(x []float64) {
	h.archive.Origin.Starts = append(h.archive.Origin.Starts, store.Start{X: x, Step: run.GivenStep})
}

func (h *headStart) warn(format string, args ...any) {
	h.archive.Run.Notes = append(h.archive.Run.Notes, store.Note{Text: fmt.Sprintf(format, args...), IsWarning: true})
}

func (h *headStart) explain(name string) {
	if h.stale > 0 {
		h.warn("In %d of the rows of %s, the results are not what today's formulas give. The formulas count.", h.stale, name)
	}
	if count := len(h.archive.Origin.Starts); count > 0 {
		needed := h.outputNames()
		if !h.model.IsSimulated {
			needed = h.resultNames()
		}
		h.archive.Run.Notes = append(h.archive.Run.Notes, store.Note{Text: fmt.Sprintf(
			"%d of the rows of %s lack results (%s), so a search that starts from it evaluates them first, within its budget.", count, name, trial.Listed(needed))})
	}
}
