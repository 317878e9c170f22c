package run

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/hullfront/hullfront/internal/problem"
	"github.com/hullfront/hullfront/internal/solve"
	"github.com/hullfront/hullfront/internal/store"
	"github.com/hullfront/hullfront/internal/trial"
)

// TableMethod stands for the method in a run whose evaluations came from a table.
const TableMethod = "table"

// Archive is a run that was made elsewhere, with all that belongs to it.
type Archive struct {
	Run         store.Run
	Model       *problem.Model
	Evaluations []*solve.Evaluation
	Trials      []store.Trial
	Origin      store.Origin
	Amendments  []store.Amendment
	Shortlist   []store.Pick
	Frame       []byte
}

// TableArchive returns a finished run, still without its evaluations, for the rows of a table.
func TableArchive(model *problem.Model, file string, rows int) Archive {
	return Archive{Model: model, Run: store.Run{
		Name: fmt.Sprintf("Rows of %.150s", file), Method: TableMethod, Settings: solve.Values{}, Workers: 1,
		CreatedAt: time.Now().UTC().Truncate(time.Millisecond), Progress: store.Progress{Status: store.Finished, Budget: rows},
	}}
}

// Archive returns all that belongs to a run. Of one that is under way, it reads
// the evaluations after whatever refers to them.
func (m *Manager) Archive(ctx context.Context, r *Run) (a Archive, err error) {
	if a.Shortlist, err = m.db.Shortlist(ctx, r.ID); err != nil {
		return a, err
	}
	if r.IsTold() { // or a design that is told meanwhile would be neither pending nor in the history
		claim, err := m.db.AwaitClaim(ctx, r.ID)
		if err != nil {
			return a, err
		}
		defer claim.Close()
	}
	if r, err = m.Open(ctx, r.ID); err != nil {
		return a, err
	}
	if frame := r.Frame(); frame != nil {
		a.Frame = frame.RawMessage
	}
	info := r.Info()
	a.Run, a.Model, a.Amendments = info.Run, r.Model, info.Amendments
	a.Evaluations = r.History.All()
	if a.Origin, err = m.db.Origin(ctx, r.ID); err != nil {
		return a, err
	}
	a.Trials, err = r.trials(ctx)
	return a, err
}

func (a Archive) checkShortlist() error {
	seen := map[int]bool{}
	for _, pick := range a.Shortlist {
		if _, isThere := solve.Position(a.Evaluations, pick.Design); !isThere || seen[pick.Design] {
			return Refuse("", "the shortlist names design %d twice, or the run does not have it", pick.Design)
		}
		if err := checkPick(pick); err != nil {
			return fmt.Errorf("design %d on the shortlist: %w", pick.Design, err)
		}
		seen[pick.Design] = true
	}
	return nil
}

// Import stores an archive as a new run, all or nothing. It never starts by
// itself: a run that was under way is stored as stopped.
func (m *Manager) Import(ctx context.Context, a Archive) (*Run, error) {
	if err := trial.Check(a.Model, a.Evaluations, 0); err != nil {
		return nil, &InputError{Err: err}
	}
	if err := cmp.Or(CheckName(a.Run.Name), CheckRegion(a.Model, a.Run.Region), a.checkShortlist()); err != nil {
		return nil, err
	}
	if !a.Run.Status.IsAtRest() {
		a.Run.Status, a.Run.Message = store.Stopped, "This run was still under way when it was exported."
	}
	history := &trial.History{}
	history.Add(a.Evaluations...)
	r, claim, err := m.create(ctx, a.Run, a.Model, history, store.Changes{Trials: a.Trials, Amendments: a.Amendments, Origin: &a.Origin, Shortlist: a.Shortlist, Frame: a.Frame})
	if err != nil {
		return nil, err
	}
	return r, errors.Join(claim.Close(), r.refresh(ctx))
}
