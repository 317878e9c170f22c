package run

import (
	"context"
	"fmt"
	"slices"

	"github.com/hullfront/hullfront/internal/crew"
	"github.com/hullfront/hullfront/internal/simulator"
	"github.com/hullfront/hullfront/internal/solve"
	"github.com/hullfront/hullfront/internal/store"
	"github.com/hullfront/hullfront/internal/trial"
)

// hire gives the driver its crew.
func (d *driver) hire(trials []store.Trial) {
	r := d.run
	for _, t := range trials {
		if t.IsRetry && t.HasResult() { // a crash may have come between the trial and its evaluation
			d.rejudge(t)
		}
	}
	config := crew.Config{
		Trials: trials, History: r.History.All(), Busy: crew.Usage{Busy: d.record.BusySeconds, Available: d.record.WorkerSeconds},
		Save: func(_, _ []store.Trial) error { return nil }, Retried: d.retried,
	}
	if r.db != nil {
		config.Save = func(saved, dropped []store.Trial) error {
			return r.db.SaveTrials(context.Background(), r.ID, saved, dropped)
		}
	}
	d.crew = crew.New(config)
	r.crew.Store(d.crew)
}

// prepareSolver also warns if the solver is no longer the one that gave the run's earlier results.
func (d *driver) prepareSolver(folder string) (*simulator.Runner, error) {
	model := d.run.Model
	runner, err := model.Runner(simulator.Engine(d.info().Engine), folder)
	if err != nil {
		return nil, err
	}
	d.runner.Store(runner)
	sources := model.SolverSources()
	hasResults := slices.ContainsFunc(d.run.History.All(), func(e *solve.Evaluation) bool { return !e.Failed() })
	d.change(func(record *store.Run) {
		if changed := sources.ChangedSince(record.CreatedAt, d.origin.Digests); len(changed) > 0 && hasResults {
			d.note(store.Note{IsWarning: true, Text: fmt.Sprintf("The solver changed after evaluation %d of run %d, in %s. Results from before may no longer hold.",
				len(d.run.History.All()), record.ID, trial.Listed(changed))})
		}
		d.editOrigin(func(origin *store.Origin) { origin.Digests = sources.Digests() })
	})
	return runner, nil
}

// withWarnings adds those that the notes do not have yet.
func withWarnings(notes []store.Note, warnings []string) []store.Note {
	for _, text := range warnings {
		if note := (store.Note{Text: text, IsWarning: true}); !slices.Contains(notes, note) {
			notes = append(slices.Clip(notes), note)
		}
	}
	return notes
}

// note and editOrigin are called with the lock held.
func (d *driver) note(n store.Note) { d.record.Notes = append(slices.Clip(d.record.Notes), n) }

func (d *driver) editOrigin(edit func(*store.Origin)) {
	origin := *d.origin
	edit(&origin)
	d.origin = &origin
}

// retried puts a retry's result in the place of its failure. After the last of them, a method that can is told.
func (d *driver) retried(t store.Trial) {
	d.change(func(record *store.Run) {
		d.rejudge(t)
		if isProposer(record.Method) && d.crew.State().Retries <= 1 {
			d.restartSearch()
		}
	})
}

func (d *driver) rejudge(t store.Trial) {
	history, judged := d.run.History, trial.Evaluation(d.run.Model, &t)
	i := slices.IndexFunc(history.All(), func(e *solve.Evaluation) bool { return slices.Equal(e.X, t.X) && e.Failure != judged.Failure })
	if i >= 0 {
		history.Revise(func(all []*solve.Evaluation) []*solve.Evaluation {
			judged.ID, judged.Phase, judged.Step = all[i].ID, all[i].Phase, all[i].Step
			all[i] = &judged
			return all
		})
	}
}

// ownFailures returns the run's own evaluations if all have failed, and else nil.
func (r *Run) ownFailures() []*solve.Evaluation {
	own := slices.DeleteFunc(slices.Clone(r.History.All()), func(e *solve.Evaluation) bool { return e.Phase == solve.Reused })
	if !r.Model.IsSimulated || slices.ContainsFunc(own, func(e *solve.Evaluation) bool { return !e.Failed() }) {
		return nil
	}
	return own
}

// checkHope fails a run that has made so many simulations, and knows of no design that works.
func (d *driver) checkHope(least int) error {
	counts, own := d.run.History.Counts(), d.run.ownFailures()
	if len(own) < least || counts.Failed < counts.Paid+counts.Reused {
		return nil
	}
	last := own[len(own)-1]
	if t := d.crew.Trial(last.X); t != nil && t.Failure != nil {
		return crew.SetUpWrongly(len(own), t.Failure)
	}
	return fmt.Errorf("the first %d evaluations all failed, although the solver works. In the last, %s. "+
		"Mend the formula, and start from this run: its simulations are reused", len(own), last.Failure)
}

// checkFormulas ends a run whose formulas fail on all that its solver gives. The crew sees to a solver that fails.
func (d *driver) checkFormulas() error {
	if slices.ContainsFunc(d.crew.Trials(), func(t store.Trial) bool { return t.State == store.TrialFailed }) {
		return nil
	}
	return d.checkHope(crew.Hopeless)
}

// beginAfresh returns the budget of a run whose solver has never worked for it. It is called with the lock held.
func (d *driver) beginAfresh() {
	own := d.run.ownFailures()
	if len(own) == 0 || slices.ContainsFunc(d.crew.Trials(), func(t store.Trial) bool { return t.IsOwn() && t.State == store.TrialDone }) {
		return
	}
	d.crew.ForgetFailures()
	d.run.History.Revise(func(all []*solve.Evaluation) []*solve.Evaluation { return all[:own[0].ID-1] })
	if len(d.origin.Starts) == 0 { // as in a run of an earlier release
		d.editOrigin(func(origin *store.Origin) { origin.Starts = baselineStart(d.run.Model) })
	}
}

// cancelJobs also covers the jobs that an earlier process left. It returns a
// note for the user if some may still be running.
func (d *driver) cancelJobs(ctx context.Context) string {
	if d.info().Engine != string(simulator.Slurm) {
		return ""
	}
	if err := simulator.CancelJobs(ctx, workFolder(d.run.db, d.run.ID)); err != nil {
		return fmt.Sprintf("Some Slurm jobs may still be running (%v). Look with squeue.", err)
	}
	return ""
}

// waitingNote tells of results that the history does not have yet.
func (d *driver) waitingNote() string {
	if d.crew == nil {
		return ""
	}
	count := -d.run.History.Counts().Paid
	for _, t := range d.crew.Trials() {
		if t.IsOwn() && (t.HasResult() || t.IsRetry) {
			count++
		}
	}
	if count <= 0 {
		return ""
	}
	return fmt.Sprintf("%d more simulations finished ahead of their turn, or failed just before the stop. "+
		"They are stored, and join the history when the run is resumed or another starts from it.", count)
}
