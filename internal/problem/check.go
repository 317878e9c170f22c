package problem

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"maps"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

const maxNameLength = 200

// build checks the file and compiles it. The text becomes the model's own.
func (f *file) build(text string) (*Model, error) {
	if len(f.faults) > 0 {
		return nil, f.err()
	}
	if f.checkCounts(); f.isTooLarge() {
		return nil, f.err()
	}
	summary := f.summary()
	m := &Model{Name: summary.Name, Description: summary.Description, compute: noOutputs}
	f.checkText(place{key: "name"}, m.Name)
	for i, row := range f.Tables["variable"] {
		m.Variables, m.keepsToList = append(m.Variables, f.variable(i, row)), append(m.keepsToList, row.keepsToList())
	}
	if f.declareOutputs(m); m.IsSimulated {
		m.compute = func(context.Context, []float64) ([]float64, error) { return nil, m.lackOfSolver() }
	}
	f.declareHull(m)
	f.checkNames(m.Outputs)
	for i, row := range f.Tables["objective"] {
		m.Objectives = append(m.Objectives, Objective{Label: label(row), Maximize: f.maximises(i, row)})
	}
	f.link(m)
	if m.IsManual && len(f.faults) == 0 && !slices.Contains(m.usedOutputs, true) {
		f.hint(place{"simulator", 0, "outputs"}, "are used by no objective or constraint, so they would change nothing")
	}
	m.Hints = f.hints
	if err := f.err(); err != nil {
		return nil, err
	}
	m.Source, m.Signature = Source{Text: text, Files: f.used, Solver: f.solver, IsLegacy: f.isLegacy}, f.signature()
	m.CanEvaluate = !m.IsSimulated || m.IsManual || f.solver != nil
	return m, nil
}

func noOutputs(context.Context, []float64) ([]float64, error) { return nil, nil }

func (f *file) signature() string {
	hash := sha256.New()
	for _, t := range tables {
		for _, row := range f.Tables[t.name] {
			for _, key := range t.keys {
				if row[key] != "" && decidesResults(row, key) {
					fmt.Fprintf(hash, "%s.%s=%q\n", t.name, key, withoutSpaces(row, key))
				}
			}
		}
	}
	for _, name := range slices.Sorted(maps.Keys(f.used)) {
		hash.Write(f.used[name])
	}
	if len(f.Tables["hull"]) > 0 && !f.isLegacy {
		fmt.Fprint(hash, hullEdition)
	}
	return hex.EncodeToString(hash.Sum(nil)[:12])
}

// decidesResults reports whether a key bears on what a design gives, and not only on which designs there are.
func decidesResults(row Row, key string) bool {
	if key == "values" {
		return row.hasLabels() || row["properties"] != ""
	}
	return !slices.Contains([]string{"unit", "type", "min", "max", "step", "scale", "baseline"}, key)
}

// withoutSpaces keeps only those that may be part of a label.
func withoutSpaces(row Row, key string) string {
	if key == "values" || key == "formula" && strings.ContainsAny(row[key], `"'`) {
		return row[key]
	}
	return strings.Join(strings.Fields(row[key]), "")
}

func label(row Row) Label {
	return Label{Name: strings.TrimSpace(row["name"]), Unit: strings.TrimSpace(row["unit"])}
}

func (f *file) checkCounts() {
	for _, t := range tables {
		count := len(f.Tables[t.name])
		if count > t.most {
			f.fault(place{t.name, t.most, ""}, "there are %d [[%s]] sections, and the limit is %d", count, t.name, t.most)
		}
		if count == 0 && (t.name == "variable" || t.name == "objective") {
			f.fault(place{t.name, -1, ""}, "the problem needs at least one %s", t.name)
		}
	}
}

func (f *file) isTooLarge() bool {
	return slices.ContainsFunc(tables, func(t section) bool { return len(f.Tables[t.name]) > t.most })
}

func (f *file) checkText(at place, text string) {
	if utf8.RuneCountInString(text) > maxNameLength || strings.ContainsFunc(text, unicode.IsControl) {
		f.fault(at, "must be one line of at most %d characters", maxNameLength)
	}
}

// number reads an optional number. It reports false if there is none, or it is faulty.
func (f *file) number(at place) (float64, bool) {
	text := f.value(at)
	number, ok := parseNumber(text)
	if !ok && text != "" {
		f.fault(at, "must be a finite number such as 12.5, not %q", text)
	}
	return number, ok
}

func (f *file) maximises(i int, row Row) bool {
	switch strings.ToLower(strings.TrimSpace(row["goal"])) {
	case "minimize", "minimise":
	case "maximize", "maximise":
		return true
	case "":
		f.fault(place{"objective", i, "goal"}, `is missing; write "minimize" or "maximize"`)
	default:
		f.fault(place{"objective", i, "goal"}, `must be "minimize" or "maximize", not %q`, row["goal"])
	}
	return false
}
