package run

import (
	"cmp"
	"context"
	"errors"
	"os"
	"sync"
	"time"

	"github.com/hullfront/hullfront/internal/crew"
	"github.com/hullfront/hullfront/internal/problem"
	"github.com/hullfront/hullfront/internal/simulator"
	"github.com/hullfront/hullfront/internal/solve"
	"github.com/hullfront/hullfront/internal/store"
	"github.com/hullfront/hullfront/internal/trial"
)

// scratch is a temporary folder for a solver's evaluations.
type scratch struct{ folder string }

func newScratch(model *problem.Model, engine simulator.Engine) (s scratch, err error) {
	if !model.IsSimulated {
		return s, nil
	}
	parent := ""
	if engine == simulator.Slurm && model.CanEvaluate {
		parent = model.Source.Solver.Folder() // the nodes do not see this machine's temporary folder
	}
	s.folder, err = os.MkdirTemp(parent, "hullfront-")
	return s, err
}

// close removes the solver's files, unless an evaluation failed and they may tell why.
func (s scratch) close(hasFailures bool) {
	if !hasFailures {
		_ = os.RemoveAll(s.folder) // what is left is in a temporary folder
	}
}

// simulateOnce runs the solver outside any search. A failure of the design is a result; an error is not.
func simulateOnce(ctx context.Context, runner *simulator.Runner, x []float64) (*store.Trial, error) {
	t := &store.Trial{X: x, State: store.TrialDone, StartedAt: time.Now()}
	outputs, err := runner.Evaluate(ctx, x)
	t.Outputs, t.Failure, t.EndedAt = outputs, crew.FailureOf(err), time.Now()
	if err != nil && (t.Failure == nil || ctx.Err() != nil) {
		return nil, err
	}
	if t.Failure != nil {
		t.State = store.TrialFailed
	}
	return t, nil
}

// Sandbox evaluates designs of a problem outside any run, on this machine. It is safe for concurrent use.
type Sandbox struct {
	*solve.Problem
	judge   *trial.Judge
	scratch scratch
	runner  *simulator.Runner // nil without a solver

	mu          sync.Mutex
	trials      map[string]*store.Trial
	hasFailures bool
}

// NewSandbox prepares a problem's solver, if it has one. The sandbox calls abort on a
// fault of the machine, and must be closed.
func NewSandbox(model *problem.Model, abort context.CancelCauseFunc) (s *Sandbox, err error) {
	s = &Sandbox{Problem: model.Search(), trials: map[string]*store.Trial{}}
	s.judge = trial.NewJudge(model, s.trial)
	if s.scratch, err = newScratch(model, simulator.Local); err != nil || !model.IsSimulated {
		return s, err
	}
	s.runner, err = model.Runner(simulator.Local, s.scratch.folder)
	if err != nil {
		s.Close()
		return nil, &InputError{"problem", err}
	}
	s.Problem = model.SearchWith(func(ctx context.Context, x []float64) ([]float64, error) {
		t, err := simulateOnce(ctx, s.runner, x)
		if err != nil {
			abort(err)
			return nil, err
		}
		s.mu.Lock()
		defer s.mu.Unlock()
		s.trials[store.DesignKey(x)], s.hasFailures = t, s.hasFailures || t.Failure != nil
		return trial.Outputs(t)
	})
	return s, nil
}

func (s *Sandbox) trial(_ context.Context, x []float64) (*store.Trial, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.trials[store.DesignKey(x)], nil
}

// Failure returns how the solver failed on a design, or nil.
func (s *Sandbox) Failure(x []float64) *store.Failure {
	s.mu.Lock()
	defer s.mu.Unlock()
	return cmp.Or(s.trials[store.DesignKey(x)], &store.Trial{}).Failure
}

// Cautions tells where one of its evaluations leaves the surrogates' tables, or the hull model's range.
func (s *Sandbox) Cautions(ctx context.Context, e *solve.Evaluation) []string {
	return append(problem.DesignCautions(s.judge.Doubts(ctx, e)...), s.judge.HullWarnings(e)...)
}

// SolverCautions tells where the solver may have been given, or have been read as giving, a wrong number.
func (s *Sandbox) SolverCautions() []string {
	if s.runner == nil {
		return nil
	}
	return s.runner.Cautions()
}

// Close removes the solver's files, unless an evaluation failed.
func (s *Sandbox) Close() { s.scratch.close(s.hasFailures) }

// Try evaluates one design, on this machine.
func Try(ctx context.Context, model *problem.Model, values []trial.Stated) (_ trial.Design, err error) {
	x := make([]float64, len(values))
	if len(x) != len(model.Variables) {
		return trial.Design{}, Refuse("variables", "the problem has %d variables, and %d values were given", len(model.Variables), len(x))
	}
	for i, v := range model.Variables {
		if x[i], err = values[i].For(v); err != nil {
			return trial.Design{}, &InputError{"variables", err}
		}
	}
	ctx, abort := context.WithCancelCause(ctx)
	defer abort(nil)
	sandbox, err := NewSandbox(model, abort)
	if err != nil {
		return trial.Design{}, err
	}
	defer sandbox.Close()
	design, err := sandbox.judge.Describe(ctx, new(sandbox.Assess(ctx, x)))
	design.SolverWarnings = sandbox.SolverCautions()
	return design, errors.Join(err, context.Cause(ctx))
}
