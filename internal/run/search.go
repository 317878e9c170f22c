package run

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/hullfront/hullfront/internal/crew"
	"github.com/hullfront/hullfront/internal/problem"
	"github.com/hullfront/hullfront/internal/solve"
	"github.com/hullfront/hullfront/internal/solve/methods"
	"github.com/hullfront/hullfront/internal/store"
	"github.com/hullfront/hullfront/internal/trial"
	"github.com/hullfront/hullfront/internal/view"
)

const (
	frameGap = 120 * time.Millisecond
	// methodGrace is how long a method that is to end is waited for. One that is deep in
	// a computation is left to find out later, and nothing that it does then counts.
	methodGrace = 300 * time.Millisecond
	// learnableMargin is how far beyond a bound a reused trial may lie, as a share of the range, and still teach the models.
	learnableMargin = 0.25
)

// search is one pass of a run's method, as its observer. A run has a new one whenever
// its terms change: the method then starts again from the history, at no cost.
type search struct {
	driver *driver
	ctx    context.Context

	wasRetracing bool
	// An iteration has a throttle of its own, or a slow solver would show the state
	// before it for the whole of an evaluation.
	iterationFrames, evaluationFrames view.Throttle
}

// search runs the method once. It returns crew.ErrStale if it must be run again.
func (d *driver) search() (note string, err error) {
	ctx, cancel := context.WithCancelCause(d.ctx)
	defer cancel(nil)
	d.mu.Lock()
	d.endSearch, d.isStale = cancel, false
	record, origin := d.record, *d.origin
	d.mu.Unlock()

	type outcome struct {
		note string
		err  error
	}
	ended := make(chan outcome, 1)
	go func() {
		var o outcome
		defer func() { ended <- o }()
		defer failOnPanic(&o.err)
		o.note, o.err = (&search{driver: d, ctx: ctx}).run(record, origin)
	}()
	select {
	case o := <-ended:
		note, err = o.note, o.err
	case <-ctx.Done():
		select {
		case <-ended:
		case <-time.After(methodGrace):
		}
	}
	if ctx.Err() != nil {
		return "", context.Cause(ctx)
	}
	return note, err
}

func (s *search) run(record store.Run, origin store.Origin) (note string, err error) {
	d, r := s.driver, s.driver.run
	p := r.Judge.Search()
	s.guard(p)
	method, options, err := r.prepare(s.ctx, p, record, origin)
	if err != nil {
		return "", err
	}
	options.Observer = s
	var shift *crew.Shift
	isChecking := false
	if d.crew != nil {
		if shift, err = s.beginShift(&options); err != nil {
			return "", err
		}
		_, hasBatch := record.Settings[solve.BatchSetting]
		options.IsEager = method.NewProposer != nil && !hasBatch && record.Workers > 1
		isChecking = narrowToClaims(&options, p, origin)
	}
	e, err := solve.Run(s.ctx, p, method, options)
	if e != nil && !e.IsRetracing() {
		s.capture(e)
	}
	if err == nil && shift != nil {
		err = shift.AwaitRetries(s.ctx)
	}
	if err != nil {
		return "", err
	}
	if isChecking {
		return "", d.settleClaims(s.ctx)
	}
	return endNote(r.Model, e, r.History.Counts().Paid, record.Budget), nil
}

// beginShift takes the lock, or a search that has been given up could end its successor's shift.
func (s *search) beginShift(options *solve.Options) (*crew.Shift, error) {
	d := s.driver
	d.mu.Lock()
	defer d.mu.Unlock()
	if err := s.ctx.Err(); err != nil {
		return nil, err
	}
	shift, pending := d.crew.Begin(options.History)
	options.Crew = shift
	options.Pending = slices.DeleteFunc(pending, func(e *solve.Evaluation) bool { return !d.run.Model.Allows(e.X) })
	return shift, nil
}

// footing is all that a method's terms come from.
type footing struct {
	record  store.Run
	origin  store.Origin
	history []*solve.Evaluation
	trials  []store.Trial
}

// prepare is for the run as it stands.
func (r *Run) prepare(ctx context.Context, p *solve.Problem, record store.Run, origin store.Origin) (solve.Method, solve.Options, error) {
	trials, err := r.trials(ctx)
	if err != nil {
		return solve.Method{}, solve.Options{}, err
	}
	return prepare(ctx, p, r.Judge, r.Model, footing{record, origin, r.History.All(), trials})
}

// prepare turns a run into a method's terms, and confines the problem to its region.
func prepare(ctx context.Context, p *solve.Problem, judge *trial.Judge, model *problem.Model, s footing) (solve.Method, solve.Options, error) {
	record, history := s.record, s.history
	options := solve.Options{
		Budget: record.Budget, EarlierBudgets: record.EarlierBudgets, Seed: uint64(record.Seed), Workers: record.Workers, Settings: record.Settings,
	}
	method, err := methods.Find(record.Method)
	if err != nil {
		return method, options, err
	}
	if method.NewProposer == nil {
		history = asFirstSeen(history, s.trials)
	}
	if model.IsManual && !method.Reuses { // the user's own designs would put it off its course
		history = slices.DeleteFunc(slices.Clone(history), func(e *solve.Evaluation) bool { return e.Phase == solve.Reused })
	}
	known, err := judge.Confine(ctx, p, record.Region, append(slices.Clip(history), outside(model, s.trials)...))
	if err != nil {
		return method, options, err
	}
	options.History, options.Outside = known[:len(history)], known[len(history):]
	for _, start := range s.origin.Starts {
		options.Starts = append(options.Starts, &solve.Evaluation{X: start.X, Phase: solve.Global, Step: start.Step})
	}
	return method, options, nil
}

// asFirstSeen gives retried designs back their failures. A method with a loop of its
// own went on from those, and would otherwise not retrace its history.
func asFirstSeen(history []*solve.Evaluation, trials []store.Trial) []*solve.Evaluation {
	isRetried := map[string]bool{}
	for _, t := range trials {
		if t.IsRetry {
			isRetried[store.DesignKey(t.X)] = true
		}
	}
	if len(isRetried) == 0 {
		return history
	}
	history = slices.Clone(history)
	for i, e := range history {
		if isRetried[store.DesignKey(e.X)] {
			history[i] = &solve.Evaluation{ID: e.ID, X: e.X, Failure: "it failed at first", Phase: e.Phase, Step: e.Step}
		}
	}
	return history
}

// outside judges the reused trials that lie a little beyond the bounds.
func outside(model *problem.Model, trials []store.Trial) (evaluations []*solve.Evaluation) {
	isNear := func(x []float64) bool {
		for i, v := range model.Variables {
			if !v.Allows(x[i]) && (v.IsFixed() || math.Abs(v.Place(x[i])-0.5) > 0.5+learnableMargin) {
				return false
			}
		}
		return true
	}
	for _, t := range trials {
		if t.Phase == solve.Reused && !model.Allows(t.X) && isNear(t.X) {
			if e := trial.Evaluation(model, &t); !e.Failed() {
				evaluations = append(evaluations, &e)
			}
		}
	}
	return evaluations
}

// guard catches a panic in the evaluations, which may run on goroutines of their own.
func (s *search) guard(p *solve.Problem) {
	evaluate := p.Evaluate
	p.Evaluate = func(ctx context.Context, x []float64) (f, g []float64, err error) {
		var panicked error
		defer func() {
			if panicked != nil {
				err = panicked
				s.driver.cancel(panicked)
			}
		}()
		defer failOnPanic(&panicked)
		return evaluate(ctx, x)
	}
}

func (s *search) capture(e *solve.Evaluator) {
	if r := s.driver.run; r.db != nil && !errors.Is(context.Cause(s.ctx), crew.ErrStale) {
		r.frame.Store(view.Capture(r.Model, e, len(r.History.All())))
	}
}

// Iteration ends a step, and pictures the method's choice.
func (s *search) Iteration(e *solve.Evaluator) error {
	if s.isRetracing(e) {
		return s.ctx.Err()
	}
	if s.driver.endStep() {
		s.capture(e)
	} else {
		s.iterationFrames.Do(frameGap, func() { s.capture(e) })
	}
	return s.gate(e)
}

// isRetracing restarts the clock once the method has caught up, since that tells nothing of the time left.
func (s *search) isRetracing(e *solve.Evaluator) bool {
	if s.wasRetracing && !e.IsRetracing() {
		s.driver.change(func(*store.Run) { s.driver.restartClock() })
	}
	s.wasRetracing = e.IsRetracing()
	return s.wasRetracing
}

// Evaluated adds a new evaluation to the history, and keeps the pace.
func (s *search) Evaluated(e *solve.Evaluator, evaluation *solve.Evaluation, isNew bool) error {
	d := s.driver
	if !isNew {
		return s.ctx.Err()
	}
	d.mu.Lock()
	isFree := !d.isHeld() && d.record.Pace == 0
	err := s.ctx.Err()
	if err == nil {
		d.run.History.Add(d.run.Judge.Unconfined(evaluation))
		d.clock.tick(d.record.Pace)
	}
	d.mu.Unlock()
	if err != nil {
		return err
	}
	if d.run.db != nil { // or nobody can watch
		s.evaluationFrames.Do(4*frameGap, func() { s.capture(e) })
	}
	if e.Spent() >= e.Budget() {
		return nil
	}
	if d.crew != nil && evaluation.ID == crew.Hopeless {
		if err := d.checkFormulas(); err != nil {
			return err
		}
	}
	if isFree {
		return nil
	}
	return s.gate(e)
}

// endNote says what a user may wonder at in a finished run.
func endNote(model *problem.Model, e *solve.Evaluator, paid, budget int) string {
	screening := e.Screening()
	if screening.Count > 0 && len(e.Points()) == 0 && screening.Constraint < len(model.Constraints) {
		c := model.Constraints[screening.Constraint]
		return fmt.Sprintf("The front is empty: all %d designs tried break a constraint that needs no simulation, so none was simulated. The nearest, %s, breaks %q (%s).",
			screening.Count, model.Spell(screening.Nearest), c.Name, c.Formula)
	}
	var notes []string
	if paid < budget {
		notes = append(notes, fmt.Sprintf("The method had no new design to try after %d of %d evaluations.", paid, budget))
	}
	if screening.Count > 0 && len(e.Constraints()) == len(model.Constraints) { // else a region ruled them out
		notes = append(notes, fmt.Sprintf("%d more designs broke a constraint that needs no simulation, and cost nothing.", screening.Count))
	}
	return strings.Join(notes, " ")
}
