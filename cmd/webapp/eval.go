package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"runtime"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/hullfront/hullfront/internal/export"
	"github.com/hullfront/hullfront/internal/problem"
	"github.com/hullfront/hullfront/internal/run"
	"github.com/hullfront/hullfront/internal/solve"
	"github.com/hullfront/hullfront/internal/store"
	"github.com/hullfront/hullfront/internal/table"
)

func evalCommand() *cobra.Command {
	var options table.Options
	var workers int
	cmd := &cobra.Command{
		Use: "eval PROBLEM [POINTS.csv]", Short: "Evaluate given designs, and print them as CSV",
		Long: "Evaluate given designs, and print them as CSV. The table has a column named after each variable, " +
			"and is read from standard input unless a file is named.",
		Args: cobra.RangeArgs(1, 2),
		RunE: func(cmd *cobra.Command, args []string) error {
			model, err := loadProblem(args[0])
			if err != nil {
				return err
			}
			options.Labels = model.Labels()
			points, err := readTable(cmd, append(args, "-")[1], options)
			if err != nil {
				return badInput(err)
			}
			designs, err := model.DesignsIn(points)
			if err != nil {
				return badInput(err)
			}
			ctx, abort := context.WithCancelCause(cmd.Context())
			defer abort(nil)
			sandbox, err := run.NewSandbox(model, abort)
			if err != nil {
				return err
			}
			defer sandbox.Close()
			// What was evaluated before an interruption is still printed.
			evaluations, _ := sandbox.AssessAll(ctx, designs, cmp.Or(workers, runtime.GOMAXPROCS(0)))
			warnOf(cmd.ErrOrStderr(), slices.Concat(model.FitCautions(), model.HullCautions(nil, 0), sandbox.SolverCautions()))
			for i, e := range evaluations {
				warn(cmd, model, e, points.Line(i))
				explainFailure(cmd, sandbox.Failure(e.X))
				for _, caution := range sandbox.Cautions(ctx, e) {
					cmd.PrintErrf("Row %d: %s\n", points.Line(i), caution)
				}
			}
			return errors.Join(context.Cause(ctx), export.Designs(model, evaluations).CSV(cmd.OutOrStdout(), false))
		},
	}
	cmd.Flags().IntVar(&workers, "workers", 0, "evaluations at once (default: one for each core)")
	cmd.Flags().StringVar(&options.Decimal, "decimal", "", `the table's decimal mark, "." or ","; needed only where it is ambiguous`)
	return cmd
}

// readTable reads a file, or standard input for "-".
func readTable(cmd *cobra.Command, path string, options table.Options) (*table.Table, error) {
	source, name := cmd.InOrStdin(), "standard input"
	if path != "-" {
		file, err := os.Open(path)
		if err != nil {
			return nil, err
		}
		defer file.Close()
		source, name = file, path
	}
	data, err := io.ReadAll(io.LimitReader(source, table.MaxBytes+1))
	if err != nil {
		return nil, err
	}
	return table.Read(name, data, options)
}

// explainFailure tells where to look for the cause of a solver's failure, if there is one.
func explainFailure(cmd *cobra.Command, failure *store.Failure) {
	const shownLines = 10
	if failure == nil || failure.Folder == "" {
		return
	}
	if lines := strings.Split(failure.Stderr, "\n"); failure.Stderr != "" {
		cmd.PrintErrf("  The end of stderr:\n    %s\n", strings.Join(lines[max(0, len(lines)-shownLines):], "\n    "))
	}
	cmd.PrintErrf("  Its files are in %s\n", failure.Folder)
}

// warn reports a design that failed, or that a search could not have chosen.
func warn(cmd *cobra.Command, model *problem.Model, e *solve.Evaluation, line int) {
	if e.Failed() {
		cmd.PrintErrf("Row %d failed: %s\n", line, e.Failure)
	}
	for i, v := range model.Variables {
		if x := e.X[i]; !v.Allows(x) {
			cause := "is not " + v.Domain()
			if v.Values == nil && (x < v.Min || x > v.Max) {
				cause = fmt.Sprintf("lies outside its bounds, %g to %g", v.Min, v.Max)
			}
			cmd.PrintErrf("Row %d: %s = %g %s. It was evaluated as it is.\n", line, v.Name, x, cause)
		}
	}
}
