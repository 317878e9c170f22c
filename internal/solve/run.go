package solve

import (
	"context"
	"encoding/json"
	"errors"
	"runtime"
)

// Options are the terms of one run. Only Budget is required.
type Options struct {
	Budget int
	// EarlierBudgets are those that the run had before each extension. The method
	// plans for each in turn, so that it retraces its steps before it goes on.
	EarlierBudgets []int
	Seed           uint64
	Workers        int    // evaluations at once; 0 means one for each core
	Settings       Values // missing ones take their defaults
	// History holds evaluations already paid for. They answer the method without
	// being evaluated again, and count against the budget unless they are Reused.
	History []*Evaluation
	// Pending holds designs that were handed out earlier, and are not in the history.
	// They count against the budget, and are evaluated even if the method strays.
	Pending  []*Evaluation
	Observer Observer
	Crew     Crew // nil if the problem's Evaluate does the work

	// The rest is for a Proposer.

	Starts  []*Evaluation // designs to evaluate first, with their Phase and Step
	Outside []*Evaluation // results from beyond the box, only to learn from
	// IsEager gives each of the Crew's workers a design as soon as it is free, instead
	// of in batches. With several workers the history then depends on the clock.
	IsEager bool
	// Memory is what the last call of Next left in its Evaluator, or nil.
	Memory  json.RawMessage
	isBrief bool // see Evaluator.IsBrief
}

// Observer follows a run, on the method's goroutine. It holds the run up by
// blocking, and ends it by returning an error.
type Observer interface {
	// Iteration is called as the method begins an iteration.
	Iteration(e *Evaluator) error
	// Evaluated is called once for each design, in order. isNew is false when the
	// answer came from the history.
	Evaluated(e *Evaluator, evaluation *Evaluation, isNew bool) error
}

type unobserved struct{}

func (unobserved) Iteration(*Evaluator) error                    { return nil }
func (unobserved) Evaluated(*Evaluator, *Evaluation, bool) error { return nil }

// Run runs a method until the budget is spent or the method has nothing more to
// try. The evaluator that it returns holds the points, the front and the last
// view, also after cancellation; it is nil only if the settings are refused.
func Run(ctx context.Context, problem *Problem, method Method, options Options) (*Evaluator, error) {
	if options.Workers < 1 {
		options.Workers = runtime.GOMAXPROCS(0)
	}
	if options.Observer == nil {
		options.Observer = unobserved{}
	}
	settings, err := method.Resolve(options.Settings, problem.Size(options.Budget))
	if err != nil {
		return nil, err
	}
	e := newEvaluator(ctx, problem, options)
	switch {
	case e.Dim() == 0:
		_, err = e.EvaluateOne(nil)
	case method.Search != nil:
		err = method.Search(e, settings)
	default:
		err = e.propose(func() Proposer { return method.NewProposer(e, settings) }, settings.Int(BatchSetting))
	}
	if err == nil || isEnd(err) {
		err = e.finish()
	}
	return e, err
}

func isEnd(err error) bool { return errors.Is(err, ErrBudgetSpent) || errors.Is(err, ErrNoNewPoints) }
