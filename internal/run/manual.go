package run

import (
	"context"
	"fmt"
	"slices"

	"github.com/hullfront/hullfront/internal/ledger"
	"github.com/hullfront/hullfront/internal/store"
	"github.com/hullfront/hullfront/internal/trial"
	"github.com/hullfront/hullfront/internal/view"
)

// A run whose results are told has no driver, and no place in the queue. Each request claims it,
// reads its ledger, changes that and stores it. So any number of processes can serve it in turn.

// sitting is one such request.
type sitting struct {
	*ledger.Ledger
	run    *Run
	record store.Run
	origin store.Origin
	extras store.Changes // the frame and the origin, if they have changed
	isOver bool          // the method has no more to ask for
}

// withLedger claims the run while its ledger is in use. It stores nothing.
func (m *Manager) withLedger(ctx context.Context, r *Run, use func(*sitting) error) error {
	if err := r.CheckTold(); err != nil {
		return err
	}
	claim, err := m.db.AwaitClaim(ctx, r.ID)
	if err != nil {
		return err
	}
	defer claim.Close()
	s, err := r.openLedger(ctx)
	if err != nil {
		return err
	}
	return use(s)
}

// sit returns once the change is durable, and the run shows it.
func (m *Manager) sit(ctx context.Context, r *Run, change func(*sitting) error) error {
	return m.withLedger(ctx, r, func(s *sitting) error {
		if err := change(s); err != nil {
			return err
		}
		changes, counts := s.Changes()
		changes.Frame, changes.Origin = s.extras.Frame, s.extras.Origin
		s.record.Progress = counts.Into(s.record.Progress)
		s.settleStatus()
		if err := m.db.Record(ctx, s.record, changes); err != nil {
			return fmt.Errorf("nothing was stored, since %s cannot be written: %w", m.db.Dir(), err)
		}
		return r.refresh(context.WithoutCancel(ctx))
	})
}

// IsTold reports whether the run hands out designs, and waits for their results.
func (r *Run) IsTold() bool { return r.stored().Engine == store.ManualEngine }

// CheckTold refuses any other run.
func (r *Run) CheckTold() error {
	if r.IsTold() {
		return nil
	}
	return stateError(`run %d neither hands out designs nor is told results: that is for a search of a problem with protocol = "manual"`, r.ID)
}

// Variables returns those of a design that is in the history, or pending.
func (r *Run) Variables(id int) ([]float64, error) {
	for _, pending := range r.Info().Pending {
		if pending.ID == id {
			return pending.X, nil
		}
	}
	found, err := r.Evaluations(id)
	if err != nil {
		return nil, err
	}
	return found[0].X, nil
}

// openLedger is called with the run claimed.
func (r *Run) openLedger(ctx context.Context) (s *sitting, err error) {
	if err := r.refresh(ctx); err != nil {
		return nil, err
	}
	info := r.Info()
	s = &sitting{run: r, record: info.Run, isOver: info.Status == store.Finished}
	books := ledger.Books{Evaluations: r.History.All(), Revision: info.Revision, Amendments: info.Amendments}
	if books.Trials, err = r.trials(ctx); err != nil {
		return nil, err
	}
	s.Ledger = ledger.Open(r.Model, books)
	s.origin, err = r.db.Origin(ctx, r.ID)
	return s, err
}

// readDesk returns what viewers see of the ledger.
func (r *Run) readDesk(ctx context.Context) (view.Desk, error) {
	pending, err := r.db.RunningTrials(ctx, r.ID)
	if err != nil {
		return view.Desk{}, err
	}
	amendments, err := r.db.Amendments(ctx, r.ID)
	return view.NewDesk(r.Model, pending, amendments), err
}

func (s *sitting) isDone() bool {
	return len(s.Pending()) == 0 && (s.isOver || s.Charged() >= s.record.Budget)
}

func (s *sitting) settleStatus() {
	switch {
	case s.record.Status == store.Stopped:
	case s.isDone():
		s.record.Status = store.Finished
	default:
		s.record.Status, s.record.Message = store.Waiting, ""
	}
}

// Tell takes results for a run, all of them or none. They may come after it has stopped.
func (m *Manager) Tell(ctx context.Context, r *Run, results []ledger.Result) (receipt ledger.Receipt, err error) {
	err = m.sit(ctx, r, func(s *sitting) error {
		if receipt, err = s.Tell(results); err != nil {
			return BadInput(err)
		}
		s.settleClaims()
		if len(receipt.Corrections)+len(receipt.GivenBack) > 0 || s.isDone() && len(receipt.Told) > 0 {
			s.repicture(ctx)
		}
		return nil
	})
	return receipt, err
}

// Rehearse says what Tell would do, and stores nothing.
func (m *Manager) Rehearse(ctx context.Context, r *Run, results []ledger.Result) (receipt ledger.Receipt, err error) {
	err = m.withLedger(ctx, r, func(s *sitting) error {
		receipt, err = s.Tell(results)
		return BadInput(err)
	})
	return receipt, err
}

// settleClaims takes in a table's rows once the one that checks them has been told.
func (s *sitting) settleClaims() {
	s.origin.Claims = slices.DeleteFunc(s.origin.Claims, func(claim store.Claim) bool {
		check := s.Trial(claim.Rows[0].X)
		if check == nil || !check.HasResult() {
			return false
		}
		for _, row := range trial.Settle(s.run.Model, claim, new(trial.Evaluation(s.run.Model, check)), &s.record.Notes) {
			s.Adopt(*row)
		}
		s.extras.Origin = &s.origin
		return true
	})
}

func (m *Manager) stopTold(ctx context.Context, r *Run) error {
	return m.sit(ctx, r, func(s *sitting) error {
		err := notEnded(view.Info{Run: s.record})
		s.record.Status = store.Stopped
		return err
	})
}

func (m *Manager) resumeTold(ctx context.Context, r *Run, budget int, check func(view.Info) error) error {
	return m.sit(ctx, r, func(s *sitting) error {
		if err := check(view.Info{Run: s.record}); err != nil {
			return err
		}
		if budget > s.record.Budget {
			extend(&s.record, budget)
		}
		s.record.Status, s.isOver = store.Waiting, false
		return nil
	})
}
