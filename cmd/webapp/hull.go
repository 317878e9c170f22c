package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/hullfront/hullfront/internal/hull"
	"github.com/hullfront/hullfront/internal/hull/hullfile"
)

// hullFlags are those of the command hull.
type hullFlags struct {
	hull.Conditions
	hullfile.Options
	waterline, baseline float64
	isGiven             func(name string) bool
}

func hullCommand() *cobra.Command {
	var f hullFlags
	cmd := &cobra.Command{
		Use:   "hull FILE (--draught T | --waterline Z) [--froude F | --speed V]",
		Short: "Print a hull's hydrostatics, resistance and motions as JSON",
		Long: "Print a hull's hydrostatics, resistance and motions in head waves as JSON.\n\n" +
			"The file holds one hull: a table of offsets, x, y and z points, an STL or OBJ mesh, or a GHS, PDSTRIP or GDF file.\n" +
			"This is a concept-stage model. The result names its method and that method's known error.",
		Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			f.isGiven = cmd.Flags().Changed
			report, err := f.analyse(args[0])
			if err != nil {
				return badInput(err)
			}
			for _, warning := range report.Warnings {
				fmt.Fprintln(cmd.ErrOrStderr(), "Warning:", warning)
			}
			out := json.NewEncoder(cmd.OutOrStdout())
			out.SetIndent("", "  ")
			return out.Encode(report)
		},
	}
	flags := cmd.Flags()
	flags.Float64Var(&f.Draught, "draught", 0, "height of the waterline above the lowest point, in m")
	flags.Float64Var(&f.waterline, "waterline", 0, "height of the waterline in the file's own coordinates and units, instead of --draught")
	flags.Float64Var(&f.Spacing, "spacing", 0, "distance between a catamaran's centreplanes, in m (default a monohull)")
	flags.Float64Var(&f.Gyradius, "gyradius", 0, "radius of gyration in pitch, in m (default a quarter of the wetted length)")
	flags.Float64Var(&f.Froude, "froude", 0, "Froude number, on the wetted length (default at rest)")
	flags.Float64Var(&f.Speed, "speed", 0, "speed in m/s, instead of --froude")
	flags.StringVar(&f.Water, "water", "fresh", "fresh or salt")
	flags.Float64Var(&f.Viscosity, "viscosity", 0, "kinematic viscosity in m²/s (default the water's at 15 °C)")
	flags.StringVar(&f.Resistance, "resistance", "auto", "method for the resistance: auto, michell or holtrop")
	flags.StringVar(&f.Units, "units", "", "of the file: "+strings.Join(hullfile.Units, ", ")+" (default as the file says, or its size suggests)")
	flags.StringVar(&f.Bow, "bow", "", "the end of the file's x at which the bow is: +x or -x (default by the shape)")
	flags.Float64Var(&f.baseline, "baseline", 0, "height of the baseline in the file's own coordinates (default the keel amidships)")
	flags.Float64Var(&f.TableLength, "table-length", 0, "m from the first station to the last, for a table that only numbers them")
	flags.Float64Var(&f.WaterlineSpacing, "waterline-spacing", 0, "m between the waterlines, for a table that only numbers them")
	cmd.MarkFlagsMutuallyExclusive("draught", "waterline")
	cmd.MarkFlagsMutuallyExclusive("froude", "speed")
	return cmd
}

func (f hullFlags) analyse(path string) (hull.Report, error) {
	file, err := f.read(path)
	if err != nil {
		return hull.Report{}, err
	}
	floatsBy := "draught"
	switch {
	case f.isGiven("waterline"):
		f.Draught, floatsBy = file.Draught(f.waterline), "waterline"
		if !(f.Draught > 0) {
			return hull.Report{}, fmt.Errorf("--waterline: %g leaves the hull dry; %s", f.waterline, file.Heights())
		}
	case f.isGiven("draught"):
	case file.Waterline != nil:
		f.Draught = file.Draught(*file.Waterline)
	default:
		return hull.Report{}, fmt.Errorf("%s does not say where the hull floats: give --draught or --waterline; %s", path, file.Heights())
	}
	report, err := hull.Analyse(file, f.Conditions)
	if refused, ok := errors.AsType[*hullfile.OptionError](err); ok {
		err = fmt.Errorf("--%s: %s", strings.Replace(refused.Key, "draught", floatsBy, 1), refused.Cause)
	}
	return report, err
}

func (f hullFlags) read(path string) (*hullfile.Hull, error) {
	if f.isGiven("baseline") {
		f.Baseline = &f.baseline
	}
	file, err := hullfile.ReadFile(path, f.Options)
	if refused, ok := errors.AsType[*hullfile.OptionError](err); ok {
		err = fmt.Errorf("--%s: %s", strings.ReplaceAll(strings.Join(refused.Keys(), " and --"), "_", "-"), refused.Cause)
	}
	return file, err
}
