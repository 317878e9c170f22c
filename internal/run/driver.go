package run

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"runtime/debug"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/hullfront/hullfront/internal/crew"
	"github.com/hullfront/hullfront/internal/simulator"
	"github.com/hullfront/hullfront/internal/store"
	"github.com/hullfront/hullfront/internal/view"
)

var errStopped = errors.New("the run was stopped")

// driver sees one run to its end. Its claim makes it the only one.
type driver struct {
	run      *Run
	recorder *recorder  // nil for a run that is not stored
	crew     *crew.Crew // nil without a solver
	runner   atomic.Pointer[simulator.Runner]
	ctx      context.Context
	cancel   context.CancelCauseFunc
	done     chan struct{}

	mu       sync.Mutex
	record   store.Run
	origin   *store.Origin // replaced, never changed
	changed  chan struct{} // closed and replaced at every change of what follows
	stepping bool          // going on, though paused, until the next iteration
	stepFrom int           // evaluations when the step was asked for
	parked   bool          // the method waits in the gate
	obstacle error         // why the recorder cannot write for now
	clock    clock

	endSearch context.CancelCauseFunc // of the search under way
	isStale   bool                    // that search's terms have changed
}

func newDriver(r *Run, record store.Run, origin store.Origin, trials []store.Trial) *driver {
	d := &driver{run: r, record: record, origin: &origin, done: make(chan struct{}), changed: make(chan struct{})}
	d.ctx, d.cancel = context.WithCancelCause(context.Background())
	d.clock.before = time.Duration(record.Seconds * float64(time.Second))
	if r.db != nil {
		d.recorder = &recorder{driver: d, cursor: r.History.End(), frame: r.Frame(), origin: d.origin}
	}
	if r.Model.IsSimulated {
		d.hire(trials)
	}
	return d
}

// change applies an edit under the lock, and wakes whoever waits for one.
func (d *driver) change(edit func(record *store.Run)) {
	d.mu.Lock()
	defer d.mu.Unlock()
	edit(&d.record)
	d.broadcast()
}

// broadcast is called with the lock held.
func (d *driver) broadcast() {
	close(d.changed)
	d.changed = make(chan struct{})
	if d.crew != nil {
		d.crew.Adjust(d.record.Workers, d.isHeld())
		d.keepTime(d.isHeld())
	}
}

func (d *driver) status() store.Status {
	d.mu.Lock()
	defer d.mu.Unlock()
	return d.record.Status
}

// info returns the run as it stands. The message of one that is running says what it waits for.
func (d *driver) info() view.Info {
	d.mu.Lock()
	defer d.mu.Unlock()
	info, obstacle := view.Info{Run: d.record}, d.obstacle
	info.Seconds, info.SecondsLeft = d.clock.elapsed().Seconds(), d.clock.secondsLeft(d.run.History.Counts().Paid, info.Budget)
	if d.crew != nil {
		state := d.crew.State()
		info.BusySeconds, info.WorkerSeconds = state.Busy, state.Available
		info.Activity = cmp.Or(view.NewActivity(info.Progress, state.Running), &view.Activity{Running: []view.Running{}})
		info.Activity.Doubtful, info.Activity.Retries = state.Doubtful, state.Retries
		if state.Outage != "" && info.Status == store.Running {
			info.Message, info.Activity.NextAttempt = state.Outage, state.NextAttempt.UTC().Truncate(time.Millisecond)
		}
		obstacle = cmp.Or(obstacle, state.SaveError)
	}
	if runner := d.runner.Load(); runner != nil {
		info.JobsQueued, info.JobsRunning = runner.Jobs()
		info.JobsReason = runner.Waiting()
		info.Notes = withWarnings(info.Notes, runner.Cautions())
	}
	if obstacle != nil {
		info.Message = fmt.Sprintf("Results cannot be written to %s: %v. Nothing is lost: free some disk space, and the run goes on by itself.", d.run.db.Dir(), obstacle)
	}
	return info
}

// drive sees a stored run to its end, or to a shutdown, and then gives it up.
func (d *driver) drive(shutdown context.Context, claim io.Closer) {
	defer close(d.done)
	defer context.AfterFunc(shutdown, func() { d.cancel(simulator.ErrShutdown) })()

	stopRecording := d.recorder.start()
	note, err := d.work(workFolder(d.run.db, d.run.ID))
	if errors.Is(err, errStopped) {
		note = strings.TrimSpace(d.cancelJobs(shutdown) + " " + d.waitingNote())
	}
	stopRecording()

	last := d.conclude(note, err)
	d.recorder.finish(shutdown, last)
	d.run.detach(last, claim)
}

// work searches until the run is over, and returns what a user may wonder at.
// A solver's evaluations get their folders in the given one.
func (d *driver) work(folder string) (note string, err error) {
	var crewing sync.WaitGroup
	defer func() {
		cause := err
		if _, isFault := errors.AsType[*crew.Fault](err); isFault {
			cause = simulator.ErrShutdown // its Slurm jobs are left to be picked up
		}
		d.change(func(*store.Run) { d.cancel(cause) })
		crewing.Wait()
		if errors.Is(err, context.Canceled) {
			err = context.Cause(d.ctx)
		}
	}()
	defer failOnPanic(&err)
	if err := d.awaitTurn(); err != nil {
		return "", err
	}
	if d.crew != nil {
		runner, err := d.prepareSolver(folder)
		if err != nil {
			return "", err
		}
		crewing.Go(func() { d.crew.Work(d.ctx, runner) })
	}
	for {
		note, err = d.search()
		if d.ctx.Err() != nil {
			return "", d.ctx.Err()
		}
		if err != nil && !errors.Is(err, crew.ErrStale) {
			return "", err
		}
		if err == nil && d.endUnlessStale() {
			return note, d.checkHope(1)
		}
	}
}

// restartSearch makes the method begin again, with the run's present terms and
// history. It is called with the lock held.
func (d *driver) restartSearch() {
	d.isStale = true
	if d.endSearch != nil {
		d.endSearch(crew.ErrStale)
	}
}

// endUnlessStale ends the run in the same moment as it looks, so that no extension or retry can slip between.
func (d *driver) endUnlessStale() bool {
	d.mu.Lock()
	defer d.mu.Unlock()
	if d.isStale || d.crew != nil && d.crew.HasRetries() {
		return false
	}
	d.cancel(nil)
	return true
}

// conclude returns the run's last record.
func (d *driver) conclude(note string, err error) store.Run {
	d.mu.Lock()
	d.clock.halt()
	d.mu.Unlock()
	last := d.info().Run
	last.Message = note
	switch {
	case errors.Is(err, simulator.ErrShutdown): // the status stays, for the next start to take the run up
	case errors.Is(err, errStopped):
		last.Status = store.Stopped
	case err != nil:
		last.Status, last.Message = store.Failed, err.Error()
	default:
		last.Status = store.Finished
	}
	return last
}

// failOnPanic keeps a fault in one run from ending the others. It must be deferred.
func failOnPanic(err *error) {
	if cause := recover(); cause != nil {
		slog.Error("a run panicked", "cause", cause, "stack", string(debug.Stack()))
		*err = fmt.Errorf("a fault in Hullfront ended this run, and its evaluations are kept: %v", cause)
	}
}
