package run

import (
	"context"

	"github.com/hullfront/hullfront/internal/crew"
	"github.com/hullfront/hullfront/internal/solve"
	"github.com/hullfront/hullfront/internal/store"
	"github.com/hullfront/hullfront/internal/trial"
)

// narrowToClaims cuts a search down to the simulations that check the run's claims,
// and the baseline. It reports false if there are none, or the budget is too small for them.
func narrowToClaims(options *solve.Options, p *solve.Problem, origin store.Origin) bool {
	if len(origin.Claims) == 0 {
		return false
	}
	isKnown, budget := map[string]bool{}, 0
	for _, e := range options.History {
		isKnown[store.DesignKey(e.X)] = true
		if e.Phase != solve.Reused {
			budget++
		}
	}
	var checks []*solve.Evaluation
	for _, start := range options.Starts {
		if key := store.DesignKey(start.X); start.Step != GivenStep && !isKnown[key] && p.ScreenedOut(start.X) < 0 {
			checks, isKnown[key] = append(checks, start), true
		}
	}
	if budget+len(checks) > options.Budget {
		return false
	}
	options.Starts, options.Budget, options.EarlierBudgets = checks, budget+len(checks), nil
	return true
}

// settleClaims adds to the history the rows that have been borne out, and has the search begin again.
func (d *driver) settleClaims(ctx context.Context) (err error) {
	r := d.run
	d.change(func(record *store.Run) {
		isKnown := map[string]bool{}
		for _, e := range r.History.All() {
			isKnown[store.DesignKey(e.X)] = true
		}
		for _, claim := range d.origin.Claims {
			var simulated *solve.Evaluation
			if simulated, err = r.Judge.Assess(ctx, claim.Rows[0].X); err != nil {
				return
			}
			for _, row := range trial.Settle(r.Model, claim, simulated, &record.Notes) {
				if key := store.DesignKey(row.X); !isKnown[key] {
					isKnown[key] = true
					r.History.Add(trial.Reused(*row, len(r.History.All())+1))
				}
			}
		}
		d.editOrigin(func(origin *store.Origin) { origin.Claims = nil })
		err = crew.ErrStale
	})
	return err
}
