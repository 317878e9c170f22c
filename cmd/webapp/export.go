package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/hullfront/hullfront/internal/run"
	"github.com/hullfront/hullfront/internal/studyfile"
	"github.com/hullfront/hullfront/internal/workbench"
)

func exportCommand() *cobra.Command {
	var request workbench.Export
	var filter string
	cmd := &cobra.Command{
		Use: "export RUN", Short: "Print a stored run's front, other designs of it, or the whole study", Args: cobra.ExactArgs(1),
		Example: "  webapp export 4 --designs 3,17 > two.csv\n" +
			"  webapp export 4 --what shortlist --format html > report.html\n" +
			"  webapp export 4 --format study > run4.hullfront",
		RunE: func(cmd *cobra.Command, args []string) (err error) {
			if err := settleExport(cmd, &request); err != nil {
				return badInput(err)
			}
			if request.Filter, err = workbench.ParseFilter(filter); err != nil {
				return err
			}
			return withRun(cmd, args[0], func(runs *run.Manager, study *run.Run) error {
				if request.Format == "study" {
					archive, err := runs.Archive(cmd.Context(), study)
					if err != nil {
						return err
					}
					return studyfile.Write(cmd.OutOrStdout(), archive)
				}
				file, err := workbench.Open(runs, study).Export(cmd.Context(), request)
				if err != nil {
					return err
				}
				for _, note := range study.Info().Notes {
					if note.IsWarning {
						cmd.PrintErrln(spell(note))
					}
				}
				warnOf(cmd.ErrOrStderr(), study.Report().Cautions)
				if shortfall := study.Shortfall(); shortfall != nil && file.Designs == 0 {
					cmd.PrintErrln(shortfall.Message)
				}
				return file.Write(cmd.OutOrStdout())
			})
		},
	}
	flags := cmd.Flags()
	flags.StringVar(&request.Format, "format", "csv", "csv, xlsx, json, html (a report), or study (the whole run, for webapp import)")
	flags.StringVar(&request.Set, "what", "front", "one of "+strings.Join(workbench.Sets, ", "))
	flags.StringVar(&request.Designs, "designs", "", "only the designs with these ids, as 3,17")
	flags.StringVar(&filter, "filter", "", "only the front's designs within limits, as in the workbench's address: f1:8:9.5,x2::30")
	flags.BoolVar(&request.DecimalComma, "decimal-comma", false, "write CSV with semicolons and decimal commas")
	flags.BoolVar(&request.Quantities, "quantities", false, "add a column for each quantity")
	return cmd
}

// settleExport works out the set of designs, and refuses flags that would silently do nothing.
func settleExport(cmd *cobra.Command, request *workbench.Export) error {
	given := cmd.Flags().Changed
	switch isStudy := request.Format == "study"; {
	case !isStudy && workbench.ContentTypes[request.Format] == "":
		return fmt.Errorf("unknown format %q: choose csv, xlsx, json, html or study", request.Format)
	case isStudy && (given("what") || given("designs") || given("filter")):
		return errors.New("a study holds the whole run, so --what, --designs and --filter do not apply")
	case (isStudy || request.Format == "xlsx") && isTerminal(cmd.OutOrStdout()):
		return fmt.Errorf("the format %s is not text; send it to a file with > FILE", request.Format)
	case given("filter") && (given("designs") || request.Set != "front" && request.Set != "filtered"):
		return errors.New("--filter applies to the front, so leave out --designs and --what")
	case given("filter"):
		request.Set = "filtered"
	case given("designs"):
		request.Set = "designs"
	}
	return nil
}

func isTerminal(w io.Writer) bool {
	file, ok := w.(*os.File)
	return ok && term.IsTerminal(int(file.Fd()))
}
