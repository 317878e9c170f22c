package workbench

import (
	"github.com/hullfront/hullfront/internal/trial"
)

// Column is a column as the workbench offers it.
type Column struct {
	trial.Column
	// Repeats marks one that is an objective under another heading. Menus leave it out, but its key still works.
	Repeats bool `json:"repeats"`
}

// Columns lists every column of the designs.
func (b *Bench) Columns() (columns []Column) {
	for _, c := range trial.Columns(b.Model) {
		repeats := c.Kind == trial.Quantity && b.Model.ObjectiveOfQuantity(c.Index) >= 0 ||
			c.Kind == trial.Limited && b.Model.ObjectiveOfConstraint(c.Index) >= 0
		columns = append(columns, Column{c, repeats})
	}
	return columns
}
