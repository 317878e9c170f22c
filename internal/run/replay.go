package run

import (
	"context"
	"errors"

	"github.com/hullfront/hullfront/internal/solve"
	"github.com/hullfront/hullfront/internal/solve/direct"
	"github.com/hullfront/hullfront/internal/solve/methods"
	"github.com/hullfront/hullfront/internal/view"
)

var (
	errNotInHistory = errors.New("the method asks for a design that the history does not hold")
	errArrived      = errors.New("the replay has reached its iteration")
)

// replay runs the method again with every answer from the history. It evaluates
// nothing, and ends where the history does.
func (r *Run) replay(ctx context.Context, observer solve.Observer) (err error) {
	defer failOnPanic(&err)
	origin, err := r.db.Origin(ctx, r.ID)
	if err != nil {
		return err
	}
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	p := r.Model.Search()
	p.Evaluate = func(context.Context, []float64) (f, g []float64, err error) {
		cancel(errNotInHistory)
		return nil, nil, errNotInHistory
	}
	method, options, err := r.prepare(ctx, p, r.Info().Run, origin)
	if err != nil {
		return err
	}
	options.Workers, options.Observer = 1, observer
	_, err = solve.Run(ctx, p, method, options)
	if errors.Is(context.Cause(ctx), errNotInHistory) {
		return nil
	}
	return err
}

// FrameAt returns the method's state after the given number of evaluations, or
// nil before its first iteration. It comes from replaying the history.
func (m *Manager) FrameAt(ctx context.Context, r *Run, place int) (*view.EncodedFrame, error) {
	film := view.Film{Run: r.ID, Revision: r.History.Counts().Revision, Evaluations: solve.LastID(r.History.All()), Model: r.Model, Replay: r.replay}
	if place >= film.Evaluations {
		return r.Frame(), nil
	}
	return m.reels.FrameAt(ctx, m.shutdown, film, place)
}

// still is the partition of one run as one iteration began.
type still struct {
	run       int64
	iteration int
	reached   int // the last iteration that the replay began
	snapshot  *direct.Snapshot
}

func (s *still) Iteration(e *solve.Evaluator) error {
	s.reached++
	if s.reached < s.iteration {
		return nil
	}
	s.snapshot = direct.SnapshotOf(e.View())
	return errArrived
}

func (s *still) Evaluated(*solve.Evaluator, *solve.Evaluation, bool) error { return nil }

// PartitionAt returns a run's boxes, and the choice among them, as an iteration
// began. It comes from replaying the history.
func (m *Manager) PartitionAt(ctx context.Context, r *Run, iteration int) (*direct.Snapshot, error) {
	if s := m.still.Load(); s != nil && s.run == r.ID && s.iteration == iteration {
		return s.snapshot, nil
	}
	if _, err := methods.Find(r.Info().Method); err != nil {
		return nil, Refuse("", "run %d was not made by a method that divides boxes", r.ID)
	}
	s := &still{run: r.ID, iteration: iteration}
	switch err := r.replay(ctx, s); {
	case err == nil:
		return nil, Refuse("iteration", "run %d has no iteration %d: its last is %d", r.ID, iteration, s.reached)
	case !errors.Is(err, errArrived):
		return nil, err
	case s.snapshot == nil:
		return nil, Refuse("iteration", "run %d divides no boxes in iteration %d", r.ID, iteration)
	}
	m.still.Store(s)
	return s.snapshot, nil
}
