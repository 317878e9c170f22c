package run

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/hullfront/hullfront/internal/bench"
	"github.com/hullfront/hullfront/internal/ledger"
	"github.com/hullfront/hullfront/internal/problem"
	"github.com/hullfront/hullfront/internal/solve"
	"github.com/hullfront/hullfront/internal/view"
)

// blackBox hides all of a problem's formulas: each objective and constraint is an output to tell.
func blackBox(p *solve.Problem) *problem.Model {
	var draft problem.Draft
	var outputs []string
	for i, v := range p.Variables {
		row := problem.Row{"name": fmt.Sprint("x", i), "min": problem.FormatNumber(v.Min), "max": problem.FormatNumber(v.Max)}
		switch {
		case v.Values != nil:
			row = problem.Row{"name": row["name"], "values": strings.ReplaceAll(strings.Trim(fmt.Sprint(v.Values), "[]"), " ", ", ")}
		case v.Integer:
			row["type"] = "integer"
		case v.Log:
			row["scale"] = "log"
		case v.Step > 0:
			row["step"] = problem.FormatNumber(v.Step)
		}
		draft.Add("variable", row)
	}
	for j := range p.Objectives {
		outputs = append(outputs, fmt.Sprint("f", j))
		draft.Add("objective", problem.Row{"name": outputs[j], "goal": "minimize", "formula": outputs[j]})
	}
	for i, c := range p.Constraints {
		name := fmt.Sprint("g", i)
		outputs = append(outputs, name)
		formula := name + map[bool]string{false: " <= 0", true: " == 0"}[c.Equality]
		draft.Add("constraint", problem.Row{"name": name, "formula": formula, "tolerance": problem.FormatNumber(c.Tolerance)})
	}
	draft.Add("simulator", problem.Row{"protocol": "manual", "outputs": strings.Join(outputs, ", ")})
	return must(problem.Parse(draft.Text()))
}

// habit is how a user works through a run.
type habit struct {
	atOnce     int
	isInRounds bool // all pending designs are told before more are asked for
}

// workThrough tells one pending design at random each time, until the run has no more.
func (h habit) workThrough(t testing.TB, m *Manager, r *Run, p *solve.Problem, seed uint64) {
	random := rand.New(rand.NewPCG(seed, 0))
	var pending []view.Pending
	for {
		if !h.isInRounds || len(pending) == 0 {
			pending = append(pending, must(m.Ask(t.Context(), r, h.atOnce-len(pending))).Designs...)
		}
		if len(pending) == 0 {
			return
		}
		i := random.IntN(len(pending))
		e := p.Assess(t.Context(), pending[i].X)
		must(m.Tell(t.Context(), r, []ledger.Result{{ID: pending[i].ID, Outputs: slices.Concat(e.F, e.G), Failure: e.Failure}}))
		pending = slices.Delete(pending, i, i+1)
	}
}

func (h habit) score(t testing.TB, m *Manager, c bench.Case, seed uint64) float64 {
	r := must(m.Start(t.Context(), Spec{Model: blackBox(c.Problem), Budget: 100, Seed: int64(seed)}))
	h.workThrough(t, m, r, c.Problem, seed)
	var front []*solve.Point
	for _, e := range r.History.Front() {
		front = append(front, &solve.Point{Evaluation: *e})
	}
	return min(1, c.Score(front))
}

// BenchmarkAskAndTell gives a suite's score at 100 evaluations: the mean over the seeds from 1, and the worst seed's.
func BenchmarkAskAndTell(b *testing.B) {
	for _, way := range []struct {
		suite string
		habit
		seeds uint64
	}{
		{"design", habit{1, false}, 5}, {"design", habit{8, true}, 10}, {"design", habit{8, false}, 20},
		{"stubborn", habit{1, false}, 5}, {"stubborn", habit{8, false}, 5},
	} {
		b.Run(fmt.Sprintf("%s/pending=%d,rounds=%v", way.suite, way.atOnce, way.isInRounds), func(b *testing.B) {
			m, cases := newManager(b, b.TempDir()), must(bench.Suite(way.suite))
			for b.Loop() {
				scores := make([]float64, way.seeds)
				for seed := range way.seeds {
					for _, c := range cases {
						scores[seed] += way.score(b, m, c, seed+1) / float64(len(cases))
					}
				}
				b.Logf("by seed: %.3f", scores)
				b.ReportMetric(stat.Mean(scores, nil), "score")
				b.ReportMetric(slices.Min(scores), "worst")
			}
		})
	}
}
