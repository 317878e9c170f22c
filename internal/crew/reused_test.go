package crew

import (
	"context"
	"sync"
	"testing"

	"github.com/hullfront/hullfront/internal/solve"
	"github.com/hullfront/hullfront/internal/store"
)

func TestALastFailureNeedsNoProbeIfAnEarlierRunKnowsItsKind(t *testing.T) {
	earlier := []store.Trial{
		{X: []float64{0, 0, 0}, Phase: solve.Reused, State: store.TrialDone, Outputs: []float64{0, 1}},
		{X: []float64{1, 0, 0}, Phase: solve.Reused, State: store.TrialFailed, Failure: FailureOf(diverged)},
	}
	for failure, wantCalls := range map[error]int{diverged: 1, noLicence: 2} {
		solver := newStandIn(1, during(1, 1, failure))
		c := New(Config{Trials: earlier, Save: func(_, _ []store.Trial) error { return nil }})
		solver.isTakenForDown = func() bool { return false }
		c.Adjust(1, false)
		ctx, cancel := context.WithCancel(t.Context())
		var working sync.WaitGroup
		working.Go(func() { c.Work(ctx, solver) })

		shift, _ := c.Begin(nil)
		err := shift.Hand([]*solve.Evaluation{{X: []float64{1, 1, 0}, Phase: solve.Global}})
		shift.Finish()
		for isCharged := false; err == nil && !isCharged; {
			var reports []solve.Report
			reports, err = shift.Await(ctx)
			isCharged = len(reports) > 0 && !reports[len(reports)-1].IsDoubtful
		}
		cancel()
		working.Wait()
		if err != nil || solver.calls != wantCalls {
			t.Errorf("%v: the solver was called %d times, not %d (%v)", FailureOf(failure).Stderr, solver.calls, wantCalls, err)
		}
	}
}
