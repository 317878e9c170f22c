package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/hullfront/hullfront/internal/export"
	"github.com/hullfront/hullfront/internal/fromtable"
	"github.com/hullfront/hullfront/internal/ledger"
	"github.com/hullfront/hullfront/internal/run"
	"github.com/hullfront/hullfront/internal/table"
	"github.com/hullfront/hullfront/internal/view"
)

func askCommand() *cobra.Command {
	var count int
	var isPending bool
	var shapes string
	cmd := &cobra.Command{
		Use: "ask RUN", Short: "Print the next designs of a run whose results you supply, as a sheet to fill in", Args: cobra.ExactArgs(1),
		Long:    "Prints CSV: id, the variables, and an empty column for each output. The designs stay pending until 'webapp tell' has their results.",
		Example: "  webapp ask 3 --count 4 > sheet.csv",
		RunE: func(cmd *cobra.Command, args []string) error {
			if isPending && cmd.Flags().Changed("count") {
				return badInput(errors.New("--pending prints all the designs that wait, so --count does not apply"))
			}
			return withRun(cmd, args[0], func(runs *run.Manager, r *run.Run) (err error) {
				if err := r.CheckTold(); err != nil {
					return err
				}
				if err := makeShapeFolder(r, shapes); err != nil {
					return err
				}
				asked := run.Asked{Designs: r.Info().Pending}
				if !isPending {
					if asked, err = runs.Ask(cmd.Context(), r, count); err != nil {
						return err
					}
				}
				if asked.Message != "" {
					cmd.PrintErrln(asked.Message)
				}
				return errors.Join(export.Sheet(r.Model, asked.Designs).CSV(cmd.OutOrStdout(), false), writeShapes(r, asked.Designs, shapes))
			})
		},
	}
	flags := cmd.Flags()
	flags.IntVar(&count, "count", 1, "how many designs")
	flags.BoolVar(&isPending, "pending", false, "print again the designs that wait for results, and hand out no new ones")
	flags.StringVar(&shapes, "shapes", "", "with a hull: write each design's shape into this folder, as design-ID.stl and design-ID.csv")
	return cmd
}

func makeShapeFolder(r *run.Run, folder string) error {
	switch {
	case folder == "":
		return nil
	case r.Model.HullStudy == nil:
		return badInput(fmt.Errorf("--shapes needs a hull, and the problem of run %d has none", r.ID))
	}
	return badInput(os.MkdirAll(folder, 0o777))
}

func writeShapes(r *run.Run, designs []view.Pending, folder string) (faults error) {
	if folder == "" {
		return nil
	}
	for _, design := range designs {
		name := filepath.Join(folder, fmt.Sprint("design-", design.ID))
		shape, err := r.Model.HullDesign(design.X)
		if err == nil {
			err = errors.Join(
				writeFile(name+".stl", func(file *os.File) error { return shape.WriteSTL(file) }),
				writeFile(name+".csv", func(file *os.File) error { return shape.WriteOffsets(file) }))
		}
		if err != nil {
			faults = errors.Join(faults, fmt.Errorf("design %d has no shape: %w", design.ID, err))
		}
	}
	return faults
}

func tellCommand() *cobra.Command {
	var options table.Options
	var givenBack []int
	cmd := &cobra.Command{
		Use: "tell RUN [TABLE]", Short: "Store the results in a filled-in sheet, from a file or standard input", Args: cobra.RangeArgs(1, 2),
		Long: "Takes the sheet of 'webapp ask', in any order and in part. If any row is wrong, nothing is stored.\n" +
			"Write \"failed\" in place of a result for a failure. A row with no id is a design of your own.\n" +
			"Another result for a known id corrects it, and the earlier one stays on record.",
		Example: "  webapp tell 3 sheet.xlsx\n  webapp tell 3 --give-back 7,8",
		RunE: func(cmd *cobra.Command, args []string) error {
			return withRun(cmd, args[0], func(runs *run.Manager, r *run.Run) (err error) {
				if err := r.CheckTold(); err != nil {
					return err
				}
				var results []ledger.Result
				var warnings []string
				if len(args) > 1 || givenBack == nil {
					if results, warnings, err = readResults(cmd, r, append(args, "-")[1], options); err != nil {
						return badInput(err)
					}
				}
				for _, id := range givenBack {
					results = append(results, ledger.Result{ID: id, IsGiveBack: true})
				}
				receipt, err := runs.Tell(cmd.Context(), r, results)
				if err != nil {
					return err
				}
				for _, sentence := range receipt.Summary() {
					cmd.PrintErrln(sentence)
				}
				warnOf(cmd.ErrOrStderr(), append(warnings, receipt.Warnings...))
				summarise(cmd.ErrOrStderr(), r)
				return nil
			})
		},
	}
	flags := cmd.Flags()
	flags.IntSliceVar(&givenBack, "give-back", nil, "designs that you will not evaluate, as 7,8; their share of the budget is freed")
	flags.StringVar(&options.Decimal, "decimal", "", `the table's decimal mark, "." or "," (default: as its numbers show)`)
	flags.StringVar(&options.Sheet, "sheet", "", "a workbook's sheet (default: the first with a table)")
	return cmd
}

func readResults(cmd *cobra.Command, r *run.Run, path string, options table.Options) ([]ledger.Result, []string, error) {
	options.Labels = r.Model.Labels()
	sheet, err := readTable(cmd, path, options)
	if err != nil {
		return nil, nil, err
	}
	return fromtable.Results(r.Model, sheet)
}

// whatToTell says how a run that waits goes on.
func whatToTell(info view.Info) string {
	var ids []int
	for _, pending := range info.Pending {
		ids = append(ids, pending.ID)
	}
	if ids == nil {
		return fmt.Sprintf("It waits to be told its results. Get designs with 'webapp ask %d', and return them with 'webapp tell %[1]d'.", info.ID)
	}
	return fmt.Sprintf("It waits to be told the results of %s.", ledger.NameDesigns(ids))
}
