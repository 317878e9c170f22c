package problem

import (
	"fmt"
	"slices"
	"strings"

	"github.com/hullfront/hullfront/internal/solve"
	"github.com/hullfront/hullfront/internal/table"
)

// DesignsIn reads one design from each row of a table whose columns are named
// after the variables. A fixed variable needs no column. A table without
// headings must hold exactly the variables, in order.
func (m *Model) DesignsIn(t *table.Table) ([][]float64, error) {
	designs := make([][]float64, t.Len())
	taken := map[int]string{}
	for i, v := range m.Variables {
		column, err := i, error(nil)
		if t.HasHeader || len(t.Columns) != len(m.Variables) {
			column, err = t.Find(v.Name)
		}
		if other := taken[column]; err == nil && other != "" {
			err = fmt.Errorf("the table has one column, %q, for both %s and %s", t.Columns[column].Heading, other, v.Name)
		}
		values := slices.Repeat([]float64{v.Min}, t.Len())
		if err == nil {
			taken[column] = v.Name
			values, err = ValuesIn(t, column, v)
		} else if v.IsFixed() {
			err = nil
		}
		if err != nil {
			return nil, err
		}
		for row, value := range values {
			designs[row] = append(designs[row], value)
		}
	}
	return designs, nil
}

// Labels returns those of all the variables, for reading a table of designs.
func (m *Model) Labels() (labels []string) {
	for _, v := range m.Variables {
		labels = append(labels, v.Labels...)
	}
	return labels
}

// ValuesIn reads a variable's values from a column of a table, as designs hold them.
func ValuesIn(t *table.Table, column int, v solve.Variable) (values []float64, err error) {
	if !v.IsLabelled() {
		values, err = t.Numbers(column)
		for row, value := range values {
			values[row] = v.Tidy(value)
		}
		return values, err
	}
	values = make([]float64, t.Len())
	for row := range values {
		if values[row], err = LabelIn(t, row, column, v); err != nil {
			return nil, err
		}
	}
	return values, nil
}

// LabelIn reads one cell of a variable that has labels.
func LabelIn(t *table.Table, row, column int, v solve.Variable) (float64, error) {
	text := t.Text(row, column)
	if unmarked := strings.TrimPrefix(text, "'"); slices.Contains(v.Labels, unmarked) && !slices.Contains(v.Labels, text) {
		text = unmarked // an export marks a label such as "+45" as text
	}
	value, err := v.Parse(text)
	if err != nil {
		return 0, fmt.Errorf("row %d, %s: %w", t.Line(row), v.Name, err)
	}
	return value, nil
}

// Spell writes a design as "L = 195, B = 30".
func (m *Model) Spell(x []float64) string {
	values := make([]string, len(x))
	for i, v := range m.Variables {
		values[i] = v.Name + " = " + v.Spell(x[i])
	}
	return strings.Join(values, ", ")
}
