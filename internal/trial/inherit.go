package trial

import (
	"context"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/hullfront/hullfront/internal/problem"
	"github.com/hullfront/hullfront/internal/simulator"
	"github.com/hullfront/hullfront/internal/solve"
	"github.com/hullfront/hullfront/internal/store"
)

const reusedStep = "Earlier runs"

// Earlier is a run that a new one starts from.
type Earlier struct {
	ID          int64
	IsTable     bool // its evaluations are the rows of a table
	CreatedAt   time.Time
	Model       *problem.Model
	Evaluations []*solve.Evaluation
	Trials      []store.Trial
	Origin      store.Origin
	Notes       []store.Note
	Judge       *Judge
}

// Title names the run within a sentence.
func (e Earlier) Title() string {
	if e.IsTable {
		return fmt.Sprintf("the table (run %d)", e.ID)
	}
	return fmt.Sprint("run ", e.ID)
}

// Inheritance is what a problem gets from earlier runs.
type Inheritance struct {
	Starts []store.Start // a table's designs that have no results
	Claims []store.Claim
	Notes  []store.Note

	model     *problem.Model
	heirlooms []heirloom
	hulls     []*sameHull
	outside   []store.Trial  // beyond the bounds: kept for the models, and for a later run
	places    map[string]int // in heirlooms, by design; −1 for one that is taken otherwise
}

// heirloom is one design that is reused, with the best that is known of it.
type heirloom struct {
	x      []float64
	trial  *store.Trial      // nil without a solver, or for a row that was borne out
	judged *solve.Evaluation // nil while formulas have yet to be computed
	isTold bool              // by a user, who may have corrected it in another run
}

// sameHull is the designs of an earlier run whose hull model is the problem's. Their outputs, which
// take milliseconds each, are worked out once and then kept by that run's judge.
type sameHull struct {
	judge       *Judge
	evaluations []*solve.Evaluation
	places      []int // in the heirlooms
}

// Inherit gathers every design of the earlier runs that holds for the problem, once,
// and notes what it leaves out and why. The stated values are those of variables that
// only one side has. The sources are those of the problem's solver.
func Inherit(model *problem.Model, sources simulator.Sources, stated map[string]Stated, runs []Earlier) (*Inheritance, error) {
	in := &Inheritance{model: model, places: map[string]int{}}
	for _, name := range slices.Sorted(maps.Keys(stated)) {
		if !slices.ContainsFunc(runs, func(e Earlier) bool { return hasVariable(e.Model, name) != hasVariable(model, name) }) {
			return nil, fmt.Errorf("a value is stated for %q, but that is not a variable that has been added or removed since the earlier runs", name)
		}
	}
	for _, earlier := range runs {
		m, err := newMatch(earlier, model, sources, stated)
		if err != nil {
			return nil, err
		}
		b := &bequest{Inheritance: in, match: m, hull: &sameHull{judge: earlier.Judge}, leftOut: map[string]int{}}
		b.gather()
		in.hulls = append(in.hulls, b.hull)
	}
	return in, nil
}

func hasVariable(model *problem.Model, name string) bool {
	return slices.ContainsFunc(model.Variables, func(v solve.Variable) bool { return v.Name == name })
}

// Count returns the number of designs that are reused.
func (in *Inheritance) Count() int { return len(in.heirlooms) }

// History judges the reused designs by the problem's formulas.
func (in *Inheritance) History(ctx context.Context) (*History, error) {
	for _, hull := range in.hulls {
		if len(hull.places) == 0 {
			continue
		}
		quantities, err := hull.judge.Quantities(ctx, hull.evaluations)
		if err != nil {
			return nil, err
		}
		for i, values := range quantities { // the outputs come last among them
			h := &in.heirlooms[hull.places[i]]
			h.judged = new(Evaluation(in.model, &store.Trial{X: h.x, State: store.TrialDone, Outputs: values[len(values)-len(in.model.Outputs):]}))
		}
	}
	search, evaluations := in.model.Search(), make([]*solve.Evaluation, len(in.heirlooms))
	err := inParallel(ctx, len(evaluations), func(ctx context.Context, i int) error {
		h := in.heirlooms[i]
		if h.judged == nil {
			h.judged = new(search.Assess(ctx, h.x))
		}
		evaluations[i] = Reused(*h.judged, i+1)
		evaluations[i].X = h.x
		return nil
	})
	if err != nil {
		return nil, err
	}
	history := &History{}
	history.Add(evaluations...)
	return history, nil
}

// Reused returns an evaluation as a new run takes it over.
func Reused(e solve.Evaluation, id int) *solve.Evaluation {
	e.ID, e.Phase, e.Step = id, solve.Reused, reusedStep
	return &e
}

// Trials returns those to store with the new run.
func (in *Inheritance) Trials() []store.Trial {
	trials := slices.Clone(in.outside)
	for _, h := range in.heirlooms {
		if h.trial != nil {
			trials = append(trials, *h.trial)
		}
	}
	return trials
}

func (in *Inheritance) note(isWarning bool, text string) {
	if note := (store.Note{Text: text, IsWarning: isWarning}); !slices.Contains(in.Notes, note) {
		in.Notes = append(in.Notes, note)
	}
}

// keep takes a design unless it is known. A success replaces a failure, but of two told results the later counts.
func (in *Inheritance) keep(h heirloom) {
	key := store.DesignKey(h.x)
	place, isKnown := in.places[key]
	if !isKnown || place < 0 {
		in.places[key], in.heirlooms = len(in.heirlooms), append(in.heirlooms, h)
	} else if other := in.heirlooms[place]; h.isTold && other.isTold {
		if !slices.Equal(h.judged.F, other.judged.F) || !slices.Equal(h.judged.G, other.judged.G) {
			in.note(false, "The earlier runs were told different results for some designs. The result that was told last counts.")
		}
		if h.trial.EndedAt.After(other.trial.EndedAt) {
			in.heirlooms[place] = h
		}
	} else if known := other.judged; known != nil && known.Failed() && h.judged != nil && !h.judged.Failed() {
		in.heirlooms[place] = h
	}
}

// bequest goes through the designs of one earlier run.
type bequest struct {
	*Inheritance
	match     *match
	hull      *sameHull
	hasWorked bool // the solver gave some result in that run
	claimed   []*solve.Evaluation
	leftOut   map[string]int // by reason
}

func (b *bequest) gather() {
	earlier := b.match.earlier
	for _, note := range earlier.Notes {
		if earlier.IsTable || note.IsWarning && b.model.IsSimulated {
			b.note(note.IsWarning, note.Text)
		}
	}
	for _, warning := range b.match.warnings {
		b.note(true, warning)
	}
	trials := map[string]*store.Trial{}
	for i, t := range earlier.Trials {
		if t.HasResult() || t.IsRetry {
			trials[store.DesignKey(t.X)] = &earlier.Trials[i]
		}
		b.hasWorked = b.hasWorked || t.State == store.TrialDone
	}
	b.hasWorked = b.hasWorked || slices.ContainsFunc(earlier.Evaluations, func(e *solve.Evaluation) bool { return !e.Failed() })
	for _, e := range earlier.Evaluations {
		key := store.DesignKey(e.X)
		b.take(e.X, e, trials[key])
		delete(trials, key)
	}
	// Some were paid for but are not in the history: they finished out of turn, or beside the search.
	for _, t := range earlier.Trials {
		if trials[store.DesignKey(t.X)] != nil {
			b.take(t.X, nil, &t)
		}
	}
	if earlier.IsTable {
		b.takeStarts()
	}
	b.claim()
	b.explain()
	b.noteUntold()
}

// noteUntold tells of designs that somebody may be working on, under the earlier run's ids.
func (b *bequest) noteUntold() {
	earlier, count := b.match.earlier, 0
	for _, t := range earlier.Trials {
		if t.State == store.TrialRunning && earlier.Model.IsManual {
			count++
		}
	}
	if count > 0 {
		b.note(false, fmt.Sprintf("Run %d still waits for %s. Tell that run first, or tell this one with the ids left out.", earlier.ID, designs(count)))
	}
}

// take looks at one design, which has an evaluation, a trial or both.
func (b *bequest) take(old []float64, e *solve.Evaluation, t *store.Trial) {
	x, reason := b.match.design(old)
	switch {
	case reason != "":
	case !b.model.Allows(x):
		reason = b.keepOutside(x, t)
	case !b.model.IsSimulated:
		b.takeFormulas(x, e)
	case t == nil && e.Failed():
		reason = b.takeFailure(x, &store.Trial{Failure: &store.Failure{Reason: e.Failure, ExitCode: simulator.NoExitCode}})
	case e == nil && t.State != store.TrialDone && t.IsOwn(): // the run stopped before it charged this one
		reason = "a failure that may have been the solver's"
	case t != nil && t.State != store.TrialDone:
		reason = b.takeFailure(x, t)
	default:
		reason = b.takeOutputs(x, e, t)
	}
	if reason != "" {
		b.leftOut[reason]++
	}
}

// takeFormulas leaves the formulas to be computed again, unless they are the very same. The evaluation may be nil.
func (b *bequest) takeFormulas(x []float64, e *solve.Evaluation) {
	earlier, place := b.match.earlier, len(b.heirlooms)
	if b.isUnchanged() && b.hasSameDefaults() && !earlier.IsTable {
		b.keep(heirloom{x: x, judged: e})
		return
	}
	b.keep(heirloom{x: x})
	isSameHull := b.model.HullStudy != nil && b.model.HullStudy == earlier.Model.HullStudy
	if isSameHull && len(b.heirlooms) > place && !e.Failed() && slices.Equal(x, e.X) {
		b.hull.evaluations, b.hull.places = append(b.hull.evaluations, e), append(b.hull.places, place)
	}
}

func (b *bequest) isUnchanged() bool { return b.match.earlier.Model.Signature == b.model.Signature }

func (b *bequest) hasSameDefaults() bool {
	return b.match.earlier.Model.Source.IsLegacy == b.model.Source.IsLegacy
}

func (b *bequest) reusedTrial(x []float64, old *store.Trial) *store.Trial {
	t := &store.Trial{X: x, State: store.TrialDone, Outputs: b.match.translate(nil), Phase: solve.Reused, Step: reusedStep}
	if old != nil {
		t.Outputs, t.StartedAt, t.EndedAt = b.match.translate(old.Outputs), old.StartedAt, old.EndedAt
	}
	return t
}

func (b *bequest) keepOutside(x []float64, t *store.Trial) (reason string) {
	key := store.DesignKey(x)
	if _, isKnown := b.places[key]; !isKnown && b.model.IsSimulated && t != nil && t.State == store.TrialDone {
		b.places[key], b.outside = -1, append(b.outside, *b.reusedTrial(x, t))
	}
	for i, v := range b.model.Variables {
		if v.Levels() > 0 && x[i] > v.Min && x[i] < v.Max && !v.Allows(x[i]) {
			return "a value that " + v.Name + " no longer takes"
		}
	}
	return "a variable outside the present bounds"
}

func (b *bequest) takeFailure(x []float64, old *store.Trial) (reason string) {
	switch {
	case !b.hasWorked:
		return "a failure, in a run whose solver never worked"
	case len(b.match.changed) > 0:
		return "a failure from before the solver changed"
	}
	t := &store.Trial{X: x, State: store.TrialFailed, Failure: old.Failure, Phase: solve.Reused, Step: reusedStep, EndedAt: old.EndedAt}
	b.keep(heirloom{x: x, trial: t, judged: new(Evaluation(b.model, t)), isTold: b.match.earlier.Model.IsManual})
	return ""
}

// takeOutputs judges a trial again. Without the outputs for that, it can only go by the evaluation.
func (b *bequest) takeOutputs(x []float64, e *solve.Evaluation, old *store.Trial) (reason string) {
	t := b.reusedTrial(x, old)
	judged := Evaluation(b.model, t)
	missing := MissingOutputs(b.model, t)
	switch {
	case !judged.Failed() || len(missing) == 0:
		b.keep(heirloom{x: x, trial: t, judged: &judged, isTold: b.match.earlier.Model.IsManual})
	case e == nil || e.Failed() || !b.isUnchanged():
		return "no value of " + Listed(missing)
	case b.match.earlier.IsTable:
		b.claimed = append(b.claimed, new(Claimed(b.model, x, t.Outputs, e.F, e.G)))
	default:
		judged = *e
		judged.Feasible = holdsAll(b.model, e.G) // a legacy run has other tolerances
		b.keep(heirloom{x: x, judged: &judged})
	}
	return ""
}

// MissingOutputs names the outputs that a trial lacks and that the formulas would use.
func MissingOutputs(model *problem.Model, t *store.Trial) (missing []string) {
	for i, output := range model.Outputs {
		if math.IsNaN(t.Outputs[i]) && model.Uses(i) {
			missing = append(missing, output.Name)
		}
	}
	return missing
}

func (b *bequest) takeStarts() {
	for _, start := range b.match.earlier.Origin.Starts {
		x, reason := b.match.design(start.X)
		if reason == "" && !b.model.Allows(x) {
			reason = b.keepOutside(x, nil)
		}
		if reason != "" {
			b.leftOut[reason]++
		} else {
			b.Starts = append(b.Starts, store.Start{X: x, Step: start.Step})
		}
	}
}

func (b *bequest) explain() {
	var parts []string
	for _, reason := range slices.Sorted(maps.Keys(b.leftOut)) {
		parts = append(parts, fmt.Sprintf("%s with %s", designs(b.leftOut[reason]), reason))
	}
	if len(parts) > 0 {
		b.note(false, fmt.Sprintf("Not reused from %s: %s.", b.match.earlier.Title(), strings.Join(parts, "; ")))
	}
}

func designs(count int) string {
	if count == 1 {
		return "1 design"
	}
	return fmt.Sprint(count, " designs")
}
