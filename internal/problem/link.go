package problem

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/hullfront/hullfront/internal/problem/formula"
	"github.com/hullfront/hullfront/internal/spelling"
)

// linker compiles formulas in the order in which they need each other.
type linker struct {
	file      *file
	program   *formula.Program
	names     []string                    // that formulas may use, in the file's order
	variables map[string]formula.Register // and outputs
	defined   map[string]place
	compiled  map[place]formula.Register
	path      []place // formulas being compiled, outermost first
	steps     []step
	hull      *hullLinker // nil without one
}

// step is a named formula's result, in the order of computation.
type step struct {
	what     string
	register formula.Register
}

// link compiles the model's formulas and adds its constraints.
func (f *file) link(m *Model) {
	l := &linker{
		file: f, program: formula.NewProgram(len(m.Variables) + len(m.Outputs) + 1),
		variables: map[string]formula.Register{}, defined: map[string]place{}, compiled: map[place]formula.Register{},
	}
	for i, v := range m.Variables {
		l.variables[v.Name] = formula.Register(i)
		l.names = append(l.names, v.Name)
		l.declareProperties(i, v)
	}
	for i, output := range m.Outputs {
		r := formula.Register(len(m.Variables) + i)
		l.variables[output.Name], l.names = r, append(l.names, output.Name)
		l.steps = append(l.steps, step{fmt.Sprintf("output %q", output.Name), r})
	}
	for i := range f.Tables["surrogate"] {
		m.Surrogates = append(m.Surrogates, f.surrogate(i, l.program))
	}
	for _, table := range []string{"quantity", "objective"} {
		for i, row := range f.Tables[table] {
			if name := label(row).Name; l.defined[name] == (place{}) {
				l.defined[name] = place{table, i, "formula"}
				l.names = append(l.names, name)
			}
		}
	}
	l.linkHull(m)
	for i, row := range f.Tables["quantity"] {
		m.Quantities = append(m.Quantities, label(row))
		m.quantities = append(m.quantities, l.compile(place{"quantity", i, "formula"}))
	}
	for _, output := range m.Outputs {
		m.Quantities, m.quantities = append(m.Quantities, output), append(m.quantities, l.variables[output.Name])
	}
	for i := range m.Objectives {
		m.objectives = append(m.objectives, l.compile(place{"objective", i, "formula"}))
	}
	results := slices.Clone(m.objectives)
	for i, row := range f.Tables["constraint"] {
		c := l.constraint(i, row)
		m.Constraints, results = append(m.Constraints, c), append(results, c.relation.Misses...)
	}
	if c, ok := l.nearRows(m); ok {
		m.Constraints, results = append(m.Constraints, c), append(results, c.relation.Misses...)
	}
	m.program, m.steps = l.program, l.steps
	m.usedOutputs = m.outputsAmong(l.program.Needs(results))
	l.linkEstimates(m)
}

func (l *linker) row(at place) Row { return l.file.Tables[at.table][at.row] }

func (l *linker) compile(at place) formula.Register {
	if r, ok := l.compiled[at]; ok {
		return r
	}
	l.path = append(l.path, at)
	r, err := l.program.Compile(l.row(at)[at.key], l.resolve)
	l.path = l.path[:len(l.path)-1]
	l.finish(at, r, err)
	return r
}

// finish records a faulty formula too, so that those that use it are not blamed.
func (l *linker) finish(at place, r formula.Register, err error) {
	if err != nil {
		l.file.fault(at, "%v", err)
	}
	l.compiled[at] = r
	l.steps = append(l.steps, step{fmt.Sprintf("%s %q", at.table, cmp.Or(label(l.row(at)).Name, at.key)), r})
}

func (l *linker) resolve(name string) (formula.Register, error) {
	if r, ok := l.variables[name]; ok {
		return r, nil
	}
	at, ok := l.defined[name]
	if !ok {
		if r, isOwn, err := l.hull.resolve(name); isOwn {
			return r, err
		}
	}
	if !ok && len(l.file.faults) >= maxFaults {
		return 0, fmt.Errorf("%w %q", formula.ErrUnknownName, name)
	} else if !ok {
		return 0, fmt.Errorf("%w %q%s", formula.ErrUnknownName, name, spelling.Hint(name, l.names))
	}
	if start := slices.Index(l.path, at); start >= 0 {
		var cycle []string
		for _, link := range l.path[start:] {
			cycle = append(cycle, cmp.Or(label(l.row(link)).Name, link.key))
		}
		return 0, fmt.Errorf("a cycle, %s → %s, closes", strings.Join(cycle, " → "), name)
	}
	return l.compile(at), nil
}
