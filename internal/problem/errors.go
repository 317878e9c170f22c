package problem

import (
	"cmp"
	"fmt"
	"strings"
)

// Fault is one thing wrong with a problem file, and where.
type Fault struct {
	Table string `json:"table"` // "" at the top level
	Row   int    `json:"row"`   // from 0; -1 for the table as a whole
	Name  string `json:"name"`  // of the row, if it has one
	Key   string `json:"key"`
	Line  int    `json:"line"` // from 1; 0 if no line is to blame
	Cause string `json:"cause"`
}

func (f Fault) Error() string {
	var place []string
	if f.Line > 0 {
		place = append(place, fmt.Sprintf("line %d", f.Line))
	}
	switch {
	case f.Name != "":
		place = append(place, fmt.Sprintf("%s %q", f.Table, f.Name))
	case f.Table == "simulator" || f.Table == "hull":
		place = append(place, f.Table)
	case f.Table != "" && f.Row >= 0:
		place = append(place, fmt.Sprintf("%s %d", f.Table, f.Row+1))
	}
	if f.Key != "" {
		place = append(place, f.Key)
	}
	if len(place) == 0 {
		return f.Cause
	}
	return strings.Join(place, ", ") + ": " + f.Cause
}

// Sentence words a hint for a reader who does not have the file at hand.
func (f Fault) Sentence() string {
	return fmt.Sprintf("The %s %s %s.", f.Table, cmp.Or(f.Name, f.Key), f.Cause)
}

// Faults is everything wrong with a problem file, in the order of its lines.
type Faults []Fault

func (faults Faults) Error() string {
	const shown = 10
	var lines []string
	for _, f := range faults[:min(shown, len(faults))] {
		lines = append(lines, f.Error())
	}
	if len(faults) > shown {
		lines = append(lines, fmt.Sprintf("and %d more", len(faults)-shown))
	}
	return strings.Join(lines, "\n")
}
