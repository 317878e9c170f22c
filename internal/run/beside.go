package run

import (
	"context"
	"path/filepath"
	"slices"
	"sync"

	"github.com/hullfront/hullfront/internal/simulator"
	"github.com/hullfront/hullfront/internal/solve"
	"github.com/hullfront/hullfront/internal/store"
	"github.com/hullfront/hullfront/internal/trial"
	"github.com/hullfront/hullfront/internal/view"
)

// Assessment is the state of some designs that are evaluated beside a run.
type Assessment struct {
	Done    []solve.Evaluation
	Missing int  // designs that still need a simulation
	Busy    bool // simulations beside this run are under way
}

// sideJob is the simulations that are under way beside a run.
type sideJob struct {
	mu     sync.Mutex
	cancel context.CancelFunc // nil when idle
	fault  error
}

// Assess evaluates designs beside a run, outside its budget and its history.
// Formulas are evaluated at once. Simulations are stored with the run, so none is
// made twice; missing ones are started in the background if simulate is set, and
// the caller asks again for the rest. Where results are told, they become pending instead.
func (m *Manager) Assess(ctx context.Context, r *Run, designs [][]float64, simulate bool) (a Assessment, err error) {
	job := &r.beside
	job.mu.Lock()
	defer job.mu.Unlock()
	if fault := job.fault; fault != nil {
		job.fault = nil
		return a, stateError("%v", fault)
	}
	var missing [][]float64
	for _, x := range designs {
		e, err := r.Judge.Assess(ctx, x)
		if err != nil {
			return a, err
		}
		switch {
		case e != nil:
			a.Done = append(a.Done, *e)
		case r.isOnItsWay(x):
			a.Missing, a.Busy = a.Missing+1, true
		default:
			a.Missing, missing = a.Missing+1, append(missing, x)
		}
	}
	if simulate && len(missing) > 0 && r.IsTold() {
		a.Busy = true
		return a, m.sit(ctx, r, func(s *sitting) error {
			s.Order(missing)
			return nil
		})
	}
	if simulate && len(missing) > 0 && job.cancel == nil {
		err = m.simulateBeside(r, missing)
	}
	a.Busy = a.Busy || job.cancel != nil
	return a, err
}

// isOnItsWay reports whether the run's own search has a design under way, or is about to.
func (r *Run) isOnItsWay(x []float64) bool {
	info := r.Info()
	if r.IsTold() {
		return slices.ContainsFunc(info.Pending, func(p view.Pending) bool { return slices.Equal(p.X, x) })
	}
	isFirst := isUnderWay(info.Run) && info.Evaluations == 0 && isProposer(info.Method) && slices.Equal(x, r.Model.Baseline()) && r.Model.Allows(x)
	return isFirst || info.Activity != nil && slices.ContainsFunc(info.Activity.Running, func(t view.Running) bool { return slices.Equal(t.Variables, x) })
}

// simulateBeside is called with the job's lock held.
func (m *Manager) simulateBeside(r *Run, designs [][]float64) error {
	run, job := r.Info(), &r.beside
	runner, err := r.Model.Runner(simulator.Engine(run.Engine), filepath.Join(workFolder(m.db, r.ID), simulator.BesideFolder))
	if err != nil {
		return &InputError{"problem", err}
	}
	ctx, abort := context.WithCancelCause(m.shutdown)
	search := r.Model.SearchWith(func(ctx context.Context, x []float64) ([]float64, error) {
		t, err := simulateOnce(ctx, runner, x)
		if c := r.crew.Load(); err == nil && (c == nil || c.Learn(*t)) {
			err = m.db.SaveTrials(context.WithoutCancel(ctx), r.ID, []store.Trial{*t}, nil)
		}
		if err != nil {
			abort(err)
			return nil, err
		}
		return trial.Outputs(t)
	})
	job.cancel = func() { abort(nil) }
	m.drivers.Go(func() {
		defer abort(nil)
		_, _ = search.AssessAll(ctx, distinct(designs), run.Workers) // the results are in the store, and a fault in the context
		job.mu.Lock()
		defer job.mu.Unlock()
		job.cancel = nil
		if context.Cause(ctx) != ctx.Err() { //nolint:errorlint // a plain cancellation is its own cause
			job.fault = context.Cause(ctx)
		}
	})
	return nil
}

func distinct(designs [][]float64) (kept [][]float64) {
	seen := map[string]bool{}
	for _, x := range designs {
		if key := store.DesignKey(x); !seen[key] {
			seen[key], kept = true, append(kept, x)
		}
	}
	return kept
}

// CancelBeside ends the simulations that Assess started.
func (r *Run) CancelBeside() {
	r.beside.mu.Lock()
	defer r.beside.mu.Unlock()
	if r.beside.cancel != nil {
		r.beside.cancel()
	}
}

func (job *sideJob) isBusy() bool {
	if !job.mu.TryLock() {
		return true
	}
	defer job.mu.Unlock()
	return job.cancel != nil
}
