package crew

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"syscall"
	"time"

	"github.com/hullfront/hullfront/internal/simulator"
	"github.com/hullfront/hullfront/internal/store"
)

// A failure may be the design's, or the solver may be down. So it is doubtful, and
// not charged, until a call that began after it has succeeded.
//
//   - A streak of doubtful failures has the crew probe a design that is known to work.
//     If that fails too, there is an outage: the streak is void, and the crew tries
//     again at growing intervals.
//   - If the solver works after a streak, it may just have come back. One design of
//     the streak is run again: if it now succeeds, the streak is void too.
//   - A fault of the machine is an outage at once. If the same design meets it again
//     after another has succeeded, it is that design's failure.

// The wait between attempts in an outage.
const (
	firstWait   = time.Second
	waitGrowth  = 1.5
	longestWait = 5 * time.Minute
)

func (c *Crew) isChecking(p purpose) bool {
	for _, t := range c.tasks {
		if t.purpose == p {
			return true
		}
	}
	return false
}

// cleared returns the suspects since which the solver has been seen to work.
func (h *health) cleared() []*job {
	return slices.DeleteFunc(slices.Clone(h.suspects), func(j *job) bool { return !j.EndedAt.Before(h.workedAt) })
}

// clearSuspects charges the cleared suspects, unless they hold an alarming streak. That it returns.
func (c *Crew) clearSuspects() (unexplained []*job) {
	cleared := c.health.cleared()
	if len(cleared) == 0 || c.isChecking(confirming) {
		return nil
	}
	if failures := streak(cleared); c.health.isAlarming(failures) {
		return failures
	}
	if !c.health.isAlarming(streak(c.health.suspects)) { // or they may be its beginning, cleared by a call that was slow to start
		c.charge(cleared)
	}
	return nil
}

// planCheck returns the call that the suspects need, if any.
func (c *Crew) planCheck(unexplained []*job) *task {
	h := &c.health
	if len(h.suspects) == 0 || c.isChecking(probing) || c.isChecking(confirming) || len(c.tasks) >= c.workers {
		return nil
	}
	if len(unexplained) > 0 { // the first of the last kind was chosen before any void failure could mislead the search
		kind := kindOf(unexplained[len(unexplained)-1].Failure)
		return c.start(unexplained[slices.IndexFunc(unexplained, func(j *job) bool { return kindOf(j.Failure) == kind })], confirming)
	}
	isLast := c.shift.isFinished && len(c.tasks)+len(c.queue) == 0 // no later design will tell
	switch failures := streak(h.suspects); {
	case h.isAlarming(failures), isLast && (len(failures) >= novelStreak || slices.ContainsFunc(h.suspects, h.isNovel)):
		return c.start(h.good[len(h.good)-1], probing)
	case isLast:
		c.charge(slices.Clone(h.suspects))
	}
	return nil
}

// charge ends the doubt about failures: they were the designs' own.
func (c *Crew) charge(jobs []*job) {
	h := &c.health
	for _, j := range jobs {
		h.noteFailure(j)
	}
	h.suspects = slices.DeleteFunc(h.suspects, func(j *job) bool { return !j.isDoubtful })
	// Before any success that cleared them, so that one worker's history keeps its order.
	c.settled = slices.Concat(jobs, c.settled)
}

// planInOutage makes the next attempt when it is due. Designs that are known to work take
// turns with those that wait, so that the run never hangs on one that no longer does.
func (c *Crew) planInOutage() ([]*task, <-chan time.Time) {
	h := &c.health
	if wait := time.Until(h.nextAttempt); wait > 0 {
		return nil, time.After(wait)
	}
	for _, t := range c.tasks {
		if !t.startedAt.Before(h.nextAttempt) || len(c.tasks) >= c.workers {
			return nil, nil
		}
	}
	switch {
	case len(c.queue) > 0 && (len(h.good) == 0 || h.attempts%2 == 1):
		h.attempts++
		return []*task{c.startNext()}, nil
	case len(h.good) > 0:
		h.attempts++
		return []*task{c.start(h.good[len(h.good)-1-h.attempts/2%len(h.good)], probing)}, nil
	}
	return nil, nil
}

// worked notes a call that succeeded. One that began during an outage ends it.
func (c *Crew) worked(t *task) {
	h := &c.health
	h.fatal = nil
	if t.startedAt.After(h.workedAt) {
		h.workedAt = t.startedAt
	}
	if h.outage != "" && t.startedAt.After(h.beganAt) {
		h.outage, h.endedAt = "", time.Now()
	}
}

func (c *Crew) probed(t *task) {
	if t.err == nil {
		c.worked(t)
		return
	}
	cause := t.err.Error()
	if failure := FailureOf(t.err); failure != nil {
		cause = explain(failure)
	} else if c.health.workedAt.IsZero() && !isFullDisk(t.err) {
		c.health.fatal = t.err
		return
	}
	c.goDown(t, "The solver seems to be down: a design that worked before now fails. There, "+cause)
}

func (c *Crew) succeeded(t *task) {
	j := t.job
	c.worked(t)
	c.health.noteSuccess(j)
	if t.purpose == confirming {
		j.isDoubtful = false
		c.health.suspects = slices.DeleteFunc(c.health.suspects, func(other *job) bool { return other == j })
		c.voidSuspects()
		c.health.endedAt = t.startedAt
	}
	if t.purpose == confirming && !j.isRetrying { // the search has it as failed
		c.shift.end(ErrStale)
	}
	j.isOrphan = false
	c.settle(j, t.outputs, nil)
}

func (c *Crew) failed(t *task, failure *store.Failure) {
	h, j := &c.health, t.job
	hasRecovered := t.purpose == confirming && h.isNovel(j) && h.isOrdinary[kindOf(failure)]
	j.Failure, j.isSpent = failure, true
	switch {
	case j.isOrphan:
		c.dropOrphan(j)
	case h.outage != "" && len(h.good) > 0 || t.startedAt.Before(h.endedAt):
		c.enqueue(j)
		c.postpone(t)
	case hasRecovered: // the design fails in its own way now, so the streak's failures were the solver's
		c.settle(j, nil, failure)
		c.charge([]*job{j})
		c.voidSuspects()
		h.endedAt = t.startedAt
	case t.purpose == confirming:
		cleared := h.cleared()
		h.excused = max(h.excused, len(streak(cleared)))
		c.settle(j, nil, failure)
		c.charge(cleared)
	case len(h.good) == 0: // nothing could tell otherwise; and the machine, at least, works
		h.outage = ""
		c.settle(j, nil, failure)
		h.noteFailure(j)
	default:
		c.settle(j, nil, failure)
		j.isDoubtful, h.suspects = true, append(h.suspects, j)
		slices.SortStableFunc(h.suspects, func(a, b *job) int { return a.Number - b.Number })
	}
}

// dropOrphan also gives back its place in the budget, which the search has kept for it.
func (c *Crew) dropOrphan(j *job) {
	c.drop(j)
	c.shift.end(ErrStale)
}

// faulted deals with a fault of the machine.
func (c *Crew) faulted(t *task) {
	h, j := &c.health, t.job
	if !j.faultedAt.IsZero() && h.workedAt.After(j.faultedAt) && h.outage == "" {
		reason := t.err.Error() + ", on this design alone"
		c.failed(t, &store.Failure{Kind: string(simulator.Failed), Reason: reason, ExitCode: simulator.NoExitCode})
		return
	}
	j.faultedAt = time.Now()
	switch {
	case j.isOrphan:
		c.dropOrphan(j)
	case j.isDoubtful:
		j.State = store.TrialFailed
	default:
		c.enqueue(j)
	}
	if len(h.good) == 0 && !isFullDisk(t.err) {
		h.fatal = t.err // such as a wrong partition: the problem file must be mended, and read again
		return
	}
	c.goDown(t, fmt.Sprint("The solver cannot be run: ", t.err))
}

func isFullDisk(err error) bool {
	return errors.Is(err, syscall.ENOSPC) || errors.Is(err, syscall.EDQUOT)
}

// goDown begins an outage, or goes on with it.
func (c *Crew) goDown(t *task, reason string) {
	h := &c.health
	if h.outage != "" {
		c.postpone(t)
		return
	}
	h.outage = reason + ". Nothing is charged for this. The run tries again at growing intervals, and carries on by itself."
	h.beganAt, h.attempts, h.wait = time.Now(), 0, cmp.Or(c.config.firstWait, firstWait)
	h.nextAttempt = h.beganAt.Add(h.wait)
	c.voidSuspects()
}

// postpone lengthens the wait, if the task was the latest attempt of an outage.
func (c *Crew) postpone(t *task) {
	if h := &c.health; h.outage != "" && !t.startedAt.Before(h.nextAttempt) {
		h.wait = min(longestWait, time.Duration(waitGrowth*float64(h.wait)))
		h.nextAttempt = time.Now().Add(h.wait)
	}
}

// voidSuspects undoes the doubtful failures. The search has been told of them, so it
// must begin again, and all that it has chosen since goes too. Retries only wait.
func (c *Crew) voidSuspects() {
	var firstTold time.Time
	isStale := false
	for _, j := range c.health.suspects {
		j.isDoubtful = false
		if !j.isRetrying && (!isStale || j.EndedAt.Before(firstTold)) {
			isStale, firstTold = true, j.EndedAt
		}
		switch {
		case j.State == store.TrialRunning: // to confirm the streak
			c.tasks[j.Worker].purpose = evaluating
		case j.isRetrying:
			c.enqueue(j)
		default:
			c.drop(j)
		}
	}
	c.health.suspects = nil
	if !isStale {
		return
	}
	c.queue = slices.DeleteFunc(c.queue, func(j *job) bool {
		if !j.isRetrying {
			c.drop(j)
		}
		return !j.isRetrying
	})
	for _, t := range c.tasks {
		if t.purpose == evaluating && !t.job.isRetrying && t.startedAt.After(firstTold) {
			t.job.isOrphan = true
		}
	}
	c.shift.end(ErrStale)
}
