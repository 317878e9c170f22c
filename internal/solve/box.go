package solve

import "math"

// box maps the unit box of the free variables to designs and back.
type box struct {
	variables []Variable
	free      []int // indices of the variables that are not fixed
	// spans has those of the free variables if all are plain ranges. It spares the usual problem
	// a copy of a whole Variable, and a look at its kind, for each coordinate of each design.
	spans []span
}

func newBox(variables []Variable) box {
	b := box{variables: variables}
	for i, v := range variables {
		if !v.IsFixed() {
			b.free = append(b.free, i)
		}
	}
	for _, i := range b.free {
		if v := variables[i]; v.Log || v.Levels() > 0 {
			return box{variables: variables, free: b.free}
		}
		b.spans = append(b.spans, span{variables[i].Min, variables[i].Max})
	}
	return b
}

// design writes into x the design at u, clipped to the box.
func (b box) design(u, x []float64) {
	for i := range b.variables {
		x[i] = b.variables[i].Min
	}
	for k, i := range b.free {
		if b.spans != nil {
			x[i] = b.spans[k].at(u[k])
		} else {
			x[i] = b.variables[i].At(u[k])
		}
	}
}

// unit returns the place of a design in the unit box.
func (b box) unit(x []float64) []float64 {
	u := make([]float64, len(b.free))
	for k, i := range b.free {
		if b.spans != nil {
			u[k] = b.spans[k].place(x[i])
		} else {
			u[k] = b.variables[i].Place(x[i])
		}
	}
	return u
}

// designs counts the distinct designs: +Inf unless all free variables are discrete.
func (b box) designs() float64 {
	count := 1.0
	for _, i := range b.free {
		levels := b.variables[i].Levels()
		if levels == 0 {
			return math.Inf(1)
		}
		count *= levels
	}
	return count
}

// isNear reports whether two designs are within a distance in every variable's unit
// interval. It never takes one discrete value for another, however many there are.
func (b box) isNear(x, y []float64, distance float64) bool {
	for i := range b.variables {
		switch v := &b.variables[i]; {
		case x[i] == y[i]:
		case v.Log && !v.Integer:
			if !(math.Abs(v.Place(x[i])-v.Place(y[i])) <= distance) {
				return false
			}
		case math.Abs(x[i]-y[i]) > distance*(v.Max-v.Min) || v.Levels() > 0:
			return false
		}
	}
	return true
}
