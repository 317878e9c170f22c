package run

import (
	"time"

	"github.com/hullfront/hullfront/internal/solve"
	"github.com/hullfront/hullfront/internal/store"
)

// leastWait is below what a timer can keep; the pace makes up for it later.
const leastWait = 2 * time.Millisecond

// isHeld is called with the lock held.
func (d *driver) isHeld() bool {
	return d.obstacle != nil || d.record.Status != store.Running && !d.stepping
}

// awaitTurn waits while a run that has yet to begin is queued or paused.
func (d *driver) awaitTurn() error {
	for d.ctx.Err() == nil {
		d.mu.Lock()
		isHeld, changed := d.isHeld(), d.changed
		d.park(isHeld)
		d.mu.Unlock()
		if !isHeld {
			return nil
		}
		select {
		case <-changed:
		case <-d.ctx.Done():
		}
	}
	return d.ctx.Err()
}

// gate holds the method up while the run is held, or ahead of its pace. With a solver it
// is the crew that is held instead, so that the results under way still join the front.
func (s *search) gate(e *solve.Evaluator) error {
	d := s.driver
	for isPictured := false; s.ctx.Err() == nil; {
		d.mu.Lock()
		isHeld := d.isHeld() && d.crew == nil
		if isHeld && !isPictured {
			d.mu.Unlock()
			s.capture(e)
			isPictured = true
			continue
		}
		if d.crew == nil {
			d.park(isHeld)
		}
		var wait time.Duration
		if !d.isHeld() && !d.stepping && d.record.Pace > 0 {
			wait = time.Until(d.clock.due)
		}
		changed := d.changed
		d.mu.Unlock()

		var due <-chan time.Time
		if !isHeld {
			if wait < leastWait {
				return nil
			}
			due = time.After(wait)
		}
		select {
		case <-due:
		case <-changed:
		case <-s.ctx.Done():
		}
	}
	return s.ctx.Err()
}

// park, keepTime and restartClock are called with the lock held.
func (d *driver) park(isParked bool) {
	d.parked = isParked
	d.keepTime(isParked)
}

func (d *driver) keepTime(isHeld bool) {
	if isHeld {
		d.clock.halt()
	} else if d.clock.isHalted() {
		d.clock.restart(d.run.History.Counts().Paid)
	}
}

func (d *driver) restartClock() {
	if !d.clock.isHalted() {
		d.clock.restart(d.run.History.Counts().Paid)
	}
}

// endStep pauses a run that was told to step, if it has evaluated anything since. It reports whether it did.
func (d *driver) endStep() bool {
	d.mu.Lock()
	defer d.mu.Unlock()
	if !d.stepping || d.run.History.Counts().Paid == d.stepFrom {
		return false
	}
	d.stepping = false
	d.broadcast()
	return true
}

// settle waits a moment for a paused run to come to rest, so that the answer to
// "pause" or "step" already shows the result. A slow evaluation is not waited for.
func (d *driver) settle(limit time.Duration) {
	isSettled := func() bool {
		d.mu.Lock()
		defer d.mu.Unlock()
		return d.record.Status != store.Paused || d.isHeld() && (d.parked || d.crew != nil && d.crew.IsAtRest())
	}
	for deadline := time.Now().Add(limit); !isSettled() && d.ctx.Err() == nil && time.Now().Before(deadline); {
		time.Sleep(leastWait)
	}
}

// setObstacle holds the run while it cannot be stored, or with a nil cause lets it go on.
func (d *driver) setObstacle(cause error) {
	d.mu.Lock()
	defer d.mu.Unlock()
	wasHeld := d.obstacle != nil
	d.obstacle = cause
	if wasHeld != (cause != nil) {
		d.broadcast()
	}
}
