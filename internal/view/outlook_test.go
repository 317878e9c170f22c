package view_test

import (
	"cmp"
	"regexp"
	"testing"

	"github.com/hullfront/hullfront/internal/bench"
	"github.com/hullfront/hullfront/internal/solve"
	"github.com/hullfront/hullfront/internal/solve/methods"
	"github.com/hullfront/hullfront/internal/store"
	"github.com/hullfront/hullfront/internal/trial"
	"github.com/hullfront/hullfront/internal/view"
)

// Each outlook is held against what twice the budget then adds to the run's score.
func TestTheOutlookForetellsWhatMoreBudgetBrings(t *testing.T) {
	const worthIt = 0.01
	cases, err := bench.Suite("engineering")
	if err != nil {
		t.Fatal(err)
	}
	paid, told := map[view.Pace]int{}, map[view.Pace]int{}
	for _, c := range cases {
		for _, name := range []string{"dms", "nsga2", "dfmo"} {
			if c.Problem.Objectives > 3 {
				continue // their scores are slow
			}
			method, _ := methods.Find(name)
			e, err := solve.Run(t.Context(), c.Problem, method, solve.Options{Budget: 3200, Seed: 1, Workers: 1})
			if err != nil {
				t.Fatal(err)
			}
			for count := 100; 2*count <= e.Spent(); count *= 2 {
				now, score := historyOf(c, e.Points()[:count])
				if outlook := new(view.Curves).Latest(now, store.Run{Method: name}).Outlook; outlook != nil {
					told[outlook.Pace]++
					if _, later := historyOf(c, e.Points()[:2*count]); later > score+worthIt {
						paid[outlook.Pace]++
					}
				}
			}
		}
	}
	t.Logf("more budget paid after %v of %v", paid, told)
	if 3*paid[view.Stalled] >= told[view.Stalled] || 5*paid[view.Gaining] <= 4*told[view.Gaining] {
		t.Error("it should seldom pay after a stall, and mostly while gaining")
	}
}

// A reused design from the last half of the history brings most of the progress. Then the search's own add to it, or do not.
func TestTheOutlookGoesByTheRunsOwnEvaluations(t *testing.T) {
	for _, c := range []struct {
		own  int
		step float64
		want view.Pace
	}{{1, 0, ""}, {29, 0, ""}, {30, 0, view.Stalled}, {30, 1, view.Gaining}} {
		const reused, lucky = 200, 150
		h := new(trial.History)
		for id := 1; id <= reused+c.own; id++ {
			e := &solve.Evaluation{ID: id, X: []float64{float64(id)}, F: []float64{100}, Feasible: true, Phase: solve.Reused}
			if id > reused {
				e.F[0], e.Phase = -c.step*float64(id-reused), solve.Global
			} else if id == lucky {
				e.F[0] = 0
			}
			h.Add(e)
		}
		if got := cmp.Or(new(view.Curves).Latest(h, store.Run{Method: "auto"}).Outlook, &view.Outlook{}); got.Pace != c.want {
			t.Errorf("after %d own evaluations with steps of %v, the outlook is %+v", c.own, c.step, got)
		}
	}
}

func historyOf(c bench.Case, points []*solve.Point) (h *trial.History, score float64) {
	h = new(trial.History)
	for _, p := range points {
		h.Add(&p.Evaluation)
	}
	var front []*solve.Point
	for _, e := range h.Front() {
		front = append(front, points[e.ID-1])
	}
	return h, c.Score(front)
}

func TestTheOutlookSetsThousandsApart(t *testing.T) {
	h := new(trial.History)
	for id := 1; id <= 4000; id++ {
		h.Add(&solve.Evaluation{ID: id, X: []float64{0}, F: []float64{-float64(id)}, Feasible: true})
	}
	verdict := new(view.Curves).Latest(h, store.Run{Method: "dms"}).Outlook.Verdict
	if !regexp.MustCompile(`the last \d,\d{3} evaluations`).MatchString(verdict) {
		t.Errorf("the verdict is %q", verdict)
	}
}
