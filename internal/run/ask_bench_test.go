package run

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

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

// workThrough keeps some designs pending, and tells one of them at random each time, until the run has no more.
func workThrough(t testing.TB, m *Manager, r *Run, p *solve.Problem, atOnce int, seed uint64) {
	random := rand.New(rand.NewPCG(seed, 0))
	var pending []view.Pending
	for {
		pending = append(pending, must(m.Ask(t.Context(), r, atOnce-len(pending))).Designs...)
		if len(pending) == 0 {
			return
		}
		i := random.IntN(len(pending))
		e := p.Assess(t.Context(), pending[i].X)
		must(m.Tell(t.Context(), r, []ledger.Result{{ID: pending[i].ID, Outputs: slices.Concat(e.F, e.G), Failure: e.Failure}}))
		pending = slices.Delete(pending, i, i+1)
	}
}

func toldScore(t testing.TB, m *Manager, c bench.Case, atOnce int, seed uint64) float64 {
	r := must(m.Start(t.Context(), Spec{Model: blackBox(c.Problem), Budget: 100, Seed: int64(seed)}))
	workThrough(t, m, r, c.Problem, atOnce, seed)
	var front []*solve.Point
	for _, e := range r.History.Front() {
		front = append(front, &solve.Point{Evaluation: *e})
	}
	return min(1, c.Score(front))
}

// BenchmarkAskAndTell gives a suite's score at 100 evaluations, as the mean of seeds 1 to 5.
func BenchmarkAskAndTell(b *testing.B) {
	const seeds = 5
	for _, suite := range []string{"design", "stubborn"} {
		for _, atOnce := range []int{8, 1} {
			b.Run(fmt.Sprintf("%s/pending=%d", suite, atOnce), func(b *testing.B) {
				m, cases := newManager(b, b.TempDir()), must(bench.Suite(suite))
				for b.Loop() {
					total := 0.0
					for _, c := range cases {
						for seed := range uint64(seeds) {
							total += toldScore(b, m, c, atOnce, seed+1)
						}
					}
					b.ReportMetric(total/float64(seeds*len(cases)), "score")
				}
			})
		}
	}
}
