// Package ledger keeps the books of a run whose results are told: which designs have been
// handed out under which ids, what came of them, and what the user changed afterwards.
//
// A Ledger is read from the store, changed in memory, and written back in one transaction.
// After an error it is thrown away, so nothing is ever half applied.
package ledger

import (
	"cmp"
	"maps"
	"slices"
	"time"

	"github.com/hullfront/hullfront/internal/problem"
	"github.com/hullfront/hullfront/internal/solve"
	"github.com/hullfront/hullfront/internal/store"
	"github.com/hullfront/hullfront/internal/trial"
)

// Books are what the store holds of a run.
type Books struct {
	Evaluations []*solve.Evaluation
	Revision    int
	Trials      []store.Trial
	Amendments  []store.Amendment
}

// Ledger is a run's books, open for changes.
//
// A design is first queued, as a trial that is asked and has no id: a method often proposes
// more than is wanted now. Handed out, it is running, and pending until it is told.
type Ledger struct {
	model  *problem.Model
	stored Books
	now    time.Time

	byDesign map[string]*store.Trial
	byID     map[int]*store.Trial
	queue    []*store.Trial
	lastID   int

	saved      []*store.Trial
	dropped    []store.Trial
	judged     map[int]*solve.Evaluation // new and corrected ones
	amendments []store.Amendment         // new ones
}

// Open returns a ledger. It leaves the books as they are.
func Open(model *problem.Model, books Books) *Ledger {
	l := &Ledger{
		model: model, stored: books, now: time.Now().UTC().Truncate(time.Millisecond),
		byDesign: map[string]*store.Trial{}, byID: map[int]*store.Trial{}, judged: map[int]*solve.Evaluation{},
	}
	for _, t := range books.Trials {
		l.enter(&t)
	}
	for _, e := range books.Evaluations { // an inherited one has its id only here, and may lack outputs
		t := cmp.Or(l.byDesign[store.DesignKey(e.X)], &store.Trial{X: e.X, State: store.TrialDone, Phase: e.Phase, Step: e.Step})
		t.Number = e.ID
		l.enter(t)
	}
	for _, a := range books.Amendments {
		l.lastID = max(l.lastID, a.Design)
	}
	return l
}

func (l *Ledger) enter(t *store.Trial) {
	l.byDesign[store.DesignKey(t.X)] = t
	if t.Number > 0 {
		l.byID[t.Number], l.lastID = t, max(l.lastID, t.Number)
	} else if t.State == store.TrialAsked {
		l.queue = append(l.queue, t)
	}
}

func (l *Ledger) save(t *store.Trial) {
	l.enter(t)
	l.saved = append(l.saved, t)
}

func (l *Ledger) drop(t *store.Trial) {
	delete(l.byDesign, store.DesignKey(t.X))
	delete(l.byID, t.Number)
	delete(l.judged, t.Number)
	l.dropped = append(l.dropped, *t)
}

// dropQueue is for when the method would now choose otherwise.
func (l *Ledger) dropQueue() {
	for _, t := range l.queue {
		l.drop(t)
	}
	l.queue = nil
}

// Trial returns the trial of a design, or nil.
func (l *Ledger) Trial(x []float64) *store.Trial { return l.byDesign[store.DesignKey(x)] }

// Trials returns them all, in an order that depends on nothing but the trials.
func (l *Ledger) Trials() (trials []store.Trial) {
	for _, key := range slices.Sorted(maps.Keys(l.byDesign)) {
		trials = append(trials, *l.byDesign[key])
	}
	return trials
}

// Pending returns the designs that have been handed out and have no result, by id.
func (l *Ledger) Pending() (pending []*store.Trial) {
	for _, t := range l.byID {
		if !t.HasResult() {
			pending = append(pending, t)
		}
	}
	slices.SortFunc(pending, func(a, b *store.Trial) int { return a.Number - b.Number })
	return pending
}

// Queue returns the designs that are next to be handed out.
func (l *Ledger) Queue() []*store.Trial { return l.queue }

// Charged returns how much of the budget has been handed out. The user's own designs are free.
func (l *Ledger) Charged() (count int) {
	for _, t := range l.byID {
		if t.IsOwn() {
			count++
		}
	}
	return count
}

// Enqueue adds those of a method's designs that are new.
func (l *Ledger) Enqueue(designs []*solve.Evaluation) {
	for _, d := range designs {
		if l.Trial(d.X) == nil {
			l.save(&store.Trial{X: d.X, State: store.TrialAsked, Phase: d.Phase, Step: d.Step})
		}
	}
}

// HandOut gives ids to the first of the queue.
func (l *Ledger) HandOut(count int) []*store.Trial {
	count = min(count, len(l.queue))
	handed := l.queue[:count:count]
	l.queue = l.queue[count:]
	for _, t := range handed {
		t.Number, t.State, t.StartedAt = l.lastID+1, store.TrialRunning, l.now
		l.save(t)
	}
	return handed
}

// Adopt adds a table's row that has been borne out, unless its design is known.
func (l *Ledger) Adopt(row solve.Evaluation) {
	if l.Trial(row.X) == nil {
		e := trial.Reused(row, l.lastID+1)
		l.enter(&store.Trial{X: e.X, State: store.TrialDone, Phase: e.Phase, Step: e.Step, Number: e.ID})
		l.judged[e.ID] = e
	}
}

// WasGivenBack reports whether the user has ever given a design back.
func (l *Ledger) WasGivenBack(x []float64) bool {
	return l.givenBack(func(a store.Amendment) bool { return slices.Equal(a.X, x) }) != nil
}

func (l *Ledger) givenBack(matches func(store.Amendment) bool) *store.Amendment {
	for _, a := range slices.Concat(l.stored.Amendments, l.amendments) {
		if a.Kind == store.GivenBack && matches(a) {
			return &a
		}
	}
	return nil
}

// Evaluations returns the history as it now stands.
func (l *Ledger) Evaluations() []*solve.Evaluation {
	kept := slices.DeleteFunc(slices.Clone(l.stored.Evaluations), func(e *solve.Evaluation) bool {
		return l.judged[e.ID] != nil || l.byID[e.ID] == nil
	})
	all := slices.AppendSeq(kept, maps.Values(l.judged))
	slices.SortFunc(all, func(a, b *solve.Evaluation) int { return a.ID - b.ID })
	return all
}

// Changes returns what there is to store, and the history's counts after it.
func (l *Ledger) Changes() (store.Changes, trial.Counts) {
	history, known, all := &trial.History{}, l.stored.Evaluations, l.Evaluations()
	history.Reset(l.stored.Revision, known)
	before := history.End()
	if len(all) >= len(known) && slices.Equal(all[:len(known)], known) {
		history.Add(all[len(known):]...)
	} else { // a result has changed or gone, or fills a gap
		history.Reset(l.stored.Revision+1, all)
	}
	delta := history.Since(before)
	changes := delta.Changes()
	changes.Dropped, changes.Amendments = l.dropped, l.amendments
	for _, t := range l.saved {
		if l.Trial(t.X) == t {
			changes.Trials = append(changes.Trials, *t)
		}
	}
	return changes, delta.Counts
}
