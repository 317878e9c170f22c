package ledger

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/hullfront/hullfront/internal/problem"
	"github.com/hullfront/hullfront/internal/store"
	"github.com/hullfront/hullfront/internal/table"
)

// markStandIns turns the results with a mark such as −999 or 1e30 into failures. A plain 999 may well be a result, and only gets a warning if it is wild.
func (t *telling) markStandIns(results []Result) []Result {
	const huge = 1e20
	results = slices.Clone(results)
	for i, output := range t.model.Outputs {
		values := slices.Repeat([]float64{math.NaN()}, len(results))
		for k, r := range results {
			if r.Outputs != nil && r.Failure == "" && t.model.Uses(i) {
				values[k] = r.Outputs[i]
			}
		}
		for _, design := range t.withOutput(i) {
			values = append(values, design.Outputs[i])
		}
		if !slices.ContainsFunc(values, func(v float64) bool { return math.Abs(v) >= huge }) {
			values = append(values, 1) // so that −999 stands out even as the first result
		}
		for _, k := range table.StandIns(values) {
			if k < len(results) && (values[k] < 0 || values[k] >= huge) {
				r := &results[k]
				r.Outputs, r.Failure, r.IsReasonless = nil, fmt.Sprintf("%s is given as %s", output.Name, problem.FormatNumber(values[k])), true
				t.warn("A design is taken to have failed, since its %s%s.", r.Failure, inBrackets(r.Place))
			}
		}
	}
	return results
}

func inBrackets(place string) string {
	if place == "" {
		return ""
	}
	return " (" + place + ")"
}

// withOutput returns the designs whose i-th output is known, in order of that.
func (l *Ledger) withOutput(i int) (known []*store.Trial) {
	for _, design := range l.byID {
		if design.Outputs != nil && !math.IsNaN(design.Outputs[i]) {
			known = append(known, design)
		}
	}
	slices.SortFunc(known, func(a, b *store.Trial) int { return cmp.Compare(a.Outputs[i], b.Outputs[i]) })
	return known
}

// warnOfWildOutputs looks for a slip of the decimal mark or the unit. It would rule the front, and mislead the models.
func (t *telling) warnOfWildOutputs() {
	const fewestOthers = 3
	for i, output := range t.model.Outputs {
		known := t.withOutput(i)
		if len(known) <= fewestOthers {
			continue
		}
		last := len(known) - 1
		for _, c := range [][3]int{{0, 1, last}, {last, 0, last - 1}} {
			id, v, low, high := known[c[0]].Number, known[c[0]].Outputs[i], known[c[1]].Outputs[i], known[c[2]].Outputs[i]
			if t.judged[id] != nil && isWild(v, low, high) {
				t.warn("Design %d has %s = %.6g, where all others lie between %.6g and %.6g. If that is mistyped, tell the right value.", id, output.Name, v, low, high)
			}
		}
	}
}

// isWild reports whether a value lies far outside a range: by several times its ratio if all are of one sign, and else its width.
func isWild(v, low, high float64) bool {
	const leastFactor, ratios, widths = 5, 2, 10
	if v*low > 0 && v*high > 0 {
		beyond := min(math.Abs(math.Log(v/low)), math.Abs(math.Log(v/high)))
		return beyond > max(math.Log(leastFactor), ratios*math.Abs(math.Log(high/low)))
	}
	return high > low && max(low-v, v-high) > widths*(high-low)
}
