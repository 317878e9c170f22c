package run

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"
	"time"

	"github.com/hullfront/hullfront/internal/problem"
	"github.com/hullfront/hullfront/internal/simulator"
	"github.com/hullfront/hullfront/internal/store"
	"github.com/hullfront/hullfront/internal/view"
)

// patience is how long the answer to a control waits.
type patience struct {
	ending time.Duration // for a run that is just ending
	stop   time.Duration // after "stop", as for a Slurm that is slow to cancel
	settle time.Duration // after "pause" or "step", for the run to come to rest
}

var usualPatience = patience{ending: 5 * time.Second, stop: 1800 * time.Millisecond, settle: 2 * time.Second}

// take returns the driver of a run, after making this process drive it if none
// does. The check says whether the run, as it stands, allows what is asked.
func (m *Manager) take(ctx context.Context, id int64, check func(view.Info) error) (*driver, error) {
	m.controlling.Lock()
	defer m.controlling.Unlock()
	r, err := m.Open(ctx, id)
	if err != nil {
		return nil, err
	}
	if r.IsTold() {
		return nil, stateError("run %d is told its results, so it has no pace and no workers, and needs no pause", id)
	}
	d := r.currentDriver()
	if d != nil && d.ctx.Err() != nil { // it is ending: what is asked applies to the ended run
		select {
		case <-d.done:
			d = nil
		case <-time.After(m.patience.ending):
			return nil, stateError("run %d is coming to an end; try again in a moment", id)
		}
	}
	if err := check(r.Info()); err != nil || d != nil {
		return d, err
	}
	if !r.Model.CanEvaluate {
		return nil, stateError("run %d cannot go on: %v", id, problem.ErrNoSolver)
	}
	claim, err := m.db.Claim(id)
	if err != nil {
		return nil, err
	}
	return m.launch(ctx, r, claim)
}

func notEnded(run view.Info) error {
	if run.Status.Ended() {
		return stateError("run %d has already %s", run.ID, run.Status)
	}
	return nil
}

// control edits a run under its driver's lock, and stores the result before it returns.
func (m *Manager) control(ctx context.Context, id int64, check func(view.Info) error, edit func(*driver, *store.Run)) error {
	d, err := m.take(ctx, id, check)
	if err != nil {
		return err
	}
	hasEnded := false
	d.change(func(run *store.Run) {
		hasEnded = d.ctx.Err() != nil
		if !hasEnded {
			edit(d, run)
		}
	})
	if hasEnded {
		return m.control(ctx, id, check, edit)
	}
	m.schedule()
	d.settle(m.patience.settle)
	d.recorder.flush()
	return nil
}

func (d *driver) pause(run *store.Run) { run.Status, run.Message, d.stepping = store.Paused, "", false }

func (d *driver) beginStep(run *store.Run) {
	d.pause(run)
	d.stepping, d.stepFrom = true, d.run.History.Counts().Paid
}

// Pause holds a run after the evaluations in flight.
func (m *Manager) Pause(ctx context.Context, id int64) error {
	return m.control(ctx, id, notEnded, (*driver).pause)
}

// Step takes a run to the start of its next iteration, and pauses it there.
func (m *Manager) Step(ctx context.Context, id int64) error {
	return m.control(ctx, id, notEnded, (*driver).beginStep)
}

// Resumption says how a run is to go on. The zero value changes nothing.
type Resumption struct {
	Budget      int   `json:"budget"` // the new total; one above the run's own extends it, also if it has finished
	Workers     int   `json:"workers"`
	RetryFailed bool  `json:"retry_failed"` // all the designs on which the solver failed, at no cost to the budget
	Retry       []int `json:"retry"`        // or just these
}

// Resume lets a paused, stopped or failed run go on. One that waits for its solver tries it at once.
func (m *Manager) Resume(ctx context.Context, id int64, terms Resumption) error {
	r, err := m.Open(ctx, id)
	if err != nil {
		return err
	}
	if r.IsTold() && (terms.RetryFailed || len(terms.Retry) > 0) {
		return Refuse("retry", "run %d is told its results: once a design that failed has one, tell it under the same id", id)
	}
	retries, err := r.retries(ctx, terms)
	if err != nil {
		return err
	}
	check := func(run view.Info) error {
		switch {
		case run.Method == TableMethod:
			return stateError("run %d holds the rows of a table, and has no method to go on with", id)
		case terms.Budget != 0 && terms.Budget < run.Budget:
			return Refuse("budget", "budget is the new total, and must not be below the %d that run %d has", run.Budget, id)
		case terms.Budget > run.Budget:
			return cmp.Or(checkBudget(r.Model, terms.Budget), checkWorkers(terms.Workers))
		case run.Status == store.Finished && len(retries) == 0:
			return stateError("run %d has finished; give it a budget above %d to go on", id, run.Budget)
		}
		return checkWorkers(terms.Workers)
	}
	if r.IsTold() {
		return m.resumeTold(ctx, r, terms.Budget, check)
	}
	return m.control(ctx, id, check, func(d *driver, run *store.Run) {
		if d.crew != nil {
			if run.Status == store.Failed {
				d.beginAfresh()
			}
			d.crew.Retry(retries)
			d.crew.TryNow()
		}
		run.Message, d.stepping = "", false
		if run.Status != store.Running {
			run.Status = store.Queued
		}
		if terms.Budget > run.Budget {
			extend(run, terms.Budget)
			d.restartSearch()
		}
		d.setWorkers(cmp.Or(terms.Workers, run.Workers))
	})
}

// extend gives a run a new total budget, which is more than it has.
func extend(run *store.Run, budget int) {
	run.EarlierBudgets, run.Budget = append(slices.Clip(run.EarlierBudgets), run.Budget), budget
}

// Retryable returns the ids of the designs on which the solver failed, in this run or in one that it reuses.
func (r *Run) Retryable(ctx context.Context) (ids []int, err error) {
	trials, err := r.trials(ctx)
	hasFailed := map[string]bool{}
	for _, t := range trials {
		hasFailed[store.DesignKey(t.X)] = t.Failure != nil
	}
	for _, e := range r.History.All() {
		if e.Failed() && hasFailed[store.DesignKey(e.X)] {
			ids = append(ids, e.ID)
		}
	}
	return ids, err
}

func (r *Run) retries(ctx context.Context, terms Resumption) (designs [][]float64, err error) {
	if !terms.RetryFailed && len(terms.Retry) == 0 {
		return nil, nil
	}
	ids, err := r.Retryable(ctx)
	if err != nil {
		return nil, err
	}
	for _, id := range terms.Retry {
		if !slices.Contains(ids, id) {
			return nil, Refuse("retry", "design %d cannot be retried: only those of run %d on which the solver failed can", id, r.ID)
		}
	}
	if !terms.RetryFailed {
		ids = terms.Retry
	}
	evaluations, err := r.Evaluations(ids...)
	for _, e := range evaluations {
		designs = append(designs, e.X)
	}
	return designs, err
}

// SetWorkers changes how many evaluations a run makes at once. Those under way finish.
func (m *Manager) SetWorkers(ctx context.Context, id int64, workers int) error {
	if workers == 0 {
		return errWorkers(workers)
	}
	if err := checkWorkers(workers); err != nil {
		return err
	}
	return m.control(ctx, id, notEnded, func(d *driver, _ *store.Run) { d.setWorkers(workers) })
}

// setWorkers is called with the lock held. A crew adjusts by itself, but a search with one worker is not eager.
func (d *driver) setWorkers(workers int) {
	before := d.record.Workers
	d.record.Workers = workers
	if workers != before && (d.crew == nil || before == 1) {
		d.restartSearch()
	}
}

func (d *driver) stop(ctx context.Context) error {
	d.cancel(errStopped)
	select {
	case <-d.done:
		return nil
	case <-ctx.Done():
		return ctx.Err()
	}
}

// Stop ends a run, and keeps all that it has found.
func (m *Manager) Stop(ctx context.Context, id int64) error {
	if r, err := m.Open(ctx, id); err == nil && r.IsTold() {
		return m.stopTold(ctx, r)
	}
	d, err := m.take(ctx, id, notEnded)
	if err != nil {
		return err
	}
	limited, cancel := context.WithTimeout(ctx, m.patience.stop)
	defer cancel()
	_ = d.stop(limited) // the run is stopping, whether or not that is over
	return ctx.Err()
}

// SetPace changes how many evaluations a second a run makes; 0 is full speed.
func (m *Manager) SetPace(ctx context.Context, id int64, pace float64) error {
	if err := checkPace(pace); err != nil {
		return err
	}
	return m.control(ctx, id, notEnded, func(d *driver, run *store.Run) {
		run.Pace = pace
		d.restartClock()
	})
}

// Rename changes a run's name.
func (m *Manager) Rename(ctx context.Context, id int64, name string) error {
	name = strings.TrimSpace(name)
	if err := CheckName(name); err != nil {
		return err
	}
	if err := m.db.RenameRun(ctx, id, name); err != nil {
		return err
	}
	if r := m.open.peek(id); r != nil {
		r.rename(name)
	}
	return nil
}

// Delete stops a run and removes it with all its evaluations, and its solver's files.
func (m *Manager) Delete(ctx context.Context, id int64) error {
	if r := m.open.peek(id); r != nil {
		r.CancelBeside()
		if d := r.currentDriver(); d != nil {
			if err := d.stop(ctx); err != nil {
				return err
			}
		}
	}
	run, err := m.db.Run(ctx, id)
	if err != nil {
		return err
	}
	claim, err := m.db.Claim(id)
	if errors.Is(err, store.ErrClaimed) && run.Engine == store.ManualEngine { // only for the length of a request
		claim, err = m.db.AwaitClaim(ctx, id)
	}
	if err != nil {
		return err
	}
	defer claim.Close()
	if run.Engine == string(simulator.Slurm) && run.Status != store.Finished {
		if err := simulator.CancelJobs(ctx, workFolder(m.db, id)); err != nil {
			return stateError("run %d may still have Slurm jobs, and they cannot be cancelled now: %v", id, err)
		}
	}
	if err := m.db.DeleteRun(ctx, id); err != nil {
		return err
	}
	m.open.forget(id)
	return removeWork(m.db, id)
}
