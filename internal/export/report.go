package export

import (
	"bufio"
	_ "embed"
	"fmt"
	"html/template"
	"io"
	"iter"
	"math"
	"slices"
	"strings"

	"github.com/hullfront/hullfront/internal/decide"
	"github.com/hullfront/hullfront/internal/problem"
	"github.com/hullfront/hullfront/internal/solve"
)

// What fits across a printed page.
const (
	designsAcross = 4
	columnsAcross = 7
)

//go:embed report.html
var reportText string

var reportTemplate = template.Must(template.New("report").Funcs(template.FuncMap{"splitAfter": strings.SplitAfter}).Parse(reportText))

// Report is one page that needs no script and no other file.
type Report struct {
	About
	Model      *problem.Model
	Front      []*solve.Evaluation
	Marked     []Marked
	Baseline   *Marked // nil if there is none
	Heading    string  // what the marked designs are, such as "The shortlist"
	Suggestion string  // what a rule suggests, and why; may be empty
	Table      Table
	Meaning    string // which designs the table holds
}

// Marked is a design that a report marks and compares. Its numbers are as users
// read them; a failed design has no objectives and no constraints.
type Marked struct {
	Name, Origin, Note    string
	Variables, Objectives []float64
	Readings              []string // of the constraints
	Holds                 []bool
	Quantities            []*float64
	Remarks, Cautions     []string
	IsFeasible            bool
	Hull                  *Hull // nil if it has none

	Mark string // in the plots; HTML sets it
}

// HTML writes the report.
func (r *Report) HTML(w io.Writer) error {
	for i := range r.Marked {
		r.Marked[i].Mark = letters(i)
	}
	out := bufio.NewWriter(w)
	err := reportTemplate.Execute(out, struct {
		*Report
		Plots       []plot
		Plans       []*plan
		Comparisons []comparison
		Listings    []listing
	}{r, r.plots(), r.plans(), r.comparisons(), r.listings()})
	if err != nil {
		return err
	}
	return out.Flush()
}

// comparison is a few designs side by side.
type comparison struct {
	Designs []Marked
	Groups  []group
}

type group struct {
	Title string
	Rows  []reading
}

type reading struct {
	Heading string
	Cells   []cell
}

type cell struct {
	Value  template.HTML
	Remark string
	IsBest bool
}

func (r *Report) comparisons() (comparisons []comparison) {
	for designs := range slices.Chunk(r.Marked, designsAcross) {
		if r.Baseline != nil {
			designs = append([]Marked{*r.Baseline}, designs...)
		}
		objectives, variables := group{Title: "Objectives"}, group{Title: "Variables"}
		constraints, quantities := group{Title: "Constraints"}, group{Title: "Quantities"}
		for j := range r.Model.Objectives {
			objectives.Rows = append(objectives.Rows, r.objectiveReading(designs, j))
		}
		for i, v := range r.Model.Variables {
			variables.Rows = append(variables.Rows, r.variableReading(designs, i, v))
		}
		for i, c := range r.Model.Constraints {
			constraints.Rows = append(constraints.Rows, constraintReading(designs, i, c.Name))
		}
		for i, q := range r.Model.Quantities {
			if r.Model.ObjectiveOfQuantity(i) < 0 {
				quantities.Rows = append(quantities.Rows, r.reading(designs, q, func(d Marked) *float64 { return d.Quantities[i] }))
			}
		}
		comparisons = append(comparisons, comparison{designs, []group{objectives, variables, constraints, quantities}})
	}
	return comparisons
}

func (r *Report) variableReading(designs []Marked, i int, v solve.Variable) reading {
	row := r.reading(designs, problem.Label{Name: v.Name, Unit: v.Unit}, func(d Marked) *float64 { return &d.Variables[i] })
	for k, d := range designs {
		if v.IsLabelled() {
			row.Cells[k] = cell{Value: template.HTML(htmlCell(v.Spell(d.Variables[i])))}
		}
	}
	return row
}

func constraintReading(designs []Marked, i int, name string) reading {
	row := reading{Heading: name, Cells: slices.Repeat([]cell{{Value: "–"}}, len(designs))}
	for k, d := range designs {
		if i < len(d.Readings) {
			row.Cells[k].Value = template.HTML(htmlCell(d.Readings[i]))
			if !d.Holds[i] {
				row.Cells[k].Remark = "broken"
			}
		}
	}
	return row
}

func at(values []float64, i int) *float64 {
	if i >= len(values) {
		return nil
	}
	return &values[i]
}

func (r *Report) objectiveReading(designs []Marked, j int) reading {
	o, best := r.Model.Objectives[j], math.Inf(1)
	row := r.reading(designs, o.Label, func(d Marked) *float64 { return at(d.Objectives, j) })
	row.Heading += map[bool]string{false: " ↓", true: " ↑"}[o.Maximize]
	for _, d := range r.Marked {
		if v := at(d.Objectives, j); v != nil && d.IsFeasible {
			best = min(best, o.Signed(*v))
		}
	}
	for k, d := range designs {
		row.Cells[k].IsBest = len(r.Marked) > 1 && d.Mark != "" && d.IsFeasible && o.Signed(d.Objectives[j]) == best
	}
	return row
}

func (r *Report) reading(designs []Marked, label problem.Label, value func(Marked) *float64) reading {
	row := reading{Heading: Heading(label.Name, label.Unit), Cells: make([]cell, len(designs))}
	for k, d := range designs {
		v := value(d)
		if v == nil {
			row.Cells[k].Value = "–"
			continue
		}
		row.Cells[k].Value = template.HTML(htmlCell(*v))
		if r.Baseline != nil && k > 0 && value(*r.Baseline) != nil {
			row.Cells[k].Remark = decide.Change(label.Name, label.Unit, *v, *value(*r.Baseline))
		}
	}
	return row
}

// htmlCell escapes text. A number is rounded for the eye, and keeps every digit in its markup.
func htmlCell(value any) string {
	switch v := value.(type) {
	case nil:
		return "–"
	case float64:
		return `<data value="` + problem.FormatNumber(v) + `">` + problem.Rounded(v, 6) + "</data>"
	case bool:
		return map[bool]string{false: "no", true: "yes"}[v]
	}
	return template.HTMLEscapeString(fmt.Sprint(value))
}

// listing is as many columns of a table as fit a page, after the first, which each repeats.
type listing struct {
	Columns []Column
	designs []*solve.Evaluation
}

// listings never parts the objectives, which follow the id and the variables.
func (r *Report) listings() (listings []listing) {
	columns := slices.DeleteFunc(slices.Clone(r.Table.Columns), func(c Column) bool { return c.IsHidden })
	objectives := 1 + len(r.Model.Variables)
	for first := 1; first < len(columns); {
		end := min(len(columns), first+columnsAcross)
		if first < objectives && objectives < end && end < objectives+len(r.Model.Objectives) {
			end = objectives
		}
		listings, first = append(listings, listing{slices.Concat(columns[:1], columns[first:end]), r.Table.Designs}), end
	}
	return listings
}

// Rows builds the markup itself: a template takes seconds over 50,000 designs.
func (l listing) Rows() iter.Seq[template.HTML] { return l.eachRow }

func (l listing) eachRow(yield func(template.HTML) bool) {
	for _, design := range l.designs {
		var row strings.Builder
		for _, c := range l.Columns {
			row.WriteString("<td>" + htmlCell(c.Cell(design)) + "</td>")
		}
		if !yield(template.HTML("<tr>" + row.String() + "</tr>\n")) {
			return
		}
	}
}
