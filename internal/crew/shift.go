package crew

import (
	"context"
	"errors"
	"slices"

	"github.com/hullfront/hullfront/internal/solve"
	"github.com/hullfront/hullfront/internal/store"
)

// ErrStale ends a search that was told of failures which have proved void. A new one is to begin.
var ErrStale = errors.New("the search must begin again from its history")

// Shift is one search's use of the crew, as a solve.Crew. The crew's lock guards it.
type Shift struct {
	crew *Crew
	news chan struct{}

	reports    []solve.Report
	err        error
	isWaiting  bool // in Await
	isFinished bool
}

func newShift(c *Crew) *Shift { return &Shift{crew: c, news: make(chan struct{}, 1)} }

// Begin ends the last shift, and starts one for a search with the given history. It
// also returns the designs that the run has handed out and the history does not have.
func (c *Crew) Begin(history []*solve.Evaluation) (s *Shift, pending []*solve.Evaluation) {
	inHistory := keysOf(history)
	c.update(func() {
		c.shift.end(ErrStale)
		s = newShift(c)
		c.shift = s
		for _, j := range c.jobs {
			j.design = nil
		}
		for _, j := range c.sorted(func(j *job) bool { return j.IsOwn() && !inHistory[store.DesignKey(j.X)] }) {
			pending = append(pending, &solve.Evaluation{X: j.X, Phase: j.Phase, Step: j.Step})
		}
	})
	return s, pending
}

func (s *Shift) end(err error) {
	if s.err == nil {
		s.err = err
	}
	signal(s.news)
}

// Hand implements solve.Crew. A design whose trial has a result is reported at no cost.
func (s *Shift) Hand(designs []*solve.Evaluation) error {
	c := s.crew
	c.mu.Lock()
	defer c.mu.Unlock()
	if len(designs) == 0 || s.err != nil {
		return s.errAfterReports()
	}
	for _, design := range designs {
		key := store.DesignKey(design.X)
		j := c.jobs[key]
		if j == nil {
			j = &job{Trial: store.Trial{X: design.X, State: store.TrialAsked}}
			c.jobs[key] = j
		}
		if !j.IsOwn() && j.HasResult() {
			c.changed = append(c.changed, j)
		}
		j.design, j.Phase, j.Step, j.isOrphan = design, design.Phase, design.Step, false
		switch {
		case j.HasResult() || j.isDoubtful:
			c.settled = append(c.settled, j)
		case j.State == store.TrialAsked && !slices.Contains(c.queue, j):
			c.enqueue(j)
		}
	}
	signal(c.wake)
	return nil
}

// errAfterReports lets a search that is to fail first take in what it has been sent.
func (s *Shift) errAfterReports() error {
	if len(s.reports) > 0 && !errors.Is(s.err, ErrStale) {
		return nil
	}
	return s.err
}

// Idle implements solve.Crew.
func (s *Shift) Idle() int {
	c := s.crew
	c.mu.Lock()
	defer c.mu.Unlock()
	switch {
	case c.isHeld || s.err != nil || len(s.reports)+len(c.settled) > 0 || c.health.isHopeless():
		return 0
	case c.health.outage != "": // one design, to try the solver with
		return max(0, 1-len(c.queue))
	}
	return max(0, c.workers-len(c.tasks)-len(c.queue))
}

// Await implements solve.Crew.
func (s *Shift) Await(ctx context.Context) ([]solve.Report, error) {
	c := s.crew
	c.mu.Lock()
	defer c.mu.Unlock()
	if len(s.reports) == 0 && s.err == nil {
		s.isWaiting = true
		c.mu.Unlock()
		select {
		case <-s.news:
		case <-ctx.Done():
		}
		c.mu.Lock()
		s.isWaiting = false
	}
	if err := s.errAfterReports(); err != nil {
		return nil, err
	}
	reports := s.reports
	s.reports = nil
	if len(reports) == 0 {
		return nil, ctx.Err()
	}
	return reports, nil
}

// Finish implements solve.Crew.
func (s *Shift) Finish() {
	s.crew.update(func() { s.isFinished = true })
}

// AwaitRetries waits, once the search has ended, until every retry has been answered.
func (s *Shift) AwaitRetries(ctx context.Context) error {
	for s.crew.HasRetries() {
		if _, err := s.Await(ctx); err != nil {
			return err
		}
	}
	return nil
}

// HasRetries reports whether any retry has yet to be answered.
func (c *Crew) HasRetries() bool {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.retries > 0
}

// IsAtRest reports whether nothing is running, and the search has taken in all that there is.
func (c *Crew) IsAtRest() bool {
	c.mu.Lock()
	defer c.mu.Unlock()
	return len(c.tasks)+len(c.settled)+len(c.shift.reports) == 0 && c.shift.isWaiting
}
