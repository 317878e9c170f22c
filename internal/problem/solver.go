package problem

import (
	"context"
	"encoding/json"
	"errors"
	"maps"
	"path/filepath"
	"reflect"
	"slices"
	"strings"

	"github.com/pelletier/go-toml/v2"

	"github.com/hullfront/hullfront/internal/simulator"
)

// Solver is the outside program of a problem file on this machine.
type Solver struct {
	Table     string   `json:"table"`     // the file's [simulator] table, as TOML
	File      string   `json:"file"`      // its full path
	Variables []string `json:"variables"` // the program takes these, in this order
	Outputs   []string `json:"outputs"`
	// Labels are those of the file's variables, by name. They reach the command and its
	// files as text, so a problem's own text, which may come from anyone, can add none.
	Labels map[string][]string `json:"labels,omitempty"`
}

// Compute gives a design's outputs, in the order of Model.Outputs.
type Compute func(ctx context.Context, x []float64) ([]float64, error)

// ErrNoSolver is why a problem whose outputs came from elsewhere cannot be evaluated.
var ErrNoSolver = errors.New("this problem's outputs come from a solver that this server does not have; " +
	"put its problem file in the folder given to --problems")

// ErrManual is why a problem whose results are told cannot be evaluated on demand.
var ErrManual = errors.New("the results of this problem are supplied by you, so it cannot evaluate a design by itself; " +
	"start a run, which proposes designs and waits to be told")

func (f *file) isManual() bool { return f.simulator["protocol"] == string(simulator.Manual) }

// staysInText reports whether the draft has a place for a key of [simulator].
func (f *file) staysInText(key string) bool {
	return key == "outputs" || key == "protocol" && f.isManual()
}

func (f *file) refuseCommands() {
	cause := "a solver is set up only in a problem file on the server's disk: start the server with --problems DIR, or run webapp solve FILE. " +
		`To supply the results yourself, write protocol = "manual"`
	if f.isManual() {
		cause = `has no place beside protocol = "manual", which takes only outputs: Hullfront starts no program, and is told the results`
	}
	for _, key := range slices.Sorted(maps.Keys(f.simulator)) {
		if !f.staysInText(key) && key != estimateKey {
			f.fault(place{"simulator", 0, key}, "%s", cause)
			return
		}
	}
}

func (f *file) takeSolver(path string) {
	config, faults := simulator.Parse(f.simulator)
	for _, fault := range faults {
		f.fault(place{"simulator", 0, fault.Key}, "%s", fault.Cause)
	}
	f.placeGeometry(config)
	table, err := toml.Marshal(config)
	if err != nil {
		f.fault(place{"simulator", 0, ""}, "%v", err)
	}
	f.solver = &Solver{Table: string(table), File: path, Variables: f.names("variable"), Outputs: f.outputNames(), Labels: map[string][]string{}}
	for _, row := range f.Tables["variable"] {
		if row.hasLabels() {
			f.solver.Labels[label(row).Name], _ = splitValues(row["values"])
		}
	}
}

func (f *file) names(table string) []string {
	var names []string
	for _, row := range f.Tables[table] {
		names = append(names, label(row).Name)
	}
	return names
}

func (f *file) outputNames() []string {
	if len(f.Tables["simulator"]) == 0 {
		return nil
	}
	return splitList(f.value(place{"simulator", 0, "outputs"}))
}

// declareOutputs holds an edited problem to what its solver takes and gives.
func (f *file) declareOutputs(m *Model) {
	outputs := f.outputNames()
	for _, name := range outputs {
		m.Outputs = append(m.Outputs, Label{Name: name})
	}
	m.IsSimulated, m.IsManual = len(f.Tables["simulator"]) > 0, f.isManual()
	if m.IsSimulated && len(outputs) == 0 && f.solver == nil {
		f.fault(place{"simulator", 0, "outputs"}, "is missing")
	}
	if m.IsManual && slices.Contains(outputs, "id") {
		f.fault(place{"simulator", 0, "outputs"}, `"id" is the column of the designs' numbers; choose another name`)
	}
	if f.solver == nil {
		return
	}
	if !slices.Equal(outputs, f.solver.Outputs) {
		f.fault(place{"simulator", 0, "outputs"}, "must stay as the solver gives them: %s", strings.Join(f.solver.Outputs, ", "))
	}
	if !slices.Equal(f.names("variable"), f.solver.Variables) {
		f.fault(place{"variable", -1, ""}, "the solver takes the variables %s, in this order; set min equal to max to fix one",
			strings.Join(f.solver.Variables, ", "))
		return
	}
	for i, v := range m.Variables {
		f.checkSolverLabels(place{"variable", i, "values"}, v.Labels, f.solver.Labels[v.Name])
	}
}

// checkSolverLabels lets an edited problem leave labels out, unless the solver knows them by their places.
func (f *file) checkSolverLabels(at place, labels, known []string) {
	if slices.Equal(labels, known) {
		return
	}
	config, err := f.solver.Config()
	switch {
	case known == nil:
		f.fault(at, "the solver takes a number here; labels can be given only in its problem file")
	case err != nil || config.Protocol == simulator.NOMAD:
		f.fault(at, "must stay as the solver numbers them: %s", JoinLabels(known))
	case labels == nil || slices.ContainsFunc(labels, func(label string) bool { return !slices.Contains(known, label) }):
		f.fault(at, "must be among the labels in the solver's problem file: %s", JoinLabels(known))
	}
}

// Folder returns the folder that the solver's paths are relative to.
func (s *Solver) Folder() string { return filepath.Dir(s.File) }

// Config returns the [simulator] table.
func (s *Solver) Config() (*simulator.Config, error) {
	var table map[string]any
	if err := toml.Unmarshal([]byte(s.Table), &table); err != nil {
		return nil, err
	}
	config, faults := simulator.Parse(table)
	if len(faults) > 0 {
		return nil, faults
	}
	return config, nil
}

// isSameProgram reports whether two solvers differ at most in how they are run, such
// as the timeout or Slurm's partition.
func (s *Solver) isSameProgram(other *Solver) bool {
	a, errA := s.Config()
	b, errB := other.Config()
	if errA != nil || errB != nil {
		return false
	}
	a.Timeout, a.Retries, a.Keep, a.Slurm = b.Timeout, b.Retries, b.Keep, b.Slurm
	a.Show, a.IgnoreExitCode = b.Show, b.IgnoreExitCode
	return s.Folder() == other.Folder() && slices.Equal(s.Variables, other.Variables) && reflect.DeepEqual(a, b)
}

// mended takes the way to run the program from its file as that is now, so that
// a run can go on after a wrong partition or a missing timeout is put right.
func (s *Solver) mended() *Solver {
	if m, err := ParseFile(s.File); err == nil && m.Source.Solver != nil && s.isSameProgram(m.Source.Solver) {
		return m.Source.Solver
	}
	return s
}

func (m *Model) lackOfSolver() error {
	if m.IsManual {
		return ErrManual
	}
	return ErrNoSolver
}

// Runner prepares the problem's solver. It reports a missing program or case folder.
func (m *Model) Runner(engine simulator.Engine, work string) (*simulator.Runner, error) {
	solver := m.Source.Solver
	if solver == nil {
		return nil, m.lackOfSolver()
	}
	config, err := solver.mended().Config()
	if err != nil {
		return nil, err
	}
	setup := simulator.Setup{Folder: solver.Folder(), Variables: m.Variables, Engine: engine, Work: work, Geometry: m.geometry(config.Geometry)}
	setup.Formulas = m.templateFormulas()
	for i := range m.Outputs {
		setup.Unused = append(setup.Unused, !m.Uses(i))
	}
	return simulator.New(config, setup)
}

// SolverSources looks at the files of the problem's solver. It gives nil if this machine does not have them.
func (m *Model) SolverSources() simulator.Sources {
	if m.Source.Solver == nil {
		return nil
	}
	config, err := m.Source.Solver.Config()
	if err != nil {
		return nil
	}
	return config.Sources(m.Source.Solver.Folder(), m.Variables, m.templateFormulas())
}

// ShownFiles returns the patterns of the files that a browser may see, as the solver's file has them now.
func (m *Model) ShownFiles() []string {
	if m.Source.Solver == nil {
		return nil
	}
	config, err := m.Source.Solver.mended().Config()
	if err != nil {
		return nil
	}
	return config.Show
}

// JSON returns the solver as a run stores it. A nil one gives null.
func (s *Solver) JSON() []byte {
	data, _ := json.Marshal(s) // text always encodes
	return data
}

// SolverFromJSON undoes JSON.
func SolverFromJSON(data []byte) (s *Solver, err error) {
	err = json.Unmarshal(data, &s)
	return s, err
}
