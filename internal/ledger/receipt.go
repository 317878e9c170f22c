package ledger

import (
	"fmt"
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
