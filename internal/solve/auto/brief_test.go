package auto

import (
	"encoding/json"
	"slices"
	"testing"

	"github.com/hullfront/hullfront/internal/solve"
)

// briefly makes a new search for every design, and evaluates the oldest of those that are pending.
func briefly(t *testing.T, p *solve.Problem, atOnce int, options solve.Options) (*solve.Evaluator, solve.Options) {
	for {
		wanted, e, err := solve.Next(t.Context(), costly(p), Methods()[0], options, atOnce, func([]float64) bool { return false })
		if err != nil {
			t.Fatal(err)
		}
		if options.Memory = e.Memory(); len(wanted) == 0 {
			return e, options
		}
		done := p.Assess(t.Context(), wanted[0].X)
		done.ID, done.Phase, done.Step = len(options.History)+1, wanted[0].Phase, wanted[0].Step
		options.History, options.Pending = append(options.History, &done), wanted[1:]
	}
}

func TestBriefSearchesMeetTightEqualities(t *testing.T) {
	for _, c := range cases(t, "awkward") {
		if c.Name != "disc-brake-tight" {
			continue
		}
		if e, _ := briefly(t, c.Problem, 4, solve.Options{Budget: 70, Seed: 1}); c.Score(e.Front()) < 0.5 {
			t.Errorf("the score is %.3f", c.Score(e.Front()))
		}
	}
}

func TestBriefSearchesGrowFromTheOneFeasibleDesign(t *testing.T) {
	p, start, _ := island(6, 0.05, false)
	e, _ := briefly(t, p, 1, solve.Options{Budget: 40, Seed: 1, Starts: start})
	if !slices.ContainsFunc(e.Points(), func(p *solve.Point) bool { return p.Step == growing.Step && p.Feasible }) {
		t.Error("no feasible design was grown")
	}
}

func TestAMemoryIsUsedIfItFitsAndElsePassedOver(t *testing.T) {
	p := newProblem(3, cones(3))
	_, options := briefly(t, p, 1, solve.Options{Budget: 15, Seed: 1})
	_, other := briefly(t, newProblem(2, cones(2)), 1, solve.Options{Budget: 12, Seed: 1})
	fitsAfter := func(given json.RawMessage) (fits int) {
		options.Budget, options.Memory = 16, given
		_, after := briefly(t, p, 1, options)
		var kept memory
		if err := json.Unmarshal(after.Memory, &kept); err != nil || len(after.History) != 16 {
			t.Fatalf("it ends with %d designs, and %v", len(after.History), err)
		}
		for _, step := range kept.Steps {
			fits += step.Learners[0].Fits
		}
		return fits
	}
	own := options.Memory
	if carried, lost := fitsAfter(own), fitsAfter([]byte(`{"steps": 3}`)); carried <= lost || lost == 0 || fitsAfter(other.Memory) == 0 {
		t.Errorf("the models have had %d fits with their memory, and %d without", carried, lost)
	}
}
