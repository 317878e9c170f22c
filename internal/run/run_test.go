package run

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/hullfront/hullfront/internal/catalog"
	"github.com/hullfront/hullfront/internal/pareto"
	"github.com/hullfront/hullfront/internal/problem"
	"github.com/hullfront/hullfront/internal/solve"
	"github.com/hullfront/hullfront/internal/store"
	"github.com/hullfront/hullfront/internal/view"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func eventually(t testing.TB, what string, holds func() bool) {
	t.Helper()
	for deadline := time.Now().Add(time.Minute); !holds(); time.Sleep(2 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatal("gave up waiting until", what)
		}
	}
}

// newManager stands for one process on a data folder.
func newManager(t testing.TB, dir string) *Manager {
	db := must(store.Open(t.Context(), dir))
	m := NewManager(db)
	m.patience = patience{time.Minute, time.Minute, time.Minute} // so that an answer shows its result on a slow machine too
	t.Cleanup(func() {
		m.Close()
		check(t, db.Close())
	})
	return m
}

func spec(name, method string, budget int) Spec {
	return Spec{Model: must(catalog.Load(name)), Method: method, Budget: budget, Seed: 1}
}

func paced(s Spec, pace float64) Spec {
	s.Pace = pace
	return s
}

func finished(t testing.TB, m *Manager, s Spec) *Run {
	t.Helper()
	study := must(m.Start(t.Context(), s))
	if <-study.Done(); study.Info().Status != store.Finished {
		t.Fatalf("the run ended as %+v", study.Info().Progress)
	}
	return study
}

func unbroken(t *testing.T, s Spec) []*solve.Evaluation {
	study, search, err := Unstored(s)
	check(t, errors.Join(err, search(t.Context())))
	return study.History.All()
}

func sameJournal(a, b []*solve.Evaluation) bool {
	return slices.EqualFunc(a, b, func(a, b *solve.Evaluation) bool {
		return a.ID == b.ID && slices.Equal(a.X, b.X) && slices.Equal(a.F, b.F) && slices.Equal(a.G, b.G) && a.Phase == b.Phase && a.Feasible == b.Feasible
	})
}

func bruteForceFront(all []*solve.Evaluation) []*solve.Evaluation {
	return slices.DeleteFunc(slices.Clone(all), func(e *solve.Evaluation) bool {
		return !e.Feasible || slices.ContainsFunc(all, func(o *solve.Evaluation) bool { return o.Feasible && pareto.Dominates(o.F, e.F) })
	})
}

func TestARunSurvivesPausesStopsAndRestarts(t *testing.T) {
	dir, ctx, s := t.TempDir(), t.Context(), spec("bulk-carrier", "modir-dfmo", 1500)
	m := newManager(t, dir)
	study := must(m.Start(ctx, paced(s, 20)))
	goOn := func() {
		before := study.Info().Evaluations
		eventually(t, "the run goes on", func() bool { return study.Info().Evaluations > before+8 })
	}
	goOn()
	check(t, m.Pause(ctx, 1))
	held := study.Info()
	if stored := must(m.db.Run(ctx, 1)); held.Status != store.Paused || stored.Status != store.Paused || stored.Evaluations != held.Evaluations {
		t.Fatalf("paused at %+v, and stored %+v", held.Progress, stored.Progress)
	}
	check(t, m.Resume(ctx, 1, Resumption{}))
	goOn()
	check(t, errors.Join(m.Stop(ctx, 1), m.Resume(ctx, 1, Resumption{})))
	goOn()
	m.Close()

	m = newManager(t, dir)
	if study = must(m.Open(ctx, 1)); study.Info().Status != store.Paused {
		t.Errorf("a run that nobody drives shows as %s", study.Info().Status)
	}
	check(t, errors.Join(m.TakeUpInterrupted(ctx), m.SetPace(ctx, 1, 0)))
	<-study.Done()
	want := unbroken(t, s)
	if study.Info().Status != store.Finished || !sameJournal(must(m.db.Evaluations(ctx, 1, 0)), want) {
		t.Fatalf("the run ended as %+v, with another history", study.Info().Progress)
	}
	if !sameJournal(must(m.db.Front(ctx, 1)), bruteForceFront(want)) || !sameJournal(study.History.Front(), bruteForceFront(want)) {
		t.Error("the front is not the nondominated feasible evaluations")
	}
}

func TestStepsAndReplayShowTheSameFrames(t *testing.T) {
	m, s := newManager(t, t.TempDir()), spec("kursawe", "modir", 400)
	s.Paused = true
	study := must(m.Start(t.Context(), s))
	study.currentDriver().settle(time.Minute)
	var frames []view.Frame
	for range 4 {
		check(t, m.Step(t.Context(), 1))
		frame := must(study.Frame().Decode())
		if len(frames) > 0 && frame.Iteration != frames[len(frames)-1].Iteration+1 || study.Info().Status != store.Paused {
			t.Fatalf("a step led to iteration %d, %s", frame.Iteration, study.Info().Status)
		}
		frames = append(frames, frame)
	}
	check(t, m.Resume(t.Context(), 1, Resumption{}))
	<-study.Done()
	for _, want := range frames {
		if got := must(must(m.FrameAt(t.Context(), study, want.Evaluations+1)).Decode()); !reflect.DeepEqual(got, want) {
			t.Errorf("the replay shows iteration %d where the run showed %d", got.Iteration, want.Iteration)
		}
	}
}

func TestMoreBudgetCarriesOn(t *testing.T) {
	m := newManager(t, t.TempDir())
	study := finished(t, m, spec("welded-beam", "modir-dfmo", 200))
	before := study.History.All()
	var refusal StateError
	if err := m.Resume(t.Context(), 1, Resumption{}); !errors.As(err, &refusal) {
		t.Errorf("resuming a finished run gives %v", err)
	}
	check(t, m.Resume(t.Context(), 1, Resumption{Budget: 300}))
	<-study.Done()
	if all := study.History.All(); len(all) != 300 || !sameJournal(all[:200], before) || all[200].Phase != solve.Local {
		t.Errorf("the run has %d evaluations", len(all))
	}
	underWay := must(m.Start(t.Context(), paced(spec("welded-beam", "modir-dfmo", 200), 0.01))) // it stays at its first evaluation
	eventually(t, "it has begun", func() bool { return underWay.Info().Evaluations > 0 })
	check(t, errors.Join(m.Resume(t.Context(), 2, Resumption{Budget: 300}), m.SetPace(t.Context(), 2, 0)))
	if <-underWay.Done(); !sameJournal(underWay.History.All(), study.History.All()) {
		t.Error("extending a run that is under way gives another history")
	}
}

func TestViewersEndWithTheFrontAndNeverHoldTheRun(t *testing.T) {
	m := newManager(t, t.TempDir())
	study := must(m.Start(t.Context(), paced(spec("osy", "modha", 30000), 30000)))
	stalled, release := context.WithCancel(t.Context())
	defer release()
	go func() { _ = m.Watch(stalled, 1, func(view.Update) error { <-stalled.Done(); return nil }) }()

	for _, when := range []string{"from the start", "late"} {
		front, done := map[int][]float64{}, errors.New("done")
		err := m.Watch(t.Context(), 1, func(u view.Update) error {
			for i, id := range u.Points.ID {
				if u.Points.Until[i] == 0 {
					front[id] = u.Points.F[i]
				}
			}
			for _, left := range u.Left {
				delete(front, left[0])
			}
			if len(front) != u.Run.FrontSize {
				return fmt.Errorf("the viewer has %d designs of %d", len(front), u.Run.FrontSize)
			}
			if u.Run.Status == store.Finished {
				return done
			}
			return nil
		})
		stored := must(m.db.Front(t.Context(), study.ID))
		if !errors.Is(err, done) || len(stored) != len(front) || slices.ContainsFunc(stored, func(e *solve.Evaluation) bool { return !slices.Equal(front[e.ID], e.F) }) {
			t.Errorf("a viewer %s ends with %d designs of %d: %v", when, len(front), len(stored), err)
		}
	}
}

func TestRunsQueueAndAPausedOneGivesWay(t *testing.T) {
	m := newManager(t, t.TempDir())
	m.slots = 1
	slow := paced(spec("tnk", "dfmo", 5000), 5)
	first, second, third := must(m.Start(t.Context(), slow)), must(m.Start(t.Context(), slow)), must(m.Start(t.Context(), slow))
	statuses := func() string { return fmt.Sprintln(first.Info().Status, second.Info().Status, third.Info().Status) }
	if got := statuses(); got != "running queued queued\n" {
		t.Fatal(got)
	}
	check(t, m.Pause(t.Context(), 1))
	if got := statuses(); got != "paused running queued\n" {
		t.Fatal(got)
	}
	check(t, m.Delete(t.Context(), 2))
	eventually(t, "the third runs", func() bool { return third.Info().Status == store.Running })
}

func TestASecondProcessWatchesButDoesNotDrive(t *testing.T) {
	dir := t.TempDir()
	driver, other := newManager(t, dir), newManager(t, dir)
	study := must(driver.Start(t.Context(), paced(spec("tnk", "dfmo", 3000), 50)))
	check(t, other.TakeUpInterrupted(t.Context()))
	for _, err := range []error{other.Pause(t.Context(), 1), other.Resume(t.Context(), 1, Resumption{}), other.Delete(t.Context(), 1)} {
		if !errors.Is(err, store.ErrClaimed) {
			t.Errorf("got %v", err)
		}
	}
	check(t, driver.SetPace(t.Context(), 1, 0))
	<-study.Done()
	if seen := must(other.Open(t.Context(), 1)); seen.Info().Status != store.Finished || !sameJournal(seen.History.All(), study.History.All()) {
		t.Errorf("the other process sees %+v", seen.Info().Progress)
	}
}

func TestAFailureToWritePausesTheRunAndLosesNothing(t *testing.T) {
	dir, s := t.TempDir(), spec("tnk", "modha", 600)
	m := newManager(t, dir)
	db := must(sql.Open("sqlite", filepath.Join(dir, store.FileName)+"?_pragma=busy_timeout(60000)"))
	defer db.Close()
	must(db.Exec("CREATE TRIGGER no_room BEFORE INSERT ON evaluations BEGIN SELECT RAISE(FAIL, 'database or disk is full'); END"))
	study := must(m.Start(t.Context(), paced(s, 1000)))
	eventually(t, "the run pauses", func() bool { return study.Info().Status == store.Paused })
	if message := study.Info().Message; !strings.Contains(message, "disk is full") {
		t.Errorf("the message is %q", message)
	}
	must(db.Exec("DROP TRIGGER no_room"))
	<-study.Done()
	if study.Info().Status != store.Finished || !sameJournal(must(m.db.Evaluations(t.Context(), 1, 0)), unbroken(t, s)) {
		t.Errorf("the run ended as %+v", study.Info().Progress)
	}
}

func TestAPanicFailsOneRunOnly(t *testing.T) {
	m, s := newManager(t, t.TempDir()), spec("tnk", "modha", 100)
	s.Model = &problem.Model{Source: s.Model.Source, Variables: s.Model.Variables, Objectives: s.Model.Objectives} // never compiled
	broken := must(m.Start(t.Context(), s))
	<-broken.Done()
	if info := broken.Info(); info.Status != store.Failed || !strings.Contains(info.Message, "a fault in Hullfront") {
		t.Errorf("the run ended as %+v", info.Progress)
	}
	finished(t, m, spec("tnk", "modha", 100))
}

func TestReuseCostsNoBudget(t *testing.T) {
	m := newManager(t, t.TempDir())
	earlier := finished(t, m, spec("four-bar-truss", "modha", 100))
	s := spec("four-bar-truss", "auto", 20)
	s.Model = must(problem.Parse(strings.Replace(s.Model.Source.Text, "max = 3", "max = 2", 1)))
	s.Reuse = []int64{1, 1}
	inside := slices.DeleteFunc(slices.Clone(earlier.History.All()), func(e *solve.Evaluation) bool { return e.X[0] > 2 })
	if info := finished(t, m, s).Info(); info.Reused != len(inside) || info.Evaluations != 20 {
		t.Errorf("%d designs lie within the new bounds, and the run has %+v", len(inside), info.Progress)
	}
	s.Model = must(problem.Parse(strings.Replace(s.Model.Source.Text, "200*", "300*", 1)))
	for _, e := range finished(t, m, s).History.All()[:len(inside)] {
		if truth := s.Model.Search().Assess(t.Context(), e.X); e.Phase != solve.Reused || !slices.Equal(e.F, truth.F) {
			t.Fatalf("with another formula, a reused design is %+v", e)
		}
	}
}

func TestTheCurveIsTheHypervolumeOfEachMoment(t *testing.T) {
	m := newManager(t, t.TempDir())
	for name, tolerance := range map[string]float64{"bulk-carrier": 1e-12, "fes3": 0.01} {
		study := finished(t, m, spec(name, "modha", 800))
		ideal, nadir := pareto.Extent(solve.Objectives(study.History.Front()))
		corner, box := slices.Repeat([]float64{1.1}, len(ideal)), pareto.Hypervolume([][]float64{make([]float64, len(ideal))}, slices.Repeat([]float64{1.1}, len(ideal)))
		curve := study.Curve()
		for i := 0; i < len(curve.Evaluations); i += 9 {
			front := bruteForceFront(study.History.All()[:curve.Evaluations[i]])
			want := pareto.Hypervolume(pareto.Normalise(solve.Objectives(front), ideal, nadir), corner) / box
			if got := curve.Volume[i]; got < want-tolerance || got > want+tolerance {
				t.Errorf("%s after %d evaluations: got %v, want %v", name, curve.Evaluations[i], got, want)
			}
		}
	}
}

func BenchmarkStoring(b *testing.B) {
	s := spec("zdt4-a", "modir-dfmo", 20000)
	b.Run("unstored", func(b *testing.B) {
		for b.Loop() {
			_, search, err := Unstored(s)
			check(b, errors.Join(err, search(b.Context())))
		}
	})
	b.Run("stored", func(b *testing.B) {
		m := newManager(b, b.TempDir())
		for b.Loop() {
			finished(b, m, s)
		}
	})
}
