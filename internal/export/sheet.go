package export

import (
	"fmt"
	"slices"

	"github.com/hullfront/hullfront/internal/problem"
	"github.com/hullfront/hullfront/internal/solve"
	"github.com/hullfront/hullfront/internal/view"
)

// Sheet has designs to fill in: the id, the variables, and an empty column for each output.
func Sheet(model *problem.Model, pending []view.Pending) Table {
	t := Designs(model, nil)
	t.Columns = slices.Clip(t.Columns[:1+len(model.Variables)])
	for _, output := range model.Outputs {
		t.Columns = append(t.Columns, Column{Name: output.Name, Cell: func(*solve.Evaluation) any { return nil }})
	}
	for _, p := range pending {
		t.Designs = append(t.Designs, &solve.Evaluation{ID: p.ID, X: p.X})
	}
	return t
}

// AboutSheetOf tells whoever gets a run's sheet how to fill it in.
func AboutSheetOf(model *problem.Model, run int64) About {
	return About{Title: fmt.Sprintf("%s: designs of run %d", model.Name, run), ProblemFile: model.Source.Text, Sections: []Section{{
		Title: "How to fill it in",
		Facts: []Fact{
			{"Results", "Fill the empty columns, and upload this file on the run's page. Rows may be sorted, and left empty until later."},
			{"A failure", "Write the word failed in place of a result."},
			{"Your own design", "Add a row with its variables and results, and no id."},
			{"A correction", "Change the number, and upload the file again. The earlier value stays on record."},
		},
	}}}
}
