package ledger

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/hullfront/hullfront/internal/store"
)

// Receipt says what some results have done. Its lists hold ids.
type Receipt struct {
	IDs         []int             `json:"ids"`                // one for each result, in order
	Told        []int             `json:"told,omitempty"`     // they have their first result
	Own         []int             `json:"own,omitempty"`      // new, and outside the budget
	Repeated    []int             `json:"repeated,omitempty"` // nothing changed
	GivenBack   []int             `json:"given_back,omitempty"`
	Corrections []store.Amendment `json:"corrections,omitempty"`
	Warnings    []string          `json:"warnings,omitempty"`
}

// Summary puts all but the warnings into sentences.
func (r Receipt) Summary() []string {
	var sentences []string
	for _, part := range []struct {
		lead string
		ids  []int
	}{{"Results stored", r.Told}, {"Added as your own, outside the budget", r.Own}, {"Given back", r.GivenBack}, {"Known already, and unchanged", r.Repeated}} {
		if len(part.ids) > 0 {
			sentences = append(sentences, fmt.Sprintf("%s: %s.", part.lead, NameDesigns(part.ids)))
		}
	}
	for _, a := range r.Corrections {
		sentences = append(sentences, fmt.Sprintf("Design %d corrected: %s.", a.Design, a.Detail))
	}
	if sentences == nil {
		return []string{"No design has a result here, so nothing has changed."}
	}
	return sentences
}

// NameDesigns spells ids as "design 7", or "designs 2, 3, 7 to 12".
func NameDesigns(ids []int) string {
	const shortestSpan = 4
	ids = slices.Compact(slices.Sorted(slices.Values(ids)))
	if len(ids) == 1 {
		return fmt.Sprint("design ", ids[0])
	}
	var names []string
	for len(ids) > 0 {
		span := 1
		for span < len(ids) && ids[span] == ids[0]+span {
			span++
		}
		if span >= shortestSpan {
			names, ids = append(names, fmt.Sprintf("%d to %d", ids[0], ids[span-1])), ids[span:]
		} else {
			names, ids = append(names, strconv.Itoa(ids[0])), ids[1:]
		}
	}
	const shown = 20
	if len(names) > shown {
		names = append(names[:shown], "…")
	}
	return "designs " + strings.Join(names, ", ")
}

func (r *Receipt) warn(format string, args ...any) {
	r.Warnings = append(r.Warnings, fmt.Sprintf(format, args...))
}

// warnOfWildOutputs looks for a slip of the decimal mark or the unit. It would rule the front, and mislead the models.
func (t *telling) warnOfWildOutputs() {
	const fewestOthers = 3
	for i, output := range t.model.Outputs {
		var known []*store.Trial
		for _, design := range t.byID {
			if design.Outputs != nil && !math.IsNaN(design.Outputs[i]) {
				known = append(known, design)
			}
		}
		if len(known) <= fewestOthers {
			continue
		}
		slices.SortFunc(known, func(a, b *store.Trial) int { return cmp.Compare(a.Outputs[i], b.Outputs[i]) })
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
