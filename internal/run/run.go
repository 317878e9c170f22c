// Package run carries a run through its life: the queue, the search, pausing and
// pacing, and storing what it finds.
//
// A Run is what is known of it. While this process works on it, it has a driver,
// which alone changes its progress. The Manager holds them all.
package run

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"sync"
	"sync/atomic"

	"github.com/hullfront/hullfront/internal/crew"
	"github.com/hullfront/hullfront/internal/problem"
	"github.com/hullfront/hullfront/internal/simulator"
	"github.com/hullfront/hullfront/internal/solve"
	"github.com/hullfront/hullfront/internal/store"
	"github.com/hullfront/hullfront/internal/trial"
	"github.com/hullfront/hullfront/internal/view"
)

// Run is one run in memory, whether this process drives it or only reads it.
type Run struct {
	ID      int64
	Model   *problem.Model // as it was when the run started
	History *trial.History
	Judge   *trial.Judge

	db     *store.Store // nil for a run that is not stored
	frame  atomic.Pointer[view.EncodedFrame]
	crew   atomic.Pointer[crew.Crew] // while it has one, that knows its trials best
	curves view.Curves
	beside sideJob

	loading sync.Mutex // held while the run catches up with the store, or gains or loses a driver

	mu      sync.Mutex
	record  store.Run     // as stored; a driver has the later progress
	running []store.Trial // as another process has stored them
	desk    view.Desk     // of a run whose results are told
	driver  *driver       // nil unless this process drives the run
}

func newRun(db *store.Store, id int64, model *problem.Model, history *trial.History) *Run {
	r := &Run{ID: id, Model: model, History: history, db: db}
	r.Judge = trial.NewJudge(model, r.trial)
	return r
}

func (r *Run) trial(ctx context.Context, x []float64) (*store.Trial, error) {
	if c := r.crew.Load(); c != nil {
		if t := c.Trial(x); t != nil {
			return t, nil
		}
	}
	if r.db == nil {
		return nil, nil
	}
	return r.db.Trial(ctx, r.ID, x)
}

func (r *Run) trials(ctx context.Context) ([]store.Trial, error) {
	if c := r.crew.Load(); c != nil {
		return c.Trials(), nil
	}
	if r.db == nil || !r.Model.IsSimulated {
		return nil, nil
	}
	return r.db.Trials(ctx, r.ID)
}

// Info returns the run's terms and present progress.
func (r *Run) Info() view.Info {
	r.mu.Lock()
	d, info := r.driver, view.Info{Run: r.record, Activity: view.NewActivity(r.record.Progress, r.running), Desk: r.desk}
	r.mu.Unlock()
	if d != nil {
		name := info.Name
		info = d.info()
		info.Name = name
	}
	counts := r.History.Counts()
	info.Progress, info.Failed = shown(counts.Into(info.Progress)), counts.Failed
	return info
}

// Report is Info with its cautions, for where the run's results are shown.
func (r *Run) Report() view.Info {
	info := r.Info()
	info.Cautions = r.Judge.Cautions(context.Background(), r.History)
	return info
}

// shown makes a run that waits by itself, as for a full disk, look paused. It is
// stored as running, so that it is taken up again after a restart.
func shown(p store.Progress) store.Progress {
	if p.Status == store.Running && p.Message != "" {
		p.Status = store.Paused
	}
	return p
}

// Frame returns the latest picture of the method's state, or nil if there is none yet.
func (r *Run) Frame() *view.EncodedFrame { return r.frame.Load() }

// Curve returns the run's hypervolume curve. While the run goes on, it may be a moment old, or nil.
func (r *Run) Curve() *view.Curve { return r.curves.Latest(r.History, r.Info().Run) }

// Since returns what a reader of the history has not seen.
func (r *Run) Since(c trial.Cursor) trial.Delta { return r.History.Since(c) }

// Shortfall explains an empty front, or returns nil.
func (r *Run) Shortfall() *trial.Shortfall { return r.History.Shortfall(r.Model) }

// Evaluations returns the evaluations with the given ids, in that order.
func (r *Run) Evaluations(ids ...int) ([]*solve.Evaluation, error) {
	all := r.History.All()
	chosen := make([]*solve.Evaluation, len(ids))
	for i, id := range ids {
		place, isThere := solve.Position(all, id)
		if !isThere {
			return nil, r.Missing(id)
		}
		chosen[i] = all[place]
	}
	return chosen, nil
}

// Missing returns the error for a design that the history does not have.
func (r *Run) Missing(id int) error {
	if r.Model.IsManual {
		return fmt.Errorf("a result of design %d %w in run %d", id, store.ErrNotFound, r.ID)
	}
	return fmt.Errorf("design %d %w: run %d has designs 1 to %d", id, store.ErrNotFound, r.ID, len(r.History.All()))
}

// Design spells out one of the run's designs.
func (r *Run) Design(ctx context.Context, id int) (trial.Design, error) {
	found, err := r.Evaluations(id)
	if err != nil {
		return trial.Design{}, err
	}
	d, err := r.Judge.Describe(ctx, found[0])
	d.OnFront = r.History.IsOnFront(id)
	if r.Model.Source.Solver != nil {
		d.Folder = simulator.FolderName(d.Variables)
	}
	return d, err
}

// Done returns a channel that is closed once this process no longer drives the run.
func (r *Run) Done() <-chan struct{} {
	if d := r.currentDriver(); d != nil {
		return d.done
	}
	done := make(chan struct{})
	close(done)
	return done
}

func (r *Run) currentDriver() *driver {
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.driver
}

func (r *Run) stored() store.Run {
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.record
}

func (r *Run) update(edit func()) {
	r.mu.Lock()
	defer r.mu.Unlock()
	edit()
}

func (r *Run) rename(name string) { r.update(func() { r.record.Name = name }) }

// refresh brings a run that this process does not drive up to date.
func (r *Run) refresh(ctx context.Context) error {
	r.loading.Lock()
	defer r.loading.Unlock()
	if r.currentDriver() != nil {
		return nil
	}
	record, err := r.catchUp(ctx)
	if err != nil {
		return err
	}
	if record.Engine == store.ManualEngine {
		desk, err := r.readDesk(ctx)
		r.update(func() { r.record, r.desk = record, desk })
		return err
	}
	record = markAbandoned(ctx, r.db, record)
	var running []store.Trial
	if r.Model.IsSimulated && !record.Status.Ended() && r.db.IsClaimed(r.ID) {
		running, err = r.db.RunningTrials(ctx, r.ID)
	}
	r.update(func() { r.record, r.running = record, running })
	return err
}

// catchUp reads the evaluations and the frame that another process has stored since,
// and returns the run's record. The caller holds r.loading.
func (r *Run) catchUp(ctx context.Context) (store.Run, error) {
	record, err := r.db.Run(ctx, r.ID)
	if err != nil {
		return record, err
	}
	before, known := r.History.End(), r.History.All()
	isRevised := record.Revision != r.History.Counts().Revision
	if isRevised {
		known = nil
	}
	if isRevised || record.Evaluations+record.Reused > len(known) {
		evaluations, err := r.db.Evaluations(ctx, r.ID, solve.LastID(known))
		if err = cmp.Or(err, trial.Check(r.Model, evaluations, solve.LastID(known))); err != nil {
			return record, err
		}
		if isRevised {
			r.History.Reset(record.Revision, evaluations)
		} else {
			r.History.Add(evaluations...)
		}
	}
	if r.Frame() == nil || record.Status != r.stored().Status || r.History.End() != before || record.Status == store.Waiting {
		data, err := r.db.Frame(ctx, r.ID)
		if err != nil {
			return record, err
		}
		r.frame.Store(r.Frame().ReplacedBy(data))
	}
	return record, nil
}

// markAbandoned shows a run as paused if the process that drove it has died.
func markAbandoned(ctx context.Context, db *store.Store, record store.Run) store.Run {
	if !isUnderWay(record) || db.IsClaimed(record.ID) {
		return record
	}
	if now, err := db.Run(ctx, record.ID); err == nil && isUnderWay(now) { // or it has just ended
		record.Status, record.Message = store.Paused, "The program that drove this run was shut down. Resume it to carry on."
	}
	return record
}

func isUnderWay(r store.Run) bool { return r.Status == store.Running || r.Status == store.Queued }

// attach gives a claimed run a driver, which has yet to be set going.
func (r *Run) attach(ctx context.Context) (*driver, error) {
	r.loading.Lock()
	defer r.loading.Unlock()
	record, err := r.catchUp(ctx)
	if err != nil {
		return nil, err
	}
	if record.Status == store.Running { // its last driver died
		record.Status, record.Message = store.Paused, ""
	}
	origin, err := r.db.Origin(ctx, r.ID)
	if err != nil {
		return nil, err
	}
	trials, err := r.trials(ctx)
	if err != nil {
		return nil, err
	}
	d := newDriver(r, record, origin, trials)
	r.update(func() { r.record, r.running, r.driver = record, nil, d })
	return d, nil
}

// detach takes the last progress from the driver, which gives up its claim.
func (r *Run) detach(last store.Run, claim io.Closer) {
	r.loading.Lock()
	defer r.loading.Unlock()
	_ = claim.Close() // the system lifts the lock at exit anyway
	r.crew.Store(nil)
	r.update(func() {
		last.Name = r.record.Name
		r.record, r.driver = last, nil
	})
}
