package problem

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/hullfront/hullfront/internal/simulator"
)

var wordOfFormula = regexp.MustCompile(`[\pL_][\pL\pN_]*`)

// templateFormulas compiles the formulas in a solver's templates, each as one more quantity of the problem.
type templateFormulas struct {
	model    *Model
	compiled map[string]simulator.Formula
}

func (m *Model) templateFormulas() simulator.Formulas {
	return templateFormulas{m, map[string]simulator.Formula{}}
}

func (t templateFormulas) Names() (names []string) {
	for _, q := range t.model.Quantities[:len(t.model.Quantities)-len(t.model.Outputs)] {
		names = append(names, q.Name)
	}
	for _, s := range t.model.Surrogates {
		names = append(names, s.Name)
	}
	if t.model.Hull != nil {
		names = append(names, "hull")
	}
	return names
}

func (t templateFormulas) Compile(text string) (simulator.Formula, error) {
	if known, ok := t.compiled[text]; ok {
		return known, nil
	}
	source := t.model.Source
	draft, err := ReadDraft(source.Text)
	if err != nil {
		return simulator.Formula{}, err
	}
	definition, index := draft.definition(text), len(draft.Tables["quantity"])
	draft.Add("quantity", Row{"name": "formula_of_a_template_", "formula": text})
	source.Text = draft.Text()
	m, err := Load(source)
	if faults, ok := errors.AsType[Faults](err); ok {
		return simulator.Formula{}, errors.New(faults[0].Cause)
	} else if err != nil {
		return simulator.Formula{}, err
	}
	result := m.quantities[index]
	if needed := m.outputsNeeded(m.program, result); len(needed) > 0 {
		return simulator.Formula{}, fmt.Errorf("it needs the output %s, which is not known before the solver has run", m.Outputs[needed[0]].Name)
	}
	t.compiled[text] = simulator.Formula{Definition: definition, Value: func(x []float64) (value float64) {
		m.withMemory(x, nil, func(memory []float64) { value = memory[result] })
		return value
	}}
	return t.compiled[text], nil
}

// definition is a formula with those of the quantities and the properties that it rests on.
func (d *Draft) definition(text string) string {
	parts, seen := []string{text}, map[string]bool{}
	for i := 0; i < len(parts); i++ {
		for _, name := range wordOfFormula.FindAllString(parts[i], -1) {
			for _, row := range slices.Concat(d.Tables["quantity"], d.Tables["variable"]) {
				if meaning := row["formula"] + row["properties"]; !seen[name] && label(row).Name == name && meaning != "" {
					parts, seen[name] = append(parts, meaning), true
				}
			}
		}
	}
	return strings.Join(strings.Fields(strings.Join(parts, ";")), "")
}
