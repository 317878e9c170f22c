package problem

import "slices"

// ObjectiveOfQuantity returns the objective that is just the i-th quantity, or −1.
func (m *Model) ObjectiveOfQuantity(i int) int { return slices.Index(m.objectives, m.quantities[i]) }

// ObjectiveOfConstraint returns the objective that the i-th constraint limits, or −1.
func (m *Model) ObjectiveOfConstraint(i int) int {
	c := m.Constraints[i]
	if c.relation.Sides == nil {
		return -1
	}
	return slices.Index(m.objectives, c.relation.Sides[c.subject])
}
