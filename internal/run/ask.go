package run

import (
	"context"
	"fmt"
	"slices"

	"github.com/hullfront/hullfront/internal/ledger"
	"github.com/hullfront/hullfront/internal/solve"
	"github.com/hullfront/hullfront/internal/store"
	"github.com/hullfront/hullfront/internal/trial"
	"github.com/hullfront/hullfront/internal/view"
)

// MaxAsked is the most designs that one request gets.
const MaxAsked = 10_000

// Asked is the answer to a request for designs.
type Asked struct {
	Designs []view.Pending
	Message string // why there are fewer than were asked for
}

// Ask hands out a run's next designs. None is ever handed out twice while it is pending.
func (m *Manager) Ask(ctx context.Context, r *Run, count int) (asked Asked, err error) {
	if count < 1 {
		return asked, Refuse("count", "count must be at least 1, not %d", count)
	}
	err = m.sit(ctx, r, func(s *sitting) error {
		if s.record.Status == store.Stopped {
			return stateError("run %d has been stopped; resume it to get more designs", r.ID)
		}
		due := min(count, MaxAsked, max(0, s.record.Budget-s.Charged()))
		if due > len(s.Queue()) && !s.isOver {
			if err := s.propose(ctx, due); err != nil {
				return err
			}
		}
		for _, t := range s.HandOut(due) {
			asked.Designs = append(asked.Designs, view.NewPending(r.Model, *t))
		}
		if len(asked.Designs) < min(count, MaxAsked) {
			asked.Message = s.whyNoMore()
		}
		return nil
	})
	return asked, err
}

func (s *sitting) whyNoMore() string {
	var ids []int
	for _, t := range s.Pending() {
		ids = append(ids, t.Number)
	}
	switch isSpent := s.Charged() >= s.record.Budget; {
	case isSpent && ids == nil:
		return fmt.Sprintf("The budget of %d is spent. Give the run more to go on.", s.record.Budget)
	case isSpent:
		return fmt.Sprintf("The budget of %d is all handed out. The run waits for %s.", s.record.Budget, ledger.NameDesigns(ids))
	case s.isOver:
		return s.record.Message
	}
	return fmt.Sprintf("The method has no more to propose until it has the results of %s.", ledger.NameDesigns(ids))
}

// propose has the method fill the queue up to a length, if it can.
func (s *sitting) propose(ctx context.Context, length int) error {
	wanted, e, err := s.consult(ctx, length)
	if err != nil {
		return err
	}
	s.Enqueue(wanted)
	s.origin.Memory, s.extras.Origin = e.Memory(), &s.origin
	s.isOver = len(wanted) == 0
	if s.isOver {
		s.record.Message = endNote(s.run.Model, e, s.Charged(), s.record.Budget)
	}
	return nil
}

// repicture brings the picture of the method's state in line with the results. They count even if that fails.
func (s *sitting) repicture(ctx context.Context) { _, _, _ = s.consult(ctx, 0) }

// consult runs the method on the ledger, until it wants so many designs beyond those that are pending.
func (s *sitting) consult(ctx context.Context, more int) (wanted []*solve.Evaluation, e *solve.Evaluator, err error) {
	defer failOnPanic(&err)
	model, history := s.run.Model, s.Evaluations()
	judge := trial.NewJudge(model, func(_ context.Context, x []float64) (*store.Trial, error) {
		if t := s.Trial(x); t != nil && (t.Outputs != nil || t.State == store.TrialFailed) {
			return t, nil
		}
		return nil, nil
	})
	p := judge.Search()
	origin := s.origin
	origin.Starts = slices.DeleteFunc(slices.Clone(origin.Starts), func(start store.Start) bool { return s.WasGivenBack(start.X) })
	method, options, err := prepare(ctx, p, judge, model, footing{s.record, origin, history, s.Trials()})
	if err != nil {
		return nil, nil, err
	}
	pending := slices.DeleteFunc(s.Pending(), func(t *store.Trial) bool { return !t.IsOwn() && (!method.Reuses || !model.Allows(t.X)) })
	for _, t := range slices.Concat(pending, s.Queue()) {
		options.Pending = append(options.Pending, &solve.Evaluation{X: t.X, Phase: t.Phase, Step: t.Step})
		if !t.IsOwn() {
			options.Budget++ // the user's designs are free, but the evaluator charges for all that is pending
		}
	}
	options.Memory = origin.Memory
	hasResult := func(x []float64) bool { return s.Trial(x) != nil && s.Trial(x).HasResult() }
	if wanted, e, err = solve.Next(ctx, p, method, options, len(pending)+more, hasResult); err != nil {
		return nil, nil, err
	}
	s.extras.Frame = view.Capture(model, e, solve.LastID(history)).RawMessage
	return wanted, e, nil
}
