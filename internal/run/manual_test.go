package run

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/hullfront/hullfront/internal/bench"
	"github.com/hullfront/hullfront/internal/ledger"
	"github.com/hullfront/hullfront/internal/pareto"
	"github.com/hullfront/hullfront/internal/problem"
	"github.com/hullfront/hullfront/internal/solve"
	"github.com/hullfront/hullfront/internal/solve/methods"
	"github.com/hullfront/hullfront/internal/store"
	"github.com/hullfront/hullfront/internal/view"
)

const tankProblem = `
[simulator]
protocol = "manual"
outputs = ["drag", "volume"]

[[variable]]
name = "L"
min = 50
max = 70
baseline = 57

[[variable]]
name = "B"
min = 8
max = 12
baseline = 9

[[objective]]
name = "drag"
goal = "minimize"
formula = "drag"

[[objective]]
name = "cargo"
goal = "maximize"
formula = "volume"

[[constraint]]
name = "slender"
formula = "L / B >= 5"
`

func tank(x []float64) []float64 { return []float64{x[1]*x[1]/x[0] + x[0]/40, x[0] * x[1]} }

// desk is one process's hold on a run whose results are told.
type desk struct {
	testing.TB
	m *Manager
	*Run
}

func newDesk(t testing.TB, dir, method string, budget int) desk {
	m := newManager(t, dir)
	return desk{t, m, must(m.Start(t.Context(), Spec{Model: must(problem.Parse(tankProblem)), Method: method, Budget: budget, Seed: 1}))}
}

// elsewhere opens the run as another process would.
func (d desk) elsewhere() desk {
	m := newManager(d.TB, d.m.db.Dir())
	return desk{d.TB, m, must(m.Open(d.Context(), d.ID))}
}

func (d desk) ask(count int) []view.Pending { return must(d.m.Ask(d.Context(), d.Run, count)).Designs }

func (d desk) tell(results ...ledger.Result) ledger.Receipt {
	return must(d.m.Tell(d.Context(), d.Run, results))
}

func resultsOf(designs ...view.Pending) (results []ledger.Result) {
	for _, design := range designs {
		results = append(results, ledger.Result{ID: design.ID, Outputs: tank(design.X)})
	}
	return results
}

func (d desk) ids() (ids []int) {
	for _, e := range d.History.All() {
		ids = append(ids, e.ID)
	}
	return ids
}

// Whatever is done to a run, in whatever order and by whichever process, a plain map of what was told says what it must hold.
func TestTheBooksAgreeWithWhatWasTold(t *testing.T) {
	const budget = 20
	for seed := range uint64(3) {
		first := newDesk(t, t.TempDir(), "sample", budget)
		desks, random := []desk{first, first.elsewhere()}, rand.New(rand.NewPCG(seed, 0))
		pending, told, everSeen, own := map[int][]float64{}, map[int][]float64{}, map[int]bool{}, 0
		for range 80 {
			d, id := desks[random.IntN(2)], 1+random.IntN(len(everSeen)+1)
			switch act := random.IntN(10); {
			case act < 3:
				for _, design := range d.ask(1 + random.IntN(3)) {
					if everSeen[design.ID] {
						t.Fatalf("id %d is given out again", design.ID)
					}
					pending[design.ID], everSeen[design.ID] = design.X, true
				}
			case act == 3:
				x := []float64{60 + 10*random.Float64(), 8 + random.Float64()}
				id = d.tell(ledger.Result{Variables: x, Outputs: tank(x)}).IDs[0]
				told[id], everSeen[id], own = tank(x), true, own+1
			case act == 4 && pending[id] != nil:
				d.tell(ledger.Result{ID: id, IsGiveBack: true})
				delete(pending, id)
			case pending[id] != nil || told[id] != nil:
				told[id] = []float64{random.Float64(), random.Float64()}
				d.tell(ledger.Result{ID: id, Outputs: told[id]})
				delete(pending, id)
			}
			other := desks[random.IntN(2)]
			check(t, other.refresh(t.Context()))
			wantBooks(t, other, told, len(pending))
			if info := other.Info(); info.Reused != own || info.Evaluations+len(pending) > budget {
				t.Fatalf("with %d pending and %d own designs, the run has %+v", len(pending), own, info.Progress)
			}
		}
	}
}

func wantBooks(t *testing.T, d desk, told map[int][]float64, pending int) {
	t.Helper()
	all := d.History.All()
	var front []int
	for _, e := range all {
		if want := told[e.ID]; want == nil || e.F[0] != want[0] || e.F[1] != -want[1] {
			t.Fatalf("design %d has %v, and was told %v", e.ID, e.F, want)
		}
		if !slices.ContainsFunc(all, func(other *solve.Evaluation) bool { return pareto.Dominates(other.F, e.F) }) {
			front = append(front, e.ID)
		}
	}
	hasID := func(e *solve.Evaluation, id int) bool { return e.ID == id && d.History.IsOnFront(id) }
	if len(all) != len(told) || len(d.Info().Pending) != pending || !slices.EqualFunc(must(d.m.db.Front(t.Context(), d.ID)), front, hasID) {
		t.Fatalf("the run has %v and %d pending; told were %d, with the front %v", d.ids(), len(d.Info().Pending), len(told), front)
	}
}

func TestClientsAskingAtOnceShareTheBudget(t *testing.T) {
	first := newDesk(t, t.TempDir(), "auto", 30)
	var clients sync.WaitGroup
	var seen sync.Map
	for _, d := range []desk{first, first, first.elsewhere(), first.elsewhere()} {
		clients.Go(func() {
			for designs := d.ask(2); len(designs) > 0; designs = d.ask(2) {
				for _, design := range designs {
					_, hasID := seen.LoadOrStore(design.ID, true)
					_, hasDesign := seen.LoadOrStore(fmt.Sprint(design.X), true)
					if hasID || hasDesign || design.X[0]/design.X[1] < 5-1e-5 {
						t.Errorf("design %d, %v, was handed out before, or breaks a limit that needs no result", design.ID, design.X)
					}
				}
				d.tell(resultsOf(designs...)...)
			}
		})
	}
	clients.Wait()
	last := first.elsewhere()
	if info := last.Info(); info.Status != store.Finished || info.Evaluations != 30 || !slices.Equal(last.History.All()[0].X, []float64{57, 9}) {
		t.Errorf("the run ends as %+v, and began at %v", info.Progress, last.History.All()[0].X)
	}
}

// Told in reverse, a method with a loop of its own still visits the very designs that it does by itself.
func TestThePapersMethodsKeepTheirCourse(t *testing.T) {
	const budget = 24
	for _, name := range []string{"modir-dfmo", "modha", "nsga2", "sample"} {
		d := newDesk(t, t.TempDir(), name, budget)
		d.tell(ledger.Result{Variables: []float64{66.6, 8.8}, Outputs: []float64{0.1, 9000}})
		for designs := d.ask(5); len(designs) > 0; designs = d.ask(5) {
			slices.Reverse(designs)
			d.tell(resultsOf(designs...)...)
		}
		alone := d.Model.SearchWith(func(_ context.Context, x []float64) ([]float64, error) { return tank(x), nil })
		e := must(solve.Run(t.Context(), alone, must(methods.Find(name)), solve.Options{Budget: budget, Seed: 1}))
		isSame := func(a *solve.Evaluation, b *solve.Point) bool { return slices.Equal(a.X, b.X) }
		if !slices.EqualFunc(d.History.All()[1:], e.Points(), isSame) || d.Info().Status != store.Finished {
			t.Errorf("%s ends %s with the designs %v, and %d by itself", name, d.Info().Status, d.ids(), len(e.Points()))
		}
	}
}

func TestABadResultStoresNothing(t *testing.T) {
	d := newDesk(t, t.TempDir(), "auto", 10)
	designs := d.ask(3)
	d.tell(resultsOf(designs[2])...)
	good := resultsOf(designs[0])[0]
	for cause, bad := range map[string]ledger.Result{
		"no design 9 has been handed out":    {ID: 9, Outputs: []float64{1, 2}},
		"design 2 has no value of volume":    {ID: 2, Outputs: []float64{1, math.NaN()}},
		"design 1 has L = 57, not 60":        {ID: 1, Variables: []float64{60, 9}, Outputs: good.Outputs},
		"design 1 has another result":        {ID: 1, Outputs: []float64{1, 2}},
		"has both":                           {ID: 2, Outputs: []float64{1, 2}, Failure: "it sank"},
		"L must be from 50 to 70, not 80":    {Variables: []float64{80, 9}, Outputs: []float64{1, 2}},
		"B has no value":                     {Variables: []float64{55, math.NaN()}, Outputs: []float64{1, 2}},
		"design 3 has its result, and canno": {ID: 3, IsGiveBack: true},
	} {
		bad.Place = "row 3"
		_, err := d.m.Tell(t.Context(), d.Run, []ledger.Result{good, bad})
		if _, isInput := errors.AsType[*InputError](err); !isInput || !strings.HasPrefix(err.Error(), "row 3: ") || !strings.Contains(err.Error(), cause) {
			t.Errorf("expected %q, and got %v", cause, err)
		}
	}
	if receipt := must(d.m.Rehearse(t.Context(), d.Run, []ledger.Result{good})); !slices.Equal(receipt.Told, []int{1}) {
		t.Errorf("the rehearsal gives %+v", receipt)
	}
	if other := d.elsewhere(); !slices.Equal(other.ids(), []int{3}) || len(other.Info().Pending) != 2 {
		t.Errorf("the run has %v, and waits for %v", other.ids(), other.Info().Pending)
	}
}

func TestCorrectionsAndLateResultsAreKept(t *testing.T) {
	d := newDesk(t, t.TempDir(), "auto", 6)
	designs := d.ask(6)
	results := resultsOf(designs...)
	d.tell(results[:4]...)
	slip := ledger.Result{ID: 5, Outputs: []float64{results[4].Outputs[0] / 100, results[4].Outputs[1]}}
	if warnings := d.tell(slip).Warnings; len(warnings) != 1 || !strings.Contains(warnings[0], "Design 5 has drag") {
		t.Errorf("a slip of two digits gives %q", warnings)
	}
	check(t, d.m.Pick(t.Context(), d.Run, store.Pick{Design: 5}))
	if receipt := d.tell(results[:5]...); len(receipt.Repeated) != 4 || len(receipt.Corrections) != 1 || receipt.Warnings != nil {
		t.Errorf("the whole sheet again gives %+v", receipt)
	}
	d.tell(ledger.Result{ID: 6, IsGiveBack: true}, ledger.Result{ID: 6, IsGiveBack: true})
	instead := d.ask(5)
	check(t, d.m.Stop(t.Context(), d.ID))
	d.tell(results[5], ledger.Result{ID: 7, Failure: "the model broke"})
	if _, err := d.m.Ask(t.Context(), d.Run, 1); err == nil || len(instead) != 1 {
		t.Errorf("a stopped run hands out designs, or one given back made room for %d", len(instead))
	}
	check(t, d.m.Resume(t.Context(), d.ID, Resumption{}))

	d = d.elsewhere()
	info := d.Info()
	was := "drag was " + problem.FormatNumber(slip.Outputs[0])
	if info.Status != store.Finished || info.Evaluations != 6 || info.Reused != 1 || info.Failed != 1 || len(must(d.m.Shortlist(t.Context(), d.Run))) != 1 ||
		len(info.Amendments) != 2 || !strings.Contains(info.Amendments[0].Detail, was) {
		t.Errorf("the run ends as %+v", info)
	}
	check(t, d.m.Resume(t.Context(), d.ID, Resumption{Budget: 8}))
	if more := d.ask(5); len(more) != 2 || more[0].ID != 8 {
		t.Errorf("more budget gives %v", more)
	}
}

func TestAWaitingRunHoldsNoPlace(t *testing.T) {
	d := newDesk(t, t.TempDir(), "auto", 10)
	d.m.slots = 1
	d.ask(2)
	finished(t, d.m, spec("tnk", "nsga2", 50))
	check(t, d.elsewhere().m.TakeUpInterrupted(t.Context()))
	if d.m.db.IsClaimed(d.ID) || must(d.m.List(t.Context()))[1].Status != store.Waiting {
		t.Errorf("the list is %+v", must(d.m.List(t.Context())))
	}
}

func TestToldResultsAreJudgedAgainByOtherLimits(t *testing.T) {
	d := newDesk(t, t.TempDir(), "auto", 10)
	designs := d.ask(5)
	d.tell(resultsOf(designs[1:]...)...)
	model := must(problem.Parse(strings.Replace(tankProblem, "L / B >= 5", "volume >= 1e6", 1)))
	next := desk{t, d.m, must(d.m.Start(t.Context(), Spec{Model: model, Budget: 3, Reuse: []int64{d.ID}}))}
	info := next.Info()
	if info.Reused != 4 || info.FrontSize != 0 || !strings.Contains(fmt.Sprint(info.Notes), "Run 1 still waits for 1 design") {
		t.Errorf("the new run begins as %+v", info.Progress)
	}
	next.tell(ledger.Result{ID: 2, Outputs: []float64{1, 2e6}})
	if more := next.ask(9); len(more) != 3 || more[0].ID != 5 || next.Info().FrontSize != 1 {
		t.Errorf("it goes on with %v and %+v", more, next.Info().Progress)
	}
}

func TestDesignsBesideTheSearchArePendingAndFree(t *testing.T) {
	d := newDesk(t, t.TempDir(), "auto", 2)
	inside, beyond := []float64{61, 9}, []float64{75, 9}
	must(d.m.Assess(t.Context(), d.Run, [][]float64{inside, beyond}, true))
	if asked := d.ask(5); len(asked) != 2 {
		t.Errorf("the budget has room for %d", len(asked))
	}
	d.tell(resultsOf(d.Info().Pending...)...)
	a := must(d.m.Assess(t.Context(), d.Run, [][]float64{inside, beyond}, false))
	if len(a.Done) != 2 || a.Done[1].F[1] != -675 || !slices.Equal(d.ids(), []int{1, 3, 4}) {
		t.Errorf("the assessment is %+v, and the history %v", a, d.ids())
	}
}

func TestTheDesignSuiteKeepsItsScoreThroughAskAndTell(t *testing.T) {
	m := newManager(t, t.TempDir())
	for _, c := range must(bench.Suite("design")) {
		if c.Name != "tnk" && c.Name != "welded-beam" { // BenchmarkAskAndTell has them all
			continue
		}
		if score := (habit{atOnce: 8}).score(t, m, c, 1); score < 0.97 {
			t.Errorf("%s scores %.3f", c.Name, score)
		}
	}
}

func TestAnEstimateGetsItsVerdict(t *testing.T) {
	text := strings.Replace(tankProblem, "[[variable]]", "estimate = { drag = '2 * (B^2 / L + sin(L)) + 1' }\n[[variable]]", 1)
	m := newManager(t, t.TempDir())
	d := desk{t, m, must(m.Start(t.Context(), Spec{Model: must(problem.Parse(text)), Budget: 16, Seed: 1}))}
	for designs := d.ask(2); len(designs) > 0; designs = d.ask(2) {
		for _, design := range designs {
			length, beam := design.X[0], design.X[1]
			d.tell(ledger.Result{ID: design.ID, Outputs: []float64{beam*beam/length + math.Sin(length), length * beam}})
		}
	}
	if estimates := must(d.elsewhere().Frame().Decode()).Estimates; len(estimates) != 1 || estimates[0].Verdict != "helping" {
		t.Errorf("the verdicts are %+v", estimates)
	}
}

func TestTheLastCorrectionOutlivesAMergerOfRuns(t *testing.T) {
	first := newDesk(t, t.TempDir(), "auto", 3)
	first.tell(resultsOf(first.ask(3)...)...)
	start := func(reuse ...int64) desk {
		return desk{t, first.m, must(first.m.Start(t.Context(), Spec{Model: first.Model, Reuse: reuse}))}
	}
	second := start(1)
	time.Sleep(2 * time.Millisecond) // times are stored to the millisecond
	second.tell(ledger.Result{ID: 1, Outputs: []float64{7, 500}}, ledger.Result{ID: 2, Failure: "the gauge was loose"})
	first.tell(ledger.Result{ID: 3, Outputs: []float64{8, 500}})
	for _, merged := range []desk{start(1, 2), start(2, 1)} {
		if all := merged.History.All(); all[0].F[0] != 7 || !all[1].Failed() || all[2].F[0] != 8 || !strings.Contains(fmt.Sprint(merged.Info().Notes), "told last") {
			t.Errorf("run %d has %+v, %+v and %+v", merged.ID, all[0], all[1], all[2])
		}
	}
}

func TestAMistypedDesignOfOnesOwnIsWithdrawn(t *testing.T) {
	d := newDesk(t, t.TempDir(), "auto", 3)
	d.tell(ledger.Result{Variables: []float64{56, 9}, Outputs: []float64{1, 900}})
	d.tell(resultsOf(d.ask(1)...)...)
	check(t, d.m.Pick(t.Context(), d.Run, store.Pick{Design: 1}))
	d.tell(ledger.Result{ID: 1, IsGiveBack: true})
	d = d.elsewhere()
	if info := d.Info(); !slices.Equal(d.ids(), []int{2}) || !d.History.IsOnFront(2) || len(must(d.m.Shortlist(t.Context(), d.Run))) != 0 ||
		info.Reused != 0 || info.Amendments[0].Detail != "at L = 56, B = 9, it had drag = 1, volume = 900" {
		t.Errorf("the run has %v and %+v", d.ids(), info)
	}
}

func TestABareFailureKeepsAKnownReason(t *testing.T) {
	d := newDesk(t, t.TempDir(), "auto", 3)
	d.ask(1)
	d.tell(ledger.Result{ID: 1, Failure: "no mesh"})
	receipt := d.tell(ledger.Result{ID: 1, Outputs: []float64{-999, 1}})
	if receipt.Corrections != nil || d.History.All()[0].Failure != "no mesh" {
		t.Errorf("−999 gives %+v", receipt)
	}
}
