package solve

import "slices"

// A history's ids rise from 1. They have gaps only where results are told: a design keeps the
// id under which it was handed out, and an earlier one may have no result yet.

// Position returns where the evaluation with an id stands in a history, or how many stand before it if there is none.
func Position(history []*Evaluation, id int) (i int, isThere bool) {
	if id >= 1 && id <= len(history) && LastID(history) == len(history) {
		return id - 1, true
	}
	return slices.BinarySearchFunc(history, id, func(e *Evaluation, id int) int { return e.ID - id })
}

// LastID returns the greatest id of a history, or 0 if it is empty.
func LastID(history []*Evaluation) int {
	if len(history) == 0 {
		return 0
	}
	return history[len(history)-1].ID
}

// UpTo returns the part of a history whose ids are at most the given one.
func UpTo(history []*Evaluation, id int) []*Evaluation {
	count, _ := Position(history, id+1)
	return history[:count]
}
