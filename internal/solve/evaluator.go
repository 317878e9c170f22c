package solve

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/hullfront/hullfront/internal/pareto"
)

// Evaluate's two ordinary ways to end a method. Run takes neither as a failure.
var (
	ErrBudgetSpent = errors.New("the budget is spent")
	ErrNoNewPoints = errors.New("the method finds no new design")
)

// Unlimited is a share of evaluations that only the budget ends, however often it is extended.
const Unlimited = math.MaxInt / 2

// stallLimit is how many known points in a row, beyond a multiple of all that
// are known, show that a method is going round in circles.
const stallLimit = 20000

// Point is an evaluation as a method sees it. Methods must not change it.
type Point struct {
	Evaluation
	U []float64 // place in the unit box, after clipping and integer rounding

	isStored   bool // the run had it before the method started
	isAsked    bool // false while it is only stored
	isAssessed bool // its values are filled in
	isDoubtful bool // see Report
	isPending  bool
}

// IsPending reports whether the point still waits for its values.
func (p *Point) IsPending() bool { return p.isPending }

// ObjectivesOf returns each point's F.
func ObjectivesOf(points []*Point) [][]float64 {
	vectors := make([][]float64, len(points))
	for i, p := range points {
		vectors[i] = p.F
	}
	return vectors
}

// Evaluator is a method's only door to the problem. It owns the budget, the
// cache of points already seen, integer rounding, failures and the front.
// Only the method's own goroutine may use it.
type Evaluator struct {
	ctx     context.Context
	problem *Problem
	options Options
	box     box
	pool    pool

	cache     cache
	stored    stored
	lastID    int      // of the history, asked for or not
	paid      int      // designs that count against the budget, asked for or not
	hasPaid   bool     // for a design that the history did not have
	points    []*Point // those the method has seen, in order
	pending   []*Point // those it has asked for, and not seen yet
	reused    int
	repeats   int // known points asked for since the last new one
	scratch   []float64
	screening Screening

	proposer    Proposer // nil for a method with a loop of its own
	handed      map[*Evaluation]*Point
	unpublished []*Point // seen by the method, and not yet by the observer

	front   pareto.Archive
	offered int // points already offered to the front

	phase     Phase
	step      string
	iteration int
	view      func() View
}

func newEvaluator(ctx context.Context, problem *Problem, options Options) *Evaluator {
	e := &Evaluator{
		ctx: ctx, problem: problem, options: options, box: newBox(problem.Variables),
		pool:  pool{problem: problem, workers: options.Workers},
		cache: cache{}, scratch: make([]float64, len(problem.Variables)), phase: Global, handed: map[*Evaluation]*Point{},
	}
	e.load(options.History, options.Pending)
	return e
}

// Err returns an error once the run is to end. Long computations look at it.
func (e *Evaluator) Err() error { return e.ctx.Err() }

// IsCostly reports whether each evaluation is a run of a solver.
func (e *Evaluator) IsCostly() bool { return e.problem.IsCostly }

// Dim returns the number of free variables, at least 1.
func (e *Evaluator) Dim() int { return len(e.box.free) }

// Objectives returns the number of objectives.
func (e *Evaluator) Objectives() int { return e.problem.Objectives }

// Constraints describes the entries of a point's G.
func (e *Evaluator) Constraints() []Constraint { return e.problem.Constraints }

// Variable returns the k-th free variable, which is the k-th side of the unit box.
func (e *Evaluator) Variable(k int) Variable { return e.box.variables[e.box.free[k]] }

// Levels returns how many values the k-th free variable can take, or 0 if it is continuous.
func (e *Evaluator) Levels(k int) float64 { return e.box.variables[e.box.free[k]].Levels() }

// Seed returns the seed of the run, for methods that draw random numbers.
func (e *Evaluator) Seed() uint64 { return e.options.Seed }

// Budget returns the number of evaluations to plan for. In an extended run it
// grows once it is spent, so a method must not end on a value that it read before.
func (e *Evaluator) Budget() int {
	for _, budget := range e.options.EarlierBudgets {
		if e.Spent() < budget {
			return budget
		}
	}
	return e.options.Budget
}

// Spent returns how much of the budget the method has used.
func (e *Evaluator) Spent() int { return len(e.points) - e.reused }

// Remaining returns how much of the budget is left.
func (e *Evaluator) Remaining() int { return e.Budget() - e.Spent() }

// Points returns every point so far, in order. Those reused from earlier runs
// are there from the start. The caller must not change the slice.
func (e *Evaluator) Points() []*Point { return e.points }

// Seen reports whether the design at u has been asked for, and so is free.
func (e *Evaluator) Seen(u []float64) bool {
	e.box.design(u, e.scratch)
	p, _ := e.find(e.scratch)
	return p != nil && p.isAsked
}

// Front returns the nondominated feasible points, in order of evaluation.
func (e *Evaluator) Front() []*Point {
	for ; e.offered < len(e.points); e.offered++ {
		if p := e.points[e.offered]; p.Feasible {
			e.front.Add(e.offered, p.F)
		}
	}
	front := make([]*Point, 0, e.front.Len())
	for _, i := range e.front.IDs() {
		front = append(front, e.points[i])
	}
	return front
}

// SetPhase labels the evaluations that follow. The step is shown to users, so
// it is a short name such as "MODIR" or "Poll".
func (e *Evaluator) SetPhase(phase Phase, step string) { e.phase, e.step = phase, step }

// BeginIteration marks the place where "step" halts a run. A method calls it
// once it has chosen what to do next, before it evaluates.
//
// The view function draws the method's present state, and must not change it.
// It is called seldom, on the method's goroutine: from within BeginIteration or
// Evaluate, or after the method has returned.
func (e *Evaluator) BeginIteration(view func() View) error {
	e.iteration++
	e.view = view
	if err := e.ctx.Err(); err != nil {
		return err
	}
	return e.options.Observer.Iteration(e)
}

// View draws the method's present state.
func (e *Evaluator) View() View {
	var view View
	if e.view != nil {
		view = e.view()
	}
	view.Iteration = e.iteration
	return view
}

// Evaluate returns the point for each place in the unit box, in order. Places
// outside the box are clipped, and a design already seen costs nothing. A failed
// evaluation is a point like any other.
//
// On an error the method must return it. If the budget ends within the batch,
// the part that fits is still evaluated, so the most wanted places go first.
func (e *Evaluator) Evaluate(batch [][]float64) ([]*Point, error) {
	if err := e.ctx.Err(); err != nil {
		return nil, err
	}
	points := make([]*Point, 0, len(batch))
	for _, u := range batch {
		p := e.admit(u)
		if p == nil {
			break
		}
		points = append(points, p)
	}
	unseen := len(e.pending)
	if err := e.resolve(e.pending); err != nil {
		return nil, err
	}
	if len(points) < len(batch) {
		return nil, ErrBudgetSpent
	}
	if unseen > 0 {
		e.repeats = 0
		return points, nil
	}
	e.repeats += max(1, len(batch))
	if e.repeats > stallLimit+20*len(e.points) || float64(len(e.points)) >= e.box.designs() {
		return nil, ErrNoNewPoints
	}
	return points, nil
}

// Label names the part of a method that asks for a place, as SetPhase does.
type Label struct {
	Phase Phase
	Step  string
}

// EvaluateOne is Evaluate for a single place.
func (e *Evaluator) EvaluateOne(u []float64) (*Point, error) {
	points, err := e.Evaluate([][]float64{u})
	if err != nil {
		return nil, err
	}
	return points[0], nil
}

// admit finds or makes the point at u, and leaves it pending unless the method has
// seen it. It returns nil if the budget forbids it.
func (e *Evaluator) admit(u []float64) *Point {
	e.box.design(u, e.scratch)
	return e.admitDesign(e.scratch)
}

func (e *Evaluator) admitDesign(x []float64) *Point {
	p, key := e.find(x)
	if p == nil {
		if e.paid >= e.options.Budget {
			return nil
		}
		x = slices.Clone(x)
		if broken := e.problem.ScreenedOut(x); broken >= 0 {
			return e.screenOut(x, broken)
		}
		e.paid++
		p = &Point{Evaluation: Evaluation{X: x, Phase: e.phase, Step: e.step}, U: e.box.unit(x)}
		e.cache[key] = p
	}
	if !p.isAsked {
		e.markAsked(p)
	}
	return p
}

func (e *Evaluator) markAsked(p *Point) {
	p.isAsked, p.isPending = true, true
	e.pending = append(e.pending, p)
	if p.ID != 0 {
		e.stored.unasked--
	}
}

// resolve evaluates the points that the history does not hold, and accepts all of
// them in the order given, whichever finished first.
func (e *Evaluator) resolve(points []*Point) error {
	if e.options.Crew != nil {
		return e.resolveByCrew(points)
	}
	return e.pool.evaluate(e.ctx, points, e.accept)
}

// accept shows a pending point, now assessed, to the method and then to the observer.
func (e *Evaluator) accept(p *Point) error {
	if i := slices.Index(e.pending, p); i == 0 {
		e.pending = e.pending[1:]
	} else {
		e.pending = slices.Concat(e.pending[:i], e.pending[i+1:]) // a copy, since a caller may be ranging over it
	}
	e.reveal(p)
	if p.ID != 0 {
		return e.options.Observer.Evaluated(e, &p.Evaluation, false)
	}
	e.hasPaid = true
	if !e.options.IsEager {
		e.number(p)
	}
	if e.options.Crew == nil {
		return e.options.Observer.Evaluated(e, &p.Evaluation, true)
	}
	e.unpublished = append(e.unpublished, p)
	return e.publish()
}

// number gives a new point its place in the history.
func (e *Evaluator) number(p *Point) {
	if p.ID == 0 {
		e.lastID++
		p.ID = e.lastID
	}
}

func (e *Evaluator) reveal(p *Point) {
	p.isAsked, p.isPending = true, false
	e.points = append(e.points, p)
	if e.proposer != nil {
		e.proposer.Tell(p)
	}
}
