package workbench

import (
	"math"
	"slices"
	"strings"
	"testing"
)

// Each plate has its own short piece of the front, with a slope of −3. From piece to piece the slope is −1.
func TestRatesDoNotBridgeListedValues(t *testing.T) {
	const plates = `name = "Plates"
variable = [{name = "plate", type = "integer", min = 0, max = 9}, {name = "h", min = 0, max = 1}]
objective = [{name = "cost", goal = "minimize", formula = "10 + plate + 0.3*h"}, {name = "sag", goal = "minimize", formula = "20 - plate - 0.9*h"}]`
	var designs [][]float64
	for k := range 110 {
		designs = append(designs, []float64{float64(k / 11), float64(k%11) / 10})
	}
	m := newManager(t)
	b := Open(m, tabled(t, m, plates, designs...))
	rates := must(b.Inspect(t.Context(), "56")).Rates // plate 5, at h = 0
	if want := "No rate for less cost, since plate would have to change. Next is design 55,"; rates[0].Changes != nil || !strings.HasPrefix(rates[0].Sentence, want) {
		t.Errorf("towards another plate, the rate is %+v", rates[0])
	}
	if rates[1].Changes == nil || math.Abs(rates[1].Changes[0]-1.0/3) > 1e-6 {
		t.Errorf("along its own piece, the rate is %+v", rates[1])
	}
}

func TestAConstraintThatTheWholeSearchKeepsToIsActive(t *testing.T) {
	var designs [][]float64
	for k := range 101 {
		designs = append(designs, []float64{float64(k) / 100, 0.5 - 1e-8})
	}
	m := newManager(t)
	b := Open(m, tabled(t, m, shaped("1 - t", 1), designs...))
	if got := must(b.Inspect(t.Context(), "50")).Active; !slices.Equal(got, []Active{{"room", "constraint"}}) {
		t.Errorf("%v are active", got)
	}
}
