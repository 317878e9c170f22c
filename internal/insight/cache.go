package insight

import (
	"slices"
	"sync"

	"github.com/hullfront/hullfront/internal/problem"
	"github.com/hullfront/hullfront/internal/solve"
)

const (
	keptNeighbourhoods = 8
	// staleGrowth is the factor by which a run grows before its neighbourhoods are fitted again.
	staleGrowth = 1.05
)

// Neighbourhoods keeps the last few that were fitted, so that a slider's every move costs
// only a prediction. The zero value is ready for use.
type Neighbourhoods struct {
	mu   sync.Mutex
	kept []keptNeighbourhood
}

type keptNeighbourhood struct {
	*Neighbourhood
	run         int64
	first       *solve.Evaluation // of the history; a correction replaces them all
	evaluations int
}

// Around is Study.Around for a run's history.
func (c *Neighbourhoods) Around(run int64, m *problem.Model, history []*solve.Evaluation, centre *solve.Evaluation) (*Neighbourhood, error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	for _, k := range slices.Backward(c.kept) {
		if k.run == run && k.first == history[0] && slices.Equal(k.centre, centre.X) && float64(len(history)) <= staleGrowth*float64(k.evaluations) {
			return k.Neighbourhood, nil
		}
	}
	n, err := NewStudy(m, history).Around(centre)
	if err != nil {
		return nil, err
	}
	if len(c.kept) == keptNeighbourhoods {
		c.kept = slices.Delete(c.kept, 0, 1)
	}
	c.kept = append(c.kept, keptNeighbourhood{n, run, history[0], len(history)})
	return n, nil
}
