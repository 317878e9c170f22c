// Package crew hands a run's designs to its solver. It alone deals with workers,
// outages and retries, and it knows nothing of objectives: it makes trials.
//
// One goroutine, in Work, takes every decision and stores it before it acts on it.
// A search reaches the crew through a Shift. The crew outlasts its shifts, so a
// search can begin again while simulations go on.
package crew

import (
	"context"
	"slices"
	"sync"
	"time"

	"github.com/hullfront/hullfront/internal/solve"
	"github.com/hullfront/hullfront/internal/store"
)

// Solver is what evaluates the designs, as simulator.Runner does.
type Solver interface {
	// Evaluate gives the outputs, a *simulator.Failure of the design, or a fault of the machine.
	Evaluate(ctx context.Context, x []float64) ([]float64, error)
	// Probe evaluates a design again, and keeps nothing.
	Probe(ctx context.Context, x []float64) error
	// Forget makes the next Evaluate of a design start afresh.
	Forget(x []float64)
}

// Config is what a crew needs. Its functions are called by Work, with no lock held.
type Config struct {
	Trials  []store.Trial       // that the run has stored
	History []*solve.Evaluation // and its evaluations
	Busy    Usage               // so far

	Save    func(saved, dropped []store.Trial) error
	Retried func(store.Trial) // a retry has its result, and that is stored; it still counts in State

	firstWait time.Duration // between attempts in an outage; 0 for the usual
}

// job is a trial, with what the crew needs to know while it is open.
type job struct {
	store.Trial
	design     *solve.Evaluation // as the present shift handed it over; nil if it has not
	isRetrying bool              // the history has its earlier failure
	isDoubtful bool              // it has failed, and the solver has not been seen to work since
	isOrphan   bool              // it was chosen after failures that proved void, and is still running: only its success counts
	isSpent    bool              // its last attempt failed, and must not be picked up from Slurm again
	faultedAt  time.Time         // when it last met a fault of the machine
}

// Crew is the workers of one run. Its methods are safe for concurrent use.
type Crew struct {
	config Config
	wake   chan struct{}

	mu      sync.Mutex
	workers int
	isHeld  bool
	jobs    map[string]*job // by design
	queue   []*job
	tasks   map[int]*task // by worker
	number  int           // of the last job started
	retries int           // not answered yet
	health  health
	meter   meter
	shift   *Shift

	// What Work is to store, and then to pass on.
	changed, dropped []*job
	settled          []*job
	saveError        error
}

// New returns a crew that is held, and does nothing until Work is called.
func New(config Config) *Crew {
	c := &Crew{config: config, wake: make(chan struct{}, 1), isHeld: true, jobs: map[string]*job{}, tasks: map[int]*task{}}
	c.meter.Usage, c.shift, c.health.isOrdinary = config.Busy, newShift(c), map[string]bool{}
	inHistory := keysOf(config.History)
	for _, t := range config.Trials {
		j := &job{Trial: t, isSpent: t.Failure != nil && t.State != store.TrialRunning}
		c.jobs[store.DesignKey(t.X)], c.number = j, max(c.number, t.Number)
		if t.State == store.TrialRunning {
			j.State = store.TrialAsked
		}
		if t.State == store.TrialDone {
			c.health.noteSuccess(j)
		}
	}
	for _, t := range config.Trials {
		key := store.DesignKey(t.X)
		switch j := c.jobs[key]; {
		case !t.HasResult() && t.IsRetry:
			c.queueRetry(j)
		case t.State != store.TrialFailed:
		case t.Phase == solve.Reused: // the earlier run has settled the doubt, perhaps at the cost of a probe
			c.health.isOrdinary[kindOf(t.Failure)] = true
		case !t.IsOwn():
		case inHistory[key] || len(c.health.good) == 0:
			c.health.noteFailure(j)
		default:
			j.isDoubtful, c.health.suspects = true, append(c.health.suspects, j)
		}
	}
	c.config.Trials, c.config.History = nil, nil
	return c
}

func keysOf(evaluations []*solve.Evaluation) map[string]bool {
	keys := map[string]bool{}
	for _, e := range evaluations {
		keys[store.DesignKey(e.X)] = true
	}
	return keys
}

// update makes a change under the lock, and has Work look at it.
func (c *Crew) update(change func()) {
	c.mu.Lock()
	defer c.mu.Unlock()
	change()
	signal(c.wake)
}

func signal(channel chan struct{}) {
	select {
	case channel <- struct{}{}:
	default:
	}
}

// Adjust sets the number of workers, and whether they may start anything. What is running goes on.
func (c *Crew) Adjust(workers int, isHeld bool) {
	c.update(func() { c.workers, c.isHeld = workers, isHeld })
}

// TryNow cuts short the wait of an outage.
func (c *Crew) TryNow() {
	c.update(func() { c.health.nextAttempt = time.Now() })
}

// Trial returns the trial of a design, or nil if there is none.
func (c *Crew) Trial(x []float64) *store.Trial {
	c.mu.Lock()
	defer c.mu.Unlock()
	if j := c.jobs[store.DesignKey(x)]; j != nil {
		return new(j.Trial)
	}
	return nil
}

// Trials returns them all, in the order in which they started.
func (c *Crew) Trials() []store.Trial {
	c.mu.Lock()
	defer c.mu.Unlock()
	return trialsOf(c.sorted(func(*job) bool { return true }))
}

func (c *Crew) sorted(matches func(*job) bool) (jobs []*job) {
	for _, j := range c.jobs {
		if matches(j) {
			jobs = append(jobs, j)
		}
	}
	slices.SortFunc(jobs, func(a, b *job) int {
		if a.Number != b.Number {
			return a.Number - b.Number
		}
		return slices.Compare(a.X, b.X)
	})
	return jobs
}

// Learn takes in a trial that was made beside the search. It reports false if the crew has its own.
func (c *Crew) Learn(t store.Trial) (isNew bool) {
	c.update(func() {
		key := store.DesignKey(t.X)
		isNew = c.jobs[key] == nil
		if isNew {
			c.jobs[key] = &job{Trial: t}
		}
	})
	return isNew
}

// Retry queues failed designs of the history again. It passes over any others.
func (c *Crew) Retry(designs [][]float64) {
	c.update(func() {
		for _, x := range designs {
			if j := c.jobs[store.DesignKey(x)]; j != nil && j.State == store.TrialFailed && !j.isRetrying {
				c.health.forgive(j)
				c.queueRetry(j)
			}
		}
	})
}

func (c *Crew) queueRetry(j *job) {
	j.IsRetry, j.isRetrying = true, true
	c.retries++
	c.enqueue(j)
}

func (c *Crew) enqueue(j *job) {
	j.State, j.isDoubtful = store.TrialAsked, false
	c.queue = append(c.queue, j)
	if j.Number > 0 || j.isRetrying { // one that never started costs nothing to lose
		c.changed = append(c.changed, j)
	}
}

// ForgetFailures drops the run's own failed trials, for a run that is to begin afresh.
func (c *Crew) ForgetFailures() {
	c.update(func() {
		for _, j := range c.sorted(func(j *job) bool { return j.IsOwn() && j.State == store.TrialFailed }) {
			c.health.forgive(j)
			c.drop(j)
		}
		c.health.suspects = nil
	})
}

func (c *Crew) drop(j *job) {
	delete(c.jobs, store.DesignKey(j.X))
	j.design = nil
	c.changed = slices.DeleteFunc(c.changed, func(other *job) bool { return other == j })
	c.dropped = append(c.dropped, j)
}
