package crew

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"sync"
	"syscall"
	"testing"
	"time"

	"github.com/hullfront/hullfront/internal/simulator"
	"github.com/hullfront/hullfront/internal/solve"
	"github.com/hullfront/hullfront/internal/solve/methods"
	"github.com/hullfront/hullfront/internal/store"
)

// standIn is a solver whose troubles depend on the design, and on how often it has been called.
type standIn struct {
	trouble func(call int, x []float64) error

	mu               sync.Mutex
	rng              *rand.Rand
	calls, successes int

	isTakenForDown func() bool
	unnoticed      error // of a long outage
	wasNoticed     bool
}

func newStandIn(seed uint64, trouble func(int, []float64) error) *standIn {
	return &standIn{trouble: trouble, rng: rand.New(rand.NewPCG(seed, 1))}
}

// lasting marks the trouble of an outage that also lasts until the crew has noticed it. On a busy machine
// the workers could else use up its calls while one is held back, whose lone failure nothing could explain.
type lasting struct{ error }

func (s *standIn) prolong(err error) error {
	s.wasNoticed = s.wasNoticed || s.isTakenForDown()
	if long, ok := errors.AsType[lasting](err); ok {
		s.unnoticed = long.error
		return long.error
	}
	if s.unnoticed != nil && !s.wasNoticed {
		return s.unnoticed
	}
	return err
}

func (s *standIn) Evaluate(_ context.Context, x []float64) ([]float64, error) {
	s.mu.Lock()
	s.calls++
	err, length := s.prolong(s.trouble(s.calls, x)), time.Duration(s.rng.IntN(600))*time.Microsecond
	if err == nil {
		s.successes++
	}
	s.mu.Unlock()
	time.Sleep(length)
	if err != nil {
		return nil, err
	}
	return []float64{x[0] + x[1]*x[1], 1 - x[0] + x[2]}, nil
}

func (s *standIn) Probe(ctx context.Context, x []float64) error {
	_, err := s.Evaluate(ctx, x)
	return err
}

func (*standIn) Forget([]float64) {}

var (
	noLicence = &simulator.Failure{Reason: "exit 1", ExitCode: 1, Stderr: "no licence for seat 12"}
	diverged  = &simulator.Failure{Reason: "exit 1", ExitCode: 1, Stderr: "diverged at step 400"}
	fullDisk  = &simulator.MachineError{Action: "write", Err: syscall.ENOSPC}
	lostJob   = &simulator.MachineError{Action: "run a job", Err: errors.New("the node died")}
)

// study runs a method with a crew, as a driver does, and keeps what a store would.
type study struct {
	*standIn
	history []*solve.Evaluation
	stored  map[string]store.Trial
	wasDown bool
	err     error
}

func (s *study) Iteration(*solve.Evaluator) error { return nil }

func (s *study) Evaluated(_ *solve.Evaluator, e *solve.Evaluation, isNew bool) error {
	if isNew {
		s.history = append(s.history, e)
	}
	return nil
}

const budget = 60

func conduct(t *testing.T, name string, workers int, seed uint64, trouble func(int, []float64) error) *study {
	return conductThrough(t, func(_ *Crew, solver Solver) Solver { return solver }, name, workers, seed, trouble)
}

func conductThrough(t *testing.T, wrap func(*Crew, Solver) Solver, name string, workers int, seed uint64, trouble func(int, []float64) error) *study {
	s := &study{standIn: newStandIn(seed, trouble), stored: map[string]store.Trial{}}
	var c *Crew
	c = New(Config{firstWait: time.Microsecond, Save: func(saved, dropped []store.Trial) error {
		for _, trial := range dropped {
			delete(s.stored, store.DesignKey(trial.X))
		}
		for _, trial := range saved {
			s.stored[store.DesignKey(trial.X)] = trial
		}
		s.wasDown = s.wasDown || c.State().Outage != ""
		return nil
	}})
	s.isTakenForDown = func() bool { return c.State().Outage != "" }
	c.Adjust(workers, false)
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	var working sync.WaitGroup
	working.Go(func() { c.Work(ctx, wrap(c, s.standIn)) })
	defer working.Wait()
	defer cancel()

	method, _ := methods.Find(name)
	problem := &solve.Problem{Variables: slices.Repeat([]solve.Variable{{Max: 1}}, 3), Objectives: 2, IsCostly: true}
	problem.Evaluate = func(_ context.Context, x []float64) (f, g []float64, err error) {
		if trial := c.Trial(x); trial != nil && trial.State == store.TrialDone {
			return trial.Outputs, nil, nil
		}
		return nil, nil, errors.New("failed")
	}
	for s.err = ErrStale; errors.Is(s.err, ErrStale); {
		shift, pending := c.Begin(s.history)
		_, s.err = solve.Run(ctx, problem, method, solve.Options{
			Budget: budget, Seed: seed, History: s.history, Pending: pending, Crew: shift, Observer: s, IsEager: name == "auto" && workers > 1,
		})
	}
	return s
}

// want holds a study to its budget, and to failures in just the places where the designs are at fault.
func (s *study) want(t *testing.T, fails func(x []float64) bool) {
	t.Helper()
	if s.err != nil || len(s.history) != budget || len(s.stored) != budget {
		t.Fatalf("it ended with %d evaluations, %d trials and %v", len(s.history), len(s.stored), s.err)
	}
	for i, e := range s.history {
		if trial := s.stored[store.DesignKey(e.X)]; e.ID != i+1 || e.Failed() != fails(e.X) || !trial.HasResult() || e.Failed() != (trial.Failure != nil) {
			t.Fatalf("evaluation %d is %+v, and its trial %+v", i+1, e, trial)
		}
	}
}

func forEachSetUp(t *testing.T, test func(t *testing.T, method string, workers int, seed uint64)) {
	for _, method := range []string{"auto", "modha", "modir-dfmo", "nsga2"} {
		for _, workers := range []int{1, 3, 8} {
			for seed := range uint64(3) {
				t.Run(fmt.Sprint(method, "/", workers, "/", seed), func(t *testing.T) {
					t.Parallel()
					test(t, method, workers, seed)
				})
			}
		}
	}
}

func never([]float64) bool { return false }

func during(first, count int, trouble error) func(int, []float64) error {
	return func(call int, _ []float64) error {
		if call >= first && call < first+count {
			return trouble
		}
		return nil
	}
}

func TestNoOutageIsCharged(t *testing.T) {
	forEachSetUp(t, func(t *testing.T, method string, workers int, seed uint64) {
		first := []int{12, 35, budget}[seed]
		for _, trouble := range []error{noLicence, fullDisk, lostJob} {
			s := conduct(t, method, workers, seed, during(first, 25, lasting{trouble}))
			if s.want(t, never); s.successes > budget+3 {
				t.Errorf("%v: %d calls succeeded", trouble, s.successes)
			}
		}
	})
}

// The solver is back by the time of the probe, so only a second try of the streak can tell.
func TestAnOutageThatEndsBeforeItsProbeIsNotCharged(t *testing.T) {
	for _, method := range []string{"auto", "modha"} {
		s, calm := conduct(t, method, 1, 1, during(20, novelStreak, noLicence)), conduct(t, method, 1, 1, during(0, 0, nil))
		s.want(t, never)
		if !slices.EqualFunc(s.history, calm.history, func(a, b *solve.Evaluation) bool { return slices.Equal(a.X, b.X) }) {
			t.Errorf("%s: the history is not that of an unbroken run", method)
		}
	}
}

// The second try fails too, but as designs are known to fail, and not as the streak did.
func TestAStreakIsVoidIfItsDesignThenFailsInItsOwnWay(t *testing.T) {
	var bad [][]float64
	isBad := func(x []float64) bool {
		return slices.ContainsFunc(bad, func(b []float64) bool { return slices.Equal(b, x) })
	}
	conduct(t, "modha", 1, 1, func(call int, x []float64) error {
		if call == 5 || call == 20 {
			bad = append(bad, x)
		}
		if err := during(20, novelStreak, noLicence)(call, x); err != nil || !isBad(x) {
			return err
		}
		return diverged
	}).want(t, isBad)
}

func TestARegionThatFailsIsChargedAndNeverTakenForAnOutage(t *testing.T) {
	forEachSetUp(t, func(t *testing.T, method string, workers int, seed uint64) {
		fails := func(x []float64) bool { return x[seed] < 0.4 }
		s := conduct(t, method, workers, seed, func(_ int, x []float64) error {
			if fails(x) {
				return diverged
			}
			return nil
		})
		if s.want(t, fails); s.wasDown || s.calls > budget+8 {
			t.Errorf("it made %d calls; taken to be down: %v", s.calls, s.wasDown)
		}
	})
}

func TestAnOutageIsToldFromTheRegionThatFails(t *testing.T) {
	forEachSetUp(t, func(t *testing.T, method string, workers int, seed uint64) {
		fails := func(x []float64) bool { return x[seed] > 0.7 }
		conduct(t, method, workers, seed, func(call int, x []float64) error {
			if err := during(30, 25, lasting{noLicence})(call, x); err != nil || !fails(x) {
				return err
			}
			return diverged
		}).want(t, fails)
	})
}

func TestAFaultThatRecursOnOneDesignIsItsFailure(t *testing.T) {
	forEachSetUp(t, func(t *testing.T, method string, workers int, seed uint64) {
		var bad []float64
		conduct(t, method, workers, seed, func(call int, x []float64) error {
			if call == 20 {
				bad = x
			}
			if slices.Equal(x, bad) {
				return []error{fullDisk, lostJob}[seed%2]
			}
			return nil
		}).want(t, func(x []float64) bool { return slices.Equal(x, bad) })
	})
}

func TestASolverThatHasNeverWorkedEndsTheRun(t *testing.T) {
	for _, workers := range []int{1, 8} {
		if s := conduct(t, "auto", workers, 1, during(1, 1000, noLicence)); s.err == nil || len(s.history) < Hopeless || s.calls >= Hopeless+workers {
			t.Errorf("after %d calls it ends with %d evaluations and %v", s.calls, len(s.history), s.err)
		}
		if s := conduct(t, "auto", workers, 1, during(1, 1000, lostJob)); !errors.As(s.err, new(*Fault)) || len(s.history) > 0 {
			t.Errorf("a fault of the machine gives %d evaluations and %v", len(s.history), s.err)
		}
	}
}
