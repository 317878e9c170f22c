package run

import (
	"context"
	"errors"
	"fmt"
	"io"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/hullfront/hullfront/internal/problem"
	"github.com/hullfront/hullfront/internal/simulator"
	"github.com/hullfront/hullfront/internal/store"
	"github.com/hullfront/hullfront/internal/trial"
	"github.com/hullfront/hullfront/internal/view"
)

// MaxQueued is how many runs may wait for their turn.
const MaxQueued = 200

// Manager starts, queues and controls the runs of one store.
type Manager struct {
	db       *store.Store
	workDir  string // holds the work folders of new runs; "" for the data folder
	slots    int    // runs at once; paused ones do not count
	patience patience
	shutdown context.Context
	quit     context.CancelCauseFunc
	drivers  sync.WaitGroup
	open     cache
	reels    view.Reels
	still    atomic.Pointer[still] // the last one taken, since a user asks about several of its boxes

	scheduling  sync.Mutex
	controlling sync.Mutex // one control at a time may give a run a driver
	launching   sync.Mutex // no driver starts once the shutdown has begun
}

// NewManager returns a manager that drives nothing yet. It must be closed.
func NewManager(db *store.Store) *Manager {
	m := &Manager{db: db, slots: max(8, runtime.GOMAXPROCS(0)), patience: usualPatience, open: cache{entries: map[int64]*entry{}}}
	m.shutdown, m.quit = context.WithCancelCause(context.Background())
	go m.open.tend(m.shutdown)
	return m
}

// Close stores all that the runs have, and leaves them for TakeUpInterrupted.
func (m *Manager) Close() {
	m.launching.Lock()
	m.quit(simulator.ErrShutdown)
	m.launching.Unlock()
	m.drivers.Wait()
}

// Start stores a new run and queues it. One without a budget only judges what it reuses, and is finished at once.
func (m *Manager) Start(ctx context.Context, spec Spec) (*Run, error) {
	record, err := spec.terms()
	if err != nil {
		return nil, err
	}
	if err := m.checkRoom(1); err != nil && !spec.Model.IsManual {
		return nil, err
	}
	sources := spec.Model.SolverSources()
	inherited, err := m.inherit(ctx, spec, sources)
	if err != nil {
		return nil, err
	}
	history, err := inherited.History(ctx)
	if err != nil {
		return nil, err
	}
	origin := spec.origin(inherited)
	origin.Digests = sources.Digests()
	record.Notes = append(record.Notes, inherited.Notes...)
	switch {
	case spec.Budget == 0:
		record.Status = store.Finished
	case spec.Model.IsManual:
		record.Status = store.Waiting
	case spec.Paused:
		record.Status = store.Paused
	}
	r, claim, err := m.create(ctx, record, spec.Model, history, store.Changes{Trials: inherited.Trials(), Origin: &origin})
	if err != nil {
		return nil, err
	}
	if record.Status.IsAtRest() {
		return r, errors.Join(claim.Close(), r.refresh(ctx))
	}
	d, err := m.launch(ctx, r, claim)
	if err != nil {
		return nil, err
	}
	if spec.Paused {
		d.change(d.beginStep)
	}
	m.schedule()
	return r, nil
}

// create stores a run with its history and the given extras, and returns it claimed.
func (m *Manager) create(ctx context.Context, record store.Run, model *problem.Model, history *trial.History, extras store.Changes) (*Run, io.Closer, error) {
	all := history.Since(trial.Cursor{})
	changes := all.Changes()
	extras.Evaluations, extras.Entered = changes.Evaluations, changes.Entered
	record.ProblemName, record.Signature, record.Progress = model.Name, model.Signature, all.Counts.Into(record.Progress)
	source := store.Source{Text: model.Source.Text, Files: model.Source.Files, Solver: model.Source.Solver.JSON(), IsLegacy: model.Source.IsLegacy}
	id, claim, err := m.db.CreateRun(ctx, record, source, extras)
	if err != nil {
		return nil, nil, err
	}
	if model.Source.Solver != nil {
		if err := m.placeWork(id); err != nil {
			return nil, nil, errors.Join(err, claim.Close())
		}
	}
	return m.open.keep(newRun(m.db, id, model, history)), claim, nil
}

func (m *Manager) checkRoom(runs int) error {
	if len(m.driversWith(store.Queued))+runs > MaxQueued {
		return stateError("at most %d runs may wait in the queue; try again when some have ended", MaxQueued)
	}
	return nil
}

// Open returns a run, up to date with whichever process drives it.
func (m *Manager) Open(ctx context.Context, id int64) (*Run, error) {
	r := m.open.peek(id)
	if r == nil {
		model, err := m.model(ctx, id)
		if err != nil {
			return nil, err
		}
		r = newRun(m.db, id, model, &trial.History{})
	}
	r = m.open.keep(r)
	if err := r.refresh(ctx); err != nil {
		return nil, err
	}
	return m.open.keep(r), nil // again, since a long run takes a while to load
}

func (m *Manager) model(ctx context.Context, id int64) (model *problem.Model, err error) {
	source, err := m.db.RunSource(ctx, id)
	if err != nil {
		return nil, err
	}
	solver, err := problem.SolverFromJSON(source.Solver)
	if err == nil {
		model, err = problem.Load(problem.Source{Text: source.Text, Files: source.Files, Solver: solver, IsLegacy: source.IsLegacy})
	}
	if err != nil {
		return nil, fmt.Errorf("the problem of run %d is damaged: %s", id, err.Error())
	}
	return model, nil
}

// List returns every run, the newest first.
func (m *Manager) List(ctx context.Context) ([]store.Run, error) {
	records, err := m.db.Runs(ctx)
	for i, record := range records {
		if r := m.open.peek(record.ID); r != nil && r.currentDriver() != nil {
			records[i] = r.Info().Run
		} else {
			records[i] = markAbandoned(ctx, m.db, record)
			records[i].Progress = shown(records[i].Progress)
		}
	}
	return records, err
}

// Watch sends a snapshot of a run and then its changes, until the context ends or sending fails.
func (m *Manager) Watch(ctx context.Context, id int64, send func(view.Update) error) error {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	defer context.AfterFunc(m.shutdown, cancel)()
	return view.Watch(ctx, func() (view.Source, error) { return m.Open(ctx, id) }, send)
}

// launch gives a claimed run its driver, which waits until the run's status lets it go.
func (m *Manager) launch(ctx context.Context, r *Run, claim io.Closer) (*driver, error) {
	m.launching.Lock()
	defer m.launching.Unlock()
	if m.shutdown.Err() != nil {
		return nil, errors.Join(StateError("the program is shutting down"), claim.Close())
	}
	d, err := m.open.keep(r).attach(context.WithoutCancel(ctx))
	if err != nil {
		return nil, errors.Join(err, claim.Close())
	}
	m.drivers.Go(func() {
		d.drive(m.shutdown, claim)
		m.schedule()
	})
	return d, nil
}

// driversWith returns the drivers of the runs with a status, the oldest first.
func (m *Manager) driversWith(status store.Status) (drivers []*driver) {
	for _, r := range m.open.all() {
		if d := r.currentDriver(); d != nil && d.status() == status {
			drivers = append(drivers, d)
		}
	}
	return drivers
}

// schedule gives the free slots to the runs that have waited longest.
func (m *Manager) schedule() {
	m.scheduling.Lock()
	defer m.scheduling.Unlock()
	queued, free := m.driversWith(store.Queued), m.slots-len(m.driversWith(store.Running))
	for _, d := range queued[:max(0, min(free, len(queued)))] {
		d.change(func(record *store.Run) {
			if record.Status == store.Queued {
				record.Status = store.Running
			}
		})
	}
}

// TakeUpInterrupted resumes the runs that were under way when their process ended.
func (m *Manager) TakeUpInterrupted(ctx context.Context) error {
	records, err := m.db.Runs(ctx)
	for _, record := range slices.Backward(records) {
		if isUnderWay(record) && !m.db.IsClaimed(record.ID) {
			if failure := m.Resume(ctx, record.ID, Resumption{}); failure != nil {
				err = errors.Join(err, fmt.Errorf("run %d cannot go on: %w", record.ID, failure))
			}
		}
	}
	return err
}
