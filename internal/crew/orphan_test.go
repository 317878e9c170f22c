package crew

import (
	"context"
	"fmt"
	"slices"
	"sync/atomic"
	"testing"
	"time"

	"github.com/hullfront/hullfront/internal/store"
)

// straggler holds back the first call that starts after a doubtful failure, until the crew has nothing else to do.
type straggler struct {
	Solver
	crew     *Crew
	ending   error // of that call
	isChosen atomic.Bool
}

func (s *straggler) Evaluate(ctx context.Context, x []float64) ([]float64, error) {
	if !s.followsAFailure(x) || s.isChosen.Swap(true) {
		return s.Solver.Evaluate(ctx, x)
	}
	for !s.isAlone() && ctx.Err() == nil {
		time.Sleep(time.Millisecond)
	}
	return []float64{1, 1}, s.ending
}

func (s *straggler) followsAFailure(x []float64) bool {
	c := s.crew
	c.mu.Lock()
	defer c.mu.Unlock()
	startedAt := c.jobs[store.DesignKey(x)].StartedAt
	return slices.ContainsFunc(c.health.suspects, func(j *job) bool { return j.EndedAt.Before(startedAt) })
}

func (s *straggler) isAlone() bool {
	c := s.crew
	c.mu.Lock()
	defer c.mu.Unlock()
	isOver := !c.health.endedAt.IsZero() && c.shift.err == nil
	return isOver && len(c.tasks) == 1 && len(c.queue)+len(c.settled)+len(c.shift.reports) == 0 && c.shift.isWaiting
}

func TestADesignThatOutlastsAnOutageKeepsItsPlaceInTheBudget(t *testing.T) {
	for _, method := range []string{"auto", "modha", "nsga2"} {
		for _, ending := range []error{nil, noLicence, lostJob} {
			t.Run(fmt.Sprint(method, "/", ending), func(t *testing.T) {
				t.Parallel()
				held := &straggler{ending: ending}
				wrap := func(c *Crew, solver Solver) Solver {
					held.crew, held.Solver = c, solver
					return held
				}
				conductThrough(t, wrap, method, 2, 1, during(30, 5, lasting{noLicence})).want(t, never)
				if !held.isChosen.Load() {
					t.Error("no call was held back")
				}
			})
		}
	}
}
