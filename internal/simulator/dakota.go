package simulator

import (
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"
)

// labelMarks may stand around a label, and must not hide that it names another output.
const labelMarks = `"',;:()`

// readDakota takes the values in order, or by label if the labels are the outputs' names.
func readDakota(results string, outputs []string) ([]float64, error) {
	results = strings.TrimSpace(results)
	if strings.EqualFold(results[:min(4, len(results))], "fail") {
		line, _, _ := strings.Cut(results, "\n")
		return nil, &Failure{Kind: Failed, Reason: "the driver reported a failure: " + excerpt(line)}
	}
	if strings.HasPrefix(results, "{") {
		return readDakotaJSON(results, outputs)
	}
	values, labels, err := dakotaValues(results)
	if err != nil {
		return nil, err
	}
	if len(values) != len(outputs) {
		return nil, fmt.Errorf("%s should hold %s, but holds %d: %s", dakotaResults, expected(outputs), len(values), excerpt(results))
	}
	if byLabel, ok := inOrderOf(outputs, labels, values); ok {
		return parseOutputs(outputs, byLabel)
	}
	for at, label := range labels {
		if i := indexOfLabel(outputs, label); i >= 0 && i != at {
			return nil, fmt.Errorf("%s gives %s as value %d, but it is output %d, and the labels do not name all of %s",
				dakotaResults, label, at+1, i+1, strings.Join(outputs, ", "))
		}
	}
	return parseOutputs(outputs, values)
}

// indexOfLabel lets letter case count only where it tells names apart.
func indexOfLabel(names []string, label string) int {
	if i := slices.Index(names, label); i >= 0 {
		return i
	}
	return slices.IndexFunc(names, func(name string) bool { return strings.EqualFold(name, label) })
}

// inOrderOf reports false unless every output has a label of its own.
func inOrderOf(outputs, labels, values []string) (ordered []string, ok bool) {
	taken := map[int]bool{}
	for _, name := range outputs {
		at := indexOfLabel(labels, name)
		if at < 0 || taken[at] {
			return nil, false
		}
		ordered, taken[at] = append(ordered, values[at]), true
	}
	return ordered, true
}

// readDakotaJSON reads the results file of Dakota 6.21 and later, whose values have no order.
func readDakotaJSON(results string, outputs []string) ([]float64, error) {
	var file struct {
		Fail      string            `json:"fail"`
		Functions map[string]string `json:"functions"`
	}
	if err := json.Unmarshal([]byte(quoteScalars(results)), &file); err != nil {
		return nil, fmt.Errorf("%s is not valid JSON of the form {\"functions\": {%q: 1.5}}: %w", dakotaResults, outputs[0], err)
	}
	if !slices.Contains([]string{"", "false", "0", "null"}, strings.ToLower(file.Fail)) {
		return nil, &Failure{Kind: Failed, Reason: "the driver reported a failure"}
	}
	labels := slices.Sorted(maps.Keys(file.Functions))
	var values []string
	for _, label := range labels {
		values = append(values, file.Functions[label])
	}
	byLabel, ok := inOrderOf(outputs, labels, values)
	if !ok {
		return nil, fmt.Errorf("the functions in %s should be %s, but are: %s", dakotaResults, strings.Join(outputs, ", "), excerpt(strings.Join(labels, ", ")))
	}
	return parseOutputs(outputs, byLabel)
}

func dakotaValues(results string) (values, labels []string, err error) {
	for line := range strings.Lines(results) {
		line, remark, _ := strings.Cut(line, " #")
		if strings.HasPrefix(line, "#") {
			continue
		}
		first := len(values)
		if words := firstWords(line, 1); first == 0 && !allNumeric(words) {
			continue // a log line before the values
		}
		for word := range strings.FieldsSeq(line) {
			switch number, isBracket := strings.CutPrefix(word, "["); {
			case isBracket && (len(values) == first || number == "" || isNumeric(number)):
				return values, labels, nil // derivatives follow, which some drivers write unasked
			case isNumeric(word):
				values, labels = append(values, word), append(labels, "")
			case len(values) == first:
				return nil, nil, fmt.Errorf("a line of %s should start with a number, but is %s", dakotaResults, excerpt(line))
			case labels[len(labels)-1] == "":
				labels[len(labels)-1] = strings.Trim(word, labelMarks)
			}
		}
		if words := strings.Fields(remark); len(words) == 1 && len(values) == first+1 && labels[first] == "" {
			labels[first] = strings.Trim(words[0], labelMarks)
		}
	}
	return values, labels, nil
}
