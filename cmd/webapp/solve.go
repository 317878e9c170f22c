package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/hullfront/hullfront/internal/export"
	"github.com/hullfront/hullfront/internal/fromtable"
	"github.com/hullfront/hullfront/internal/run"
	"github.com/hullfront/hullfront/internal/solve"
	"github.com/hullfront/hullfront/internal/solve/methods"
	"github.com/hullfront/hullfront/internal/store"
	"github.com/hullfront/hullfront/internal/table"
	"github.com/hullfront/hullfront/internal/trial"
)

const historyHelp = "also write every evaluation to this CSV file"

func solveCommand() *cobra.Command {
	var spec run.Spec
	var settings, assumed []string
	var history, startFrom string
	var isUnstored bool
	cmd := &cobra.Command{
		Use: "solve PROBLEM", Short: "Search a problem file or a built-in problem, and print the front as CSV",
		Example: "  webapp solve bulk-carrier --method modir-dfmo --budget 20000 --set gamma=0.3 > front.csv",
		Args:    cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) (err error) {
			if spec.Settings, err = parseSettings(settings); err != nil {
				return err
			}
			if spec.Assume, err = parseAssumed(assumed); err != nil {
				return err
			}
			if spec.Model, err = loadProblem(args[0]); err != nil {
				return err
			}
			spec.Problem = args[0]
			if !cmd.Flags().Changed("budget") {
				spec.Budget = run.UsualBudget(spec.Model)
			}
			if startFrom != "" {
				spec.Reuse = append(spec.Reuse, 0) // the place of the table's run, so that the checks see it
			}
			if _, err := spec.Check(); err != nil {
				return err
			}
			if err := checkWritable(history, args[0], startFrom); err != nil {
				return err
			}
			if isUnstored && cmd.Flags().Changed(workDirFlag) {
				return badInput(errors.New("a run that is not stored keeps no folders, so --work-dir does not apply"))
			}
			if isUnstored {
				return solveUnstored(cmd, spec, history)
			}
			return withData(cmd, func(_ *store.Store, runs *run.Manager) error {
				if startFrom != "" {
					if spec.Reuse[len(spec.Reuse)-1], err = importRows(cmd, runs, spec, startFrom); err != nil {
						return err
					}
				}
				study, err := runs.Start(cmd.Context(), spec)
				if unstated, ok := errors.AsType[*trial.Unstated](err); ok {
					return fmt.Errorf("%w, with --assume %s=VALUE", err, unstated.Variable)
				} else if err != nil {
					return err
				}
				return follow(cmd, runs, study, history)
			})
		},
	}
	flags := cmd.Flags()
	flags.StringVar(&spec.Method, "method", methods.All()[0].Name, "see 'webapp methods'")
	flags.IntVar(&spec.Budget, "budget", 0,
		fmt.Sprintf("most evaluations to make (default %d, or %d with a simulator); 0 only judges what is reused", run.DefaultBudget, run.DefaultSimulatedBudget))
	flags.StringArrayVar(&settings, "set", nil, "a method's setting, as key=value; may be repeated")
	flags.Int64Var(&spec.Seed, "seed", run.DefaultSeed, "for methods that draw random numbers")
	flags.IntVar(&spec.Workers, "workers", 0, "evaluations at once (default: one for each core)")
	flags.StringVar(&spec.Engine, "engine", "local", "where a simulator runs: local or slurm")
	flags.StringVar(&startFrom, "start-from", "", "a table of designs to start from; those without results are evaluated first")
	flags.StringVar(&spec.Name, "name", "", "the run's name in the list of runs")
	flags.Int64SliceVar(&spec.Reuse, "reuse", nil, "earlier runs to start from, as 3,4; their trials are judged by this problem")
	flags.StringArrayVar(&assumed, "assume", nil, "the value that a new variable had in the earlier runs, as name=value; may be repeated")
	flags.StringVar(&history, "history", "", historyHelp)
	flags.BoolVar(&isUnstored, "no-store", false, "keep the run out of the database")
	flags.String(workDirFlag, "", workDirHelp)
	return cmd
}

func resumeCommand() *cobra.Command {
	var terms run.Resumption
	var history string
	cmd := &cobra.Command{
		Use: "resume RUN", Short: "Carry on with a run, or give it more budget, and print the front as CSV", Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := checkWritable(history); err != nil {
				return err
			}
			return withRun(cmd, args[0], func(runs *run.Manager, study *run.Run) error {
				if err := resume(cmd, runs, study, terms); err != nil {
					return err
				}
				return follow(cmd, runs, study, history)
			})
		},
	}
	flags := cmd.Flags()
	flags.IntVar(&terms.Budget, "budget", 0, "the new total of evaluations (default: the run's own)")
	flags.IntVar(&terms.Workers, "workers", 0, "evaluations at once (default: the run's own)")
	flags.BoolVar(&terms.RetryFailed, "retry-failed", false, "simulate again the designs on which the solver failed, at no cost to the budget")
	flags.IntSliceVar(&terms.Retry, "retry", nil, "the same for just these designs, as 3,17")
	flags.StringVar(&history, "history", "", historyHelp)
	return cmd
}

// resume leaves a finished run as it is, unless there is more to do.
func resume(cmd *cobra.Command, runs *run.Manager, study *run.Run, terms run.Resumption) error {
	if terms.RetryFailed {
		ids, err := study.Retryable(cmd.Context())
		if err != nil {
			return err
		}
		terms.RetryFailed = len(ids) > 0
		cmd.PrintErrf("Designs to retry, on which the solver failed: %d.\n", len(ids))
	}
	info := study.Info()
	if info.Status == store.Finished && (terms.Budget == 0 || terms.Budget == info.Budget) && !terms.RetryFailed && len(terms.Retry) == 0 {
		return nil
	}
	if err := runs.Resume(cmd.Context(), study.ID, terms); err != nil {
		return err
	}
	_ = runs.SetPace(cmd.Context(), study.ID, 0) // refused only if the run has already ended
	return nil
}

// importRows stores a table as a finished run of the spec's problem, and returns its number.
func importRows(cmd *cobra.Command, runs *run.Manager, spec run.Spec, path string) (int64, error) {
	rows, err := readTable(cmd, path, table.Options{Labels: spec.Model.Labels()})
	if err != nil {
		return 0, badInput(err)
	}
	archive, err := fromtable.RowsFor(cmd.Context(), spec.Model, filepath.Base(path), rows)
	if err != nil {
		return 0, badInput(err)
	}
	archive.Run.Problem = spec.Problem
	study, err := runs.Import(cmd.Context(), archive)
	if err != nil {
		return 0, err
	}
	cmd.PrintErrf("The table %s is stored as run %d. The search starts from it, as a run of its own.\n", path, study.ID)
	return study.ID, nil
}

func parseSettings(pairs []string) (solve.Values, error) {
	settings := solve.Values{}
	for _, pair := range pairs {
		key, value, ok := strings.Cut(pair, "=")
		if !ok {
			return nil, badInput(fmt.Errorf("--set takes key=value, not %q", pair))
		}
		settings[strings.TrimSpace(key)] = value
	}
	return settings, nil
}

func parseAssumed(pairs []string) (map[string]trial.Stated, error) {
	values := map[string]trial.Stated{}
	for _, pair := range pairs {
		name, value, ok := strings.Cut(pair, "=")
		if !ok {
			return nil, badInput(fmt.Errorf("--assume takes name=value, not %q", pair))
		}
		values[strings.TrimSpace(name)] = trial.Stated(value)
	}
	return values, nil
}

// checkWritable finds a wrong path before the evaluations are paid for, not after.
func checkWritable(path string, inputs ...string) error {
	if path == "" {
		return nil
	}
	existing, absent := os.Stat(path)
	for _, input := range inputs {
		if info, err := os.Stat(input); err == nil && absent == nil && os.SameFile(existing, info) {
			return badInput(fmt.Errorf("--history would overwrite %s", input))
		}
	}
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE, 0o666)
	if err != nil {
		return badInput(fmt.Errorf("--history: %w", err))
	}
	if err := file.Close(); err != nil || absent == nil {
		return err
	}
	return os.Remove(path)
}

func solveUnstored(cmd *cobra.Command, spec run.Spec, history string) error {
	study, search, err := run.Unstored(spec)
	if err != nil {
		return err
	}
	done := make(chan struct{})
	go func() {
		defer close(done)
		err = search(cmd.Context())
	}()
	showProgress(cmd.ErrOrStderr(), study, done)
	if cmd.Context().Err() != nil && err != nil {
		err = fmt.Errorf("%w; the front is that of the evaluations so far", err)
	}
	return errors.Join(err, report(cmd, study, history))
}

// follow waits for a stored run. Ctrl-C stops it, as the page's button does.
// Any other signal leaves it under way, with its Slurm jobs, to be taken up again.
func follow(cmd *cobra.Command, runs *run.Manager, study *run.Run, history string) error {
	defer context.AfterFunc(cmd.Context(), func() {
		if errors.Is(context.Cause(cmd.Context()), errTerminated) {
			runs.Close()
		} else {
			_ = runs.Stop(context.Background(), study.ID) // refused only if the run has already ended
		}
	})()
	showProgress(cmd.ErrOrStderr(), study, study.Done())
	err := report(cmd, study, history)
	switch info := study.Info(); info.Status {
	case store.Finished, store.Waiting:
		return err
	case store.Failed:
		return errors.Join(err, fmt.Errorf("run %d failed: %s", info.ID, info.Message))
	default:
		return errors.Join(err, fmt.Errorf("interrupted; carry on with 'webapp resume %d'", info.ID))
	}
}

func report(cmd *cobra.Command, study *run.Run, history string) error {
	summarise(cmd.ErrOrStderr(), study)
	var err error
	if history != "" {
		err = writeFile(history, func(file *os.File) error { return export.History(study.Model, study.History.All()).CSV(file, false) })
	}
	return errors.Join(err, export.Designs(study.Model, study.History.Front()).CSV(cmd.OutOrStdout(), false))
}

func writeFile(path string, write func(*os.File) error) error {
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	return errors.Join(write(file), file.Close())
}
