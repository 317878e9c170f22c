package ledger

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/hullfront/hullfront/internal/problem"
	"github.com/hullfront/hullfront/internal/simulator"
	"github.com/hullfront/hullfront/internal/solve"
	"github.com/hullfront/hullfront/internal/store"
	"github.com/hullfront/hullfront/internal/trial"
)

const (
	// OwnStep names the designs that the user chose.
	OwnStep = "Your own design"
	// MaxResults is how many may be told at once.
	MaxResults    = 10_000
	longestReason = 2000
	// spreadsheetDigits is the relative error of a number that has been through a spreadsheet, which keeps 15.
	spreadsheetDigits = 1e-14
)

// Result is what a user says of one design. With no outputs, no failure and no giving back,
// it leaves a known design as it is, and adds an unknown one to those that are pending.
type Result struct {
	ID        int       // 0 for the user's own design
	Variables []float64 // NaN for one that is not given; nil for none
	Outputs   []float64 // likewise
	Failure   string
	// IsReasonless marks a failure that only says how it was written down. It leaves a known reason as it is.
	IsReasonless bool
	IsGiveBack   bool
	Place        string // for messages, such as "row 3"; may be empty
}

// HasOutputs reports whether any is given.
func (r Result) HasOutputs() bool {
	return slices.ContainsFunc(r.Outputs, func(v float64) bool { return !math.IsNaN(v) })
}

func (r Result) blame(err error) error {
	if r.Place == "" {
		return err
	}
	return fmt.Errorf("%s: %w", r.Place, err)
}

// telling is one call of Tell.
type telling struct {
	*Ledger
	Receipt
	places map[int]string // of the results so far, by design
}

// Tell takes results in any order. Its error names the place of the first that is wrong.
func (l *Ledger) Tell(results []Result) (Receipt, error) {
	if len(results) > MaxResults {
		return Receipt{}, fmt.Errorf("at most %d results can be told at once, and these are %d", MaxResults, len(results))
	}
	t := &telling{Ledger: l, Receipt: Receipt{IDs: []int{}}, places: map[int]string{}}
	for _, r := range t.markStandIns(results) {
		if err := t.take(r); err != nil {
			return Receipt{}, r.blame(err)
		}
	}
	t.warnOfWildOutputs()
	return t.Receipt, nil
}

// Order adds designs to those that are pending, outside the budget. Unlike a user's, they may lie beyond the bounds.
func (l *Ledger) Order(designs [][]float64) {
	for _, x := range designs {
		if t := l.Trial(x); t == nil || t.State == store.TrialAsked {
			l.add(x, l.lastID+1)
		}
	}
}

func (l *Ledger) add(x []float64, id int) *store.Trial {
	l.dropQueue()
	t := &store.Trial{X: x, State: store.TrialRunning, Phase: solve.Reused, Step: OwnStep, Number: id, StartedAt: l.now}
	l.save(t)
	return t
}

func (t *telling) take(r Result) error {
	r.Failure = strings.Join(strings.FieldsFunc(r.Failure, func(c rune) bool { return unicode.IsSpace(c) || unicode.IsControl(c) }), " ")
	hasResult := r.HasOutputs() || r.Failure != ""
	switch {
	case r.HasOutputs() && r.Failure != "":
		return errors.New("a design has either outputs or a failure, and this has both")
	case r.IsGiveBack && (hasResult || r.ID == 0):
		return errors.New("a design is given back by its id alone, with no result")
	case utf8.RuneCountInString(r.Failure) > longestReason:
		return fmt.Errorf("the reason for a failure can have at most %d characters", longestReason)
	}
	x, err := t.identify(r)
	if err != nil {
		return err
	}
	design := t.Trial(x)
	if r.IsGiveBack {
		return t.giveBack(r.ID)
	}
	isNew := design == nil || design.Number == 0
	if isNew && (hasResult || r.ID == 0) {
		design = t.add(x, cmp.Or(r.ID, t.lastID+1))
		t.Own = append(t.Own, design.Number)
	}
	if hasResult {
		err = t.settle(design, r)
	}
	if design != nil && design.Number > 0 {
		r.ID = design.Number // another, if it was given back and then proposed again
	}
	t.IDs = append(t.IDs, r.ID)
	return err
}

func (t *telling) giveBack(id int) error {
	t.IDs = append(t.IDs, id)
	design, detail := t.byID[id], ""
	switch {
	case design == nil:
		t.Repeated = append(t.Repeated, id)
		return nil
	case design.HasResult() && design.IsOwn():
		return fmt.Errorf("design %d has its result, and cannot be given back; to change the result, tell the right one", id)
	case design.HasResult(): // one of the user's, whose variables may have been mistyped
		t.dropQueue()
		detail = fmt.Sprintf("at %s, it had %s", t.model.Spell(design.X), t.spellResult(design))
	}
	t.drop(design)
	t.amend(design, store.GivenBack, detail)
	t.GivenBack = append(t.GivenBack, id)
	return nil
}

func (t *telling) amend(design *store.Trial, kind store.AmendmentKind, detail string) {
	t.amendments = append(t.amendments, store.Amendment{Design: design.Number, X: design.X, Kind: kind, Detail: detail, MadeAt: t.now})
}

// settle gives a design its result, or corrects the one that it has.
func (t *telling) settle(design *store.Trial, r Result) error {
	id, told := design.Number, t.withResult(*design, r)
	if told.State == store.TrialDone {
		if missing := trial.MissingOutputs(t.model, &told); len(missing) > 0 {
			return fmt.Errorf("design %d has no value of %s. Give all of its results or none, or say that it failed", id, trial.Listed(missing))
		}
	}
	earlier, isTwice := t.places[id]
	t.places[id] = r.Place
	change := t.difference(design, &told)
	switch {
	case !design.HasResult():
		t.Told = append(t.Told, id)
	case change == "":
		t.Repeated = append(t.Repeated, id)
		return nil
	case isTwice:
		return fmt.Errorf("design %d has another result in %s; keep one of the two", id, cmp.Or(earlier, "the same request"))
	default:
		t.amend(design, store.Corrected, change)
		t.Corrections = append(t.Corrections, t.amendments[len(t.amendments)-1])
	}
	if design.HasResult() || told.State == store.TrialFailed {
		t.dropQueue()
	}
	*design = told
	t.save(design)
	t.judge(design)
	return nil
}

// withResult keeps the known outputs that the result leaves out.
func (t *telling) withResult(design store.Trial, r Result) store.Trial {
	known := design.Outputs
	design.EndedAt = t.now
	if r.IsReasonless && design.Failure != nil {
		return design
	}
	if r.Failure != "" {
		design.State, design.Outputs, design.Failure = store.TrialFailed, nil, &store.Failure{Reason: r.Failure, ExitCode: simulator.NoExitCode}
		return design
	}
	design.State, design.Outputs, design.Failure = store.TrialDone, slices.Clone(r.Outputs), nil
	for i, v := range known {
		if math.IsNaN(r.Outputs[i]) || math.Abs(r.Outputs[i]-v) <= spreadsheetDigits*math.Abs(v) {
			design.Outputs[i] = v
		}
	}
	return design
}

// difference says how one result differs from another, or returns "" if it does not.
func (t *telling) difference(before, after *store.Trial) string {
	if before.Failure != nil || after.Failure != nil || before.Outputs == nil {
		if then, now := t.spellResult(before), t.spellResult(after); then != now {
			return fmt.Sprintf("it had %s, and now has %s", then, now)
		}
		return ""
	}
	var changes []string
	for i, output := range t.model.Outputs {
		if then, now := spellOutput(before.Outputs[i]), spellOutput(after.Outputs[i]); then != now {
			changes = append(changes, fmt.Sprintf("%s was %s, and is now %s", output.Name, then, now))
		}
	}
	return strings.Join(changes, "; ")
}

func (t *telling) spellResult(design *store.Trial) string {
	if design.Failure != nil {
		return fmt.Sprintf("the failure %q", design.Failure.Reason)
	}
	var outputs []string
	for i, v := range design.Outputs {
		outputs = append(outputs, t.model.Outputs[i].Name+" = "+spellOutput(v))
	}
	return cmp.Or(strings.Join(outputs, ", "), "a table's results")
}

func spellOutput(v float64) string {
	if math.IsNaN(v) {
		return "unknown"
	}
	return problem.FormatNumber(v)
}

// judge puts a design into the history, unless it lies beyond the bounds.
func (t *telling) judge(design *store.Trial) {
	if !t.model.Allows(design.X) {
		return
	}
	e := trial.Evaluation(t.model, design)
	e.ID = design.Number
	t.judged[e.ID] = &e
	if e.Failed() && design.Failure == nil {
		t.warn("Design %d counts as failed, since with these outputs %s.", e.ID, e.Failure)
	}
}
