package trial

import (
	"fmt"
	"math"
	"slices"

	"github.com/hullfront/hullfront/internal/problem"
	"github.com/hullfront/hullfront/internal/solve"
	"github.com/hullfront/hullfront/internal/store"
)

// A table may give a solver problem's objectives and constraints without the outputs
// behind them, as an exported history does. Those cannot be recomputed, and may come
// from other formulas or limits. So the rows are only a claim, until one of them has
// been simulated and today's formulas give what the table says.

// agreement is how far the table may be off, as a share of a column's spread. It
// allows for a table with four digits, and for a solver that does not quite repeat itself.
const agreement = 2e-3

// Claimed returns a row's evaluation: by the formulas wherever the outputs suffice, and else as the table has it.
func Claimed(model *problem.Model, x, outputs, f, g []float64) solve.Evaluation {
	e := solve.Evaluation{X: x}
	e.F, e.G = model.Partial(x, outputs)
	fill := func(computed, given []float64) {
		for i, v := range computed {
			if solve.NotFinite(v) {
				computed[i] = given[i]
			}
		}
	}
	fill(e.F, f)
	fill(e.G, g)
	e.Feasible = holdsAll(model, e.G)
	return e
}

// claim puts first the row to simulate: the baseline, which is simulated anyway, or
// else a feasible row, since a wrong one of those would reach the front.
func (b *bequest) claim() {
	rows := slices.DeleteFunc(b.claimed, func(e *solve.Evaluation) bool {
		_, isKnown := b.places[store.DesignKey(e.X)]
		return isKnown
	})
	if len(rows) == 0 {
		return
	}
	search, baseline := b.model.Search(), b.model.Baseline()
	worth := func(e *solve.Evaluation) int {
		switch {
		case search.ScreenedOut(e.X) >= 0:
			return 0
		case slices.Equal(e.X, baseline):
			return 3
		case e.Feasible:
			return 2
		}
		return 1
	}
	first := slices.Index(rows, slices.MaxFunc(rows, func(a, b *solve.Evaluation) int { return worth(a) - worth(b) }))
	rows[0], rows[first] = rows[first], rows[0]
	b.Claims = append(b.Claims, store.Claim{Table: b.match.earlier.Title(), Rows: rows})
	b.note(false, awaiting(b.Claims[len(b.Claims)-1]).Text)
}

// awaiting says why a claim's rows are not in the history yet.
func awaiting(c store.Claim) store.Note {
	return store.Note{Text: fmt.Sprintf("Not reused yet from %s: %s with results of formulas, but not the solver's outputs. "+
		"They count once the search has simulated one of them, and today's formulas agree.", c.Table, designs(len(c.Rows)))}
}

// Settle returns a claim's rows if the simulation of its first bears them out, and says in the notes what became of them.
func Settle(model *problem.Model, c store.Claim, simulated *solve.Evaluation, notes *[]store.Note) []*solve.Evaluation {
	holds, note := verdict(model, c, simulated)
	*notes = append(slices.DeleteFunc(slices.Clone(*notes), func(n store.Note) bool { return n == awaiting(c) }), note)
	if !holds {
		return nil
	}
	return c.Rows
}

// verdict compares a claim's first row with its simulation, which is nil if it could not be made.
func verdict(model *problem.Model, c store.Claim, simulated *solve.Evaluation) (holds bool, note store.Note) {
	refuse := func(cause string) (bool, store.Note) {
		return false, store.Note{Text: fmt.Sprintf("Not reused from %s: %s, since %s. Give the table a column for each of the solver's outputs.",
			c.Table, designs(len(c.Rows)), cause)}
	}
	if simulated == nil || simulated.Failed() {
		return refuse("the row that was to check them gave no result")
	}
	for _, column := range Columns(model) {
		if column.Kind != Objective && column.Kind != Constraint {
			continue
		}
		values := make([]float64, len(c.Rows))
		for i, row := range c.Rows {
			values[i] = column.Of(model, row, nil)
		}
		if truth := column.Of(model, simulated, nil); math.Abs(truth-values[0]) > agreement*solve.Spread(values)+solve.Rounding*math.Abs(truth) {
			return refuse(fmt.Sprintf("the row that was simulated again has %s = %.6g where the table says %.6g", column.Name, truth, values[0]))
		}
	}
	return true, store.Note{Text: fmt.Sprintf("The rows of %s lack the solver's outputs. One was simulated again and agreed, so the others are reused as they are. "+
		"They cannot be judged by other formulas later.", c.Table)}
}
