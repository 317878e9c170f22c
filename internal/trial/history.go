package trial

import (
	"fmt"
	"math"
	"slices"
	"sync"

	"github.com/hullfront/hullfront/internal/pareto"
	"github.com/hullfront/hullfront/internal/problem"
	"github.com/hullfront/hullfront/internal/solve"
	"github.com/hullfront/hullfront/internal/store"
)

// History is a run's evaluations in order, with the front at every moment of it.
// Within one revision it only grows, so a reader needs no more than a Cursor to know
// what is new. It is safe for concurrent use.
type History struct {
	mu sync.RWMutex
	contents
}

type contents struct {
	revision    int
	evaluations []*solve.Evaluation // by id
	until       []int32             // see Delta.Until
	departures  []int32             // ids pushed off the front, in the order in which that happened
	front       pareto.Archive
	reused      int
	failed      int
}

// Counts sums a history up.
type Counts struct {
	Paid, Reused, Failed, Front, Revision int
}

// Add appends evaluations, whose ids must be above all that it has.
func (h *History) Add(evaluations ...*solve.Evaluation) {
	h.mu.Lock()
	defer h.mu.Unlock()
	h.add(evaluations)
}

// Reset makes the history hold just the given evaluations, as the given revision.
func (h *History) Reset(revision int, evaluations []*solve.Evaluation) {
	h.mu.Lock()
	defer h.mu.Unlock()
	h.contents = contents{revision: revision}
	h.add(evaluations)
}

// Revise begins a new revision, with what edit makes of a copy of the list.
func (h *History) Revise(edit func([]*solve.Evaluation) []*solve.Evaluation) {
	h.mu.Lock()
	defer h.mu.Unlock()
	evaluations := edit(slices.Clone(h.evaluations))
	h.contents = contents{revision: h.revision + 1}
	h.add(evaluations)
}

func (h *History) add(evaluations []*solve.Evaluation) {
	for _, e := range evaluations {
		until := int32(e.ID)
		if e.Feasible {
			added, removed := h.front.Add(e.ID, e.F)
			if added {
				until = 0
			}
			for _, id := range removed {
				h.until[h.position(id)] = int32(e.ID)
				h.departures = append(h.departures, int32(id))
			}
		}
		h.evaluations, h.until = append(h.evaluations, e), append(h.until, until)
		if e.Phase == solve.Reused {
			h.reused++
		}
		if e.Failed() {
			h.failed++
		}
	}
}

// position is for an id that the history has.
func (h *History) position(id int) int {
	i, _ := solve.Position(h.evaluations, id)
	return i
}

// Counts returns the history's present size.
func (h *History) Counts() Counts {
	h.mu.RLock()
	defer h.mu.RUnlock()
	return h.counts()
}

func (h *History) counts() Counts {
	return Counts{Paid: len(h.evaluations) - h.reused, Reused: h.reused, Failed: h.failed, Front: h.front.Len(), Revision: h.revision}
}

// All returns every evaluation so far, in order. The caller must not change them.
func (h *History) All() []*solve.Evaluation {
	h.mu.RLock()
	defer h.mu.RUnlock()
	return slices.Clip(h.evaluations)
}

// Front returns the nondominated feasible evaluations, in order.
func (h *History) Front() []*solve.Evaluation {
	h.mu.RLock()
	defer h.mu.RUnlock()
	front := make([]*solve.Evaluation, 0, h.front.Len())
	for i, until := range h.until {
		if until == 0 {
			front = append(front, h.evaluations[i])
		}
	}
	return front
}

// IsOnFront reports whether the evaluation with the given id is on the present front.
func (h *History) IsOnFront(id int) bool {
	h.mu.RLock()
	defer h.mu.RUnlock()
	i, isThere := solve.Position(h.evaluations, id)
	return isThere && h.until[i] == 0
}

// Cursor is how much of a history a reader has seen. The zero value has seen nothing.
type Cursor struct {
	revision, evaluations, departures int
}

// Delta is what lies beyond a cursor.
type Delta struct {
	IsWhole     bool // the history has been revised, and this is all of it
	Evaluations []*solve.Evaluation
	// Until holds, for each of them, the id of the evaluation that pushed it off
	// the front: 0 if none has, and its own id if it never was on the front.
	Until  []int32
	Left   [][2]int // earlier evaluations that have left the front, each with its Until
	Counts Counts
	Next   Cursor
}

// Since returns what a reader at the cursor has not seen.
func (h *History) Since(c Cursor) Delta {
	h.mu.RLock()
	defer h.mu.RUnlock()
	isWhole := c.revision != h.revision
	if isWhole {
		c = Cursor{}
	}
	d := Delta{
		IsWhole:     isWhole,
		Evaluations: slices.Clip(h.evaluations[c.evaluations:]), Until: slices.Clone(h.until[c.evaluations:]),
		Left: [][2]int{}, Counts: h.counts(), Next: h.end(),
	}
	for _, id := range h.departures[c.departures:] {
		if i := h.position(int(id)); i < c.evaluations {
			d.Left = append(d.Left, [2]int{int(id), int(h.until[i])})
		}
	}
	return d
}

// End returns the cursor of a reader that has seen everything.
func (h *History) End() Cursor {
	h.mu.RLock()
	defer h.mu.RUnlock()
	return h.end()
}

func (h *History) end() Cursor { return Cursor{h.revision, len(h.evaluations), len(h.departures)} }

// Changes returns the delta as the store takes it.
func (d Delta) Changes() store.Changes {
	changes := store.Changes{IsWhole: d.IsWhole, Evaluations: d.Evaluations}
	for i, e := range d.Evaluations {
		if d.Until[i] == 0 {
			changes.Entered = append(changes.Entered, e.ID)
		}
	}
	for _, left := range d.Left {
		changes.Left = append(changes.Left, left[0])
	}
	return changes
}

// Into returns the progress with these counts.
func (c Counts) Into(p store.Progress) store.Progress {
	p.Evaluations, p.Reused, p.FrontSize, p.Revision = c.Paid, c.Reused, c.Front, c.Revision
	return p
}

// Check keeps damaged evaluations from being taken for results. They are to follow the given id.
func Check(model *problem.Model, evaluations []*solve.Evaluation, after int) error {
	for _, e := range evaluations {
		isWhole := e.Failed() || len(e.F) == len(model.Objectives) && len(e.G) == len(model.Constraints)
		if !Follows(model, e.ID, after) || len(e.X) != len(model.Variables) || !isWhole {
			return fmt.Errorf("evaluation %d of the run is damaged", after+1)
		}
		after = e.ID
	}
	return nil
}

// Follows reports whether an id may come next after another in a history of the problem.
func Follows(model *problem.Model, id, after int) bool {
	return id == after+1 || model.IsManual && id > after && id <= math.MaxInt32
}
