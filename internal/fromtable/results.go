package fromtable

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/hullfront/hullfront/internal/ledger"
	"github.com/hullfront/hullfront/internal/problem"
	"github.com/hullfront/hullfront/internal/solve"
	"github.com/hullfront/hullfront/internal/table"
	"github.com/hullfront/hullfront/internal/trial"
)

// saysItFailed leaves out words such as "missing" and "n/a", which may as well mean "not yet".
var saysItFailed = regexp.MustCompile(`^(?i)(?:fail(?:ed|ure|s)?|err(?:or)?|crash(?:ed)?|diverged|aborted|time ?out|timed out|invalid|` +
	`(?:not |un|did not )converged?|no convergence|[-+]?(?:nan|inf|infinity))[.!]?$`)

// Both match an empty cell.
var (
	saysItWorked  = regexp.MustCompile(`^(?i)(?:ok(?:ay)?|done|good|valid|success(?:ful)?|succeeded|converged|completed?|finished|pass(?:ed)?)?$`)
	saysNoFailure = regexp.MustCompile(`^(?i)(?:no?|none|false|0|ok|n/?a|[-–—]+)?$`)
)

const absent = -1

// sheet reads a table as what a user tells a run.
type sheet struct {
	model *problem.Model
	table *table.Table

	id, failure, status int // columns
	variables, outputs  []int
	warnings            []string
}

// Results reads a filled-in sheet: a column id, any of the variables, the outputs, and perhaps a column failure
// with reasons. It also returns what the user should know of how it was read.
func Results(model *problem.Model, t *table.Table) (results []ledger.Result, warnings []string, err error) {
	s := &sheet{model: model, table: t}
	if err := s.findColumns(); err != nil {
		return nil, nil, err
	}
	results = make([]ledger.Result, t.Len())
	for row := range results {
		results[row].Place = fmt.Sprint("row ", t.Line(row))
	}
	for _, read := range []func([]ledger.Result) error{s.readIDs, s.readVariables, s.readOutputs, s.readFailures} {
		if err := read(results); err != nil {
			return nil, nil, err
		}
	}
	return results, append(s.warnings, t.Doubts...), nil
}

func (s *sheet) findColumns() error {
	t, h := s.table, &headStart{model: s.model, table: s.table}
	names := append([]string{"id"}, s.model.VariableNames()...)
	if all := slices.Concat(names, h.outputNames()); !t.HasHeader {
		if len(t.Columns) != len(all) {
			return fmt.Errorf("the table has no headings, and %d columns where the sheet has %d: %s. Add the headings", len(t.Columns), len(all), trial.Listed(all))
		}
		t.Name(all)
		s.warnings = append(s.warnings, fmt.Sprintf("The table has no headings, so its columns are taken in order: %s.", strings.Join(all, ", ")))
	}
	firstOutput := len(names)
	names = append(names, h.outputHeadings()...)
	columns, err := s.match(append(slices.Clip(names), "failure", "status"))
	if err != nil {
		return err
	}
	s.id, s.variables, s.outputs = columns[0], columns[1:firstOutput], columns[firstOutput:len(names)]
	s.failure, s.status = columns[len(names)], columns[len(names)+1]
	for i, output := range s.model.Outputs {
		if s.outputs[i] == absent && s.model.Uses(i) && s.failure == absent {
			if _, err := t.Find(output.Name); err != nil {
				return err
			}
			return fmt.Errorf("the table has no column of its own for the output %s", output.Name)
		}
	}
	var unread []string
	for k, c := range t.Columns {
		if !slices.Contains(columns, k) {
			unread = append(unread, c.Heading)
		}
	}
	if unread != nil {
		s.warnings = append(s.warnings, fmt.Sprintf("These columns are not read: %s.", trial.Listed(unread)))
	}
	return nil
}

// match finds each name's column. One that is headed exactly by a name goes to no other, as B does not to b.
func (s *sheet) match(names []string) ([]int, error) {
	columns := slices.Repeat([]int{absent}, len(names))
	for i, name := range names {
		if name == "" || slices.Contains(names[:i], name) {
			continue
		}
		k, err := s.table.Find(name)
		if errors.Is(err, table.ErrNoColumn) {
			continue
		} else if err != nil {
			return nil, err
		}
		if own := s.table.Columns[k].Name; own != name && slices.Contains(names, own) {
			continue
		}
		if other := slices.Index(columns, k); other >= 0 {
			return nil, fmt.Errorf("the table has one column, %q, for both %s and %s", s.table.Columns[k].Heading, names[other], name)
		}
		columns[i] = k
	}
	return columns, nil
}

func (s *sheet) readIDs(results []ledger.Result) error {
	if s.id == absent {
		return nil
	}
	ids, err := s.table.NumbersWithGaps(s.id)
	for row, id := range ids {
		if s.table.Text(row, s.id) == "" {
			continue
		}
		if !(id >= 1 && id <= math.MaxInt32 && id == math.Trunc(id)) {
			return s.table.Fault(row, s.id, "is no id: that is a whole number, or empty for a design of your own")
		}
		results[row].ID = int(id)
	}
	return err
}

func (s *sheet) readVariables(results []ledger.Result) error {
	for i, v := range s.model.Variables {
		values, err := s.valuesOf(v, s.variables[i])
		if err != nil {
			return err
		}
		for row, value := range values {
			results[row].Variables = append(results[row].Variables, value)
		}
	}
	return nil
}

// valuesOf gives NaN for an empty cell, since a row with an id can do without its variables.
func (s *sheet) valuesOf(v solve.Variable, column int) (values []float64, err error) {
	if column != absent && !v.IsLabelled() {
		return s.table.NumbersWithGaps(column)
	}
	values = slices.Repeat([]float64{math.NaN()}, s.table.Len())
	for row := range values {
		if column != absent && s.table.Text(row, column) != "" {
			if values[row], err = problem.LabelIn(s.table, row, column, v); err != nil {
				return nil, err
			}
		}
	}
	return values, nil
}

func (s *sheet) readOutputs(results []ledger.Result) (err error) {
	for i, column := range s.outputs {
		values := slices.Repeat([]float64{math.NaN()}, len(results))
		if column != absent {
			if values, err = s.table.NumbersWithGaps(column); err != nil {
				return err
			}
			if err := s.readGaps(results, i, values); err != nil {
				return err
			}
		}
		for row, value := range values {
			results[row].Outputs = append(results[row].Outputs, value)
		}
	}
	return nil
}

// readGaps looks at the cells of an output that hold something other than a result.
func (s *sheet) readGaps(results []ledger.Result, output int, values []float64) error {
	column, name := s.outputs[output], s.model.Outputs[output].Name
	for row, value := range values {
		text := s.table.Text(row, column)
		switch {
		case text == "" || !math.IsNaN(value):
			continue
		case !saysItFailed.MatchString(text):
			return s.table.Fault(row, column, `is no result: write a number or "failed", or leave the row's results empty for now`)
		case !s.model.Uses(output) && strings.EqualFold(text, "nan"):
			continue
		}
		results[row].IsReasonless = true
		results[row].Failure = cmp.Or(results[row].Failure, fmt.Sprintf("the table gives %s as %q", name, text))
	}
	return nil
}

func (s *sheet) readFailures(results []ledger.Result) error {
	for row := range results {
		r := &results[row]
		if err := s.readStatus(row, r); err != nil {
			return err
		}
		if r.Failure != "" {
			r.Outputs = nil
		}
		if s.failure != absent && !saysNoFailure.MatchString(s.table.Text(row, s.failure)) {
			r.Failure, r.IsReasonless = s.table.Text(row, s.failure), false
		}
	}
	return nil
}

// readStatus refuses a word that it does not know beside results, since that may disown them.
func (s *sheet) readStatus(row int, r *ledger.Result) error {
	if s.status == absent {
		return nil
	}
	switch status := s.table.Text(row, s.status); {
	case saysItFailed.MatchString(status):
		r.Failure, r.IsReasonless = fmt.Sprintf("the table gives its status as %q", status), true
	case !saysItWorked.MatchString(status) && r.Failure == "" && r.HasOutputs():
		return s.table.Fault(row, s.status, `does not say whether the results hold: write "ok" or "failed", or rename the column`)
	}
	return nil
}
