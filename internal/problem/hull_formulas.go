package problem

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/hullfront/hullfront/internal/hull"
	"github.com/hullfront/hullfront/internal/problem/formula"
)

const (
	shapePrefix = "shape." // before a dimension, is its key in the draft's hull row

	hullResistance  = "hull.resistance"
	hullHalfBreadth = "hull.half_breadth"
	hullKG, hullGM  = "hull.kg", "hull.gm"
)

// hullFormulas is what a problem's formulas know of its hull.
type hullFormulas struct {
	shape   []formula.Register // the modes, and then the varied dimensions
	program *formula.Program   // computes only those; nil until they are compiled
	kg      *formula.Register
}

// HullNames lists all that formulas may use in a problem with a hull.
func HullNames() (names []hull.Output) {
	for _, p := range hull.AllParticulars {
		names = append(names, hull.Output{Name: "hull." + p.Name, Label: p.Label, Unit: p.Unit})
	}
	return slices.Concat(names, []hull.Output{
		{Name: hullKG, Label: "Centre of gravity above the baseline, as given", Unit: "m"},
		{Name: hullGM, Label: "Metacentric height, KM − KG", Unit: "m"},
		{Name: hullHalfBreadth + "(x, z)", Label: "Half-breadth, from the stern and the baseline", Unit: "m"},
		{Name: hullResistance + "(knots)", Label: "Resistance in calm water", Unit: "kN"},
	}, hull.Outputs())
}

// flattenHullShape moves the keys of [hull.shape] into [hull], since a draft's rows are flat.
func flattenHullShape(document map[string]any) {
	table, _ := document["hull"].(map[string]any)
	if shape, ok := table["shape"].(map[string]any); ok {
		delete(table, "shape")
		for key, value := range shape {
			table[shapePrefix+key] = value
		}
	}
}

// writeHullShape undoes flattenHullShape.
func writeHullShape(text *strings.Builder, row Row) {
	header := "\n[hull.shape]\n"
	for _, d := range hull.Dimensions {
		if value := strings.TrimSpace(row[shapePrefix+d.Key]); value != "" {
			fmt.Fprintf(text, "%s%s = %s\n", header, d.Key, quote(value))
			header = ""
		}
	}
}

// variedDimensions returns the keys of [hull.shape] that have a formula.
func (f *file) variedDimensions() (keys []string) {
	for _, d := range hull.Dimensions {
		if f.value(hullKey(shapePrefix+d.Key)) != "" {
			keys = append(keys, d.Key)
		}
	}
	return keys
}

// formulas returns the text of those in some tables, for what must be known before they are compiled.
func (f *file) formulas(tables ...string) string {
	var texts []string
	for _, table := range tables {
		for _, row := range f.Tables[table] {
			for key, text := range row {
				if key == "formula" || strings.HasPrefix(key, estimatePrefix) {
					texts = append(texts, text)
				}
			}
		}
	}
	return strings.Join(texts, "\n")
}

var (
	resistanceAtSpeed = regexp.MustCompile(`hull\.resistance\(\s*([\d.]+)\s*\)`)
	anyResistance     = regexp.MustCompile(`hull\.resistance|\b(resistance_change|(expected|calm|added)_resistance)\b`)
	anyOperability    = regexp.MustCompile(`\boperability(_change)?\b`)
	operabilityChange = regexp.MustCompile(`\boperability_change\b`)
)

// namedSpeeds returns those at which formulas ask for the resistance, in kn.
func (f *file) namedSpeeds() (speeds []float64) {
	const most = 30
	for _, call := range resistanceAtSpeed.FindAllStringSubmatch(f.formulas("simulator", "quantity", "objective", "constraint"), -1) {
		if knots, ok := parseNumber(call[1]); ok && knots >= 0.01 && knots <= 200 {
			speeds = append(speeds, knots)
		}
	}
	slices.Sort(speeds)
	speeds = slices.Compact(speeds)
	return speeds[:min(len(speeds), most)]
}

// linkHull compiles the shape's formulas, which come before all that use the hull.
func (l *linker) linkHull(m *Model) {
	if len(l.file.Tables["hull"]) == 0 {
		return
	}
	l.hull = &hullLinker{linker: l, model: m, hullFormulas: &hullFormulas{}}
	h := l.hull
	if m.Hull != nil {
		m.Hull.formulas = h.hullFormulas
		for i := range min(m.HullStudy.Modes(), len(m.Variables)) {
			h.shape = append(h.shape, formula.Register(i))
		}
	}
	for _, key := range l.file.variedDimensions() {
		at := hullKey(shapePrefix + key)
		r := l.compile(at)
		if needed := m.outputsNeeded(l.program, r); len(needed) > 0 {
			l.file.fault(at, "needs %q, which is known only once the hull has its shape", m.Outputs[needed[0]].Name)
		}
		h.shape = append(h.shape, r)
	}
	h.program = l.program.Only(l.program.Needs(h.shape))
	l.program.Bind(hullResistance, 1, h.shape, h.measuring(1, func(d *hull.Design, at []float64) float64 { return d.Resistance(at[0]) }))
	l.program.Bind(hullHalfBreadth, 2, h.shape, h.measuring(2, func(d *hull.Design, at []float64) float64 { return d.HalfBreadth(at[0], at[1]) }))
	for _, name := range HullNames() {
		if !strings.HasSuffix(name.Name, ")") {
			l.names = append(l.names, name.Name)
		}
	}
	if l.file.value(hullKey("kg")) != "" {
		l.defined[hullKG] = hullKey("kg")
		h.kg = new(l.compile(hullKey("kg")))
	}
}

// hullLinker gives formulas the hull's names.
type hullLinker struct {
	*hullFormulas
	linker *linker
	model  *Model
}

// measuring makes a function of some arguments and then the shape. It gives NaN for a shape that makes no hull.
func (h *hullLinker) measuring(arguments int, measure func(*hull.Design, []float64) float64) func([]float64) float64 {
	study := h.model.HullStudy // nil after a fault, when nothing is run
	return func(values []float64) float64 {
		d, err := study.Design(values[arguments:])
		if err != nil {
			return math.NaN()
		}
		return measure(d, values)
	}
}

// resolve reports whether a name that the problem does not define is the hull's. The receiver is nil without one.
func (h *hullLinker) resolve(name string) (r formula.Register, isOwn bool, err error) {
	if h == nil {
		return 0, false, nil
	}
	var measure func(*hull.Design) float64
	if i := slices.IndexFunc(hull.AllParticulars, func(p hull.Particular) bool { return "hull."+p.Name == name }); i >= 0 {
		measure = hull.AllParticulars[i].Of
	} else if i := slices.IndexFunc(hull.Outputs(), func(o hull.Output) bool { return o.Name == name }); i >= 0 {
		measure = func(d *hull.Design) float64 { return d.Performance().Values()[i] } // beside a solver, which has the outputs
	} else if name != hullKG && name != hullGM {
		return 0, false, nil
	}
	l := h.linker
	switch {
	case h.program == nil:
		return 0, true, fmt.Errorf("the hull's shape rests on this formula, so it cannot use %s", name)
	case measure != nil:
		return l.program.Apply(name, h.shape, h.measuring(0, func(d *hull.Design, _ []float64) float64 { return measure(d) })), true, nil
	case l.defined[hullKG] == place{}:
		return 0, true, errors.New(name + ` needs the height of the centre of gravity: give kg in [hull], such as kg = "0.6 * hull.depth"`)
	}
	km, _, _ := h.resolve("hull.km")
	kg, err := l.resolve(hullKG)
	return l.program.Apply(name, []formula.Register{km, kg}, func(v []float64) float64 { return v[0] - v[1] }), true, err
}

// shapeOf returns the shape of a design.
func (h *hullFormulas) shapeOf(x []float64) []float64 {
	memory := h.program.Memory()
	copy(memory, x)
	h.program.Run(memory)
	shape := make([]float64, len(h.shape))
	for i, r := range h.shape {
		shape[i] = memory[r]
	}
	return shape
}
