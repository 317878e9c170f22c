package e2e

import (
	"math"
	"slices"
	"strings"
	"testing"
)

// The variance of 2a + b is 4/12 + 1/12, and c does nothing.
const slopes = `name = "Slopes"
[[variable]]
name = "a"
min = 0
max = 1
[[variable]]
name = "b"
min = 0
max = 1
[[variable]]
name = "c"
min = 0
max = 1
[[objective]]
name = "cost"
goal = "minimize"
formula = "2*a + b"
[[objective]]
name = "gain"
goal = "maximize"
formula = "a"
`

func TestWhatIfADesignWereDifferent(t *testing.T) {
	data := t.TempDir()
	succeed(t, data, "solve", writeFile(t, data, "slopes.toml", slopes), "--method", "dms", "--budget", "150")
	p := serveData(t, data).browse("/runs/1?design=2")
	p.until(`$("#outlook").title.includes("of the front's hypervolume")`)
	p.until(`$("#explain").search === "?design=2"`)
	p.clickText("#design a", "What if")
	p.until(`$("#effects svg")?.ariaLabel === "Shares: a 80%%, b 20%%, c under 1%%"`)
	p.until(`$("#back").search === "?design=2"`)
	p.shows("#conduct tr", "Lower goes with better cost")
	p.shows("#limits li", "b: its lower bound")
	p.shows("#predictions td", "as it is")
	p.set("#variable-1", "0.3")
	p.set("#variable-2", "0.25")
	p.until(`Math.abs(parseFloat($("#predictions td").textContent) - 0.85) < 0.01`)
	p.click("#evaluate")
	p.until(`$("#predictions td:nth-child(4)")?.textContent === "0.85"`)
	p.screenshot("drivers")
}

func TestASampleIsExplainedAndAutoCarriesOnFromIt(t *testing.T) {
	data := t.TempDir()
	file := writeFile(t, data, "slopes.toml", slopes)
	succeed(t, data, "solve", file, "--method", "sample", "--set", "kind=lhs", "--budget", "30")
	shares := parseCSV(succeed(t, data, "explain", "1"))
	isClose := func(a, b float64) bool { return math.Abs(a-b) < 0.02 }
	if !slices.EqualFunc(shares.numbers("share"), []float64{0.8, 0.2, 0, 1, 0, 0}, isClose) || shares.column("output")[3] != "gain" {
		t.Errorf("the shares are %v", shares)
	}

	succeed(t, data, "solve", file, "--reuse", "1", "--budget", "5")
	if history := parseCSV(succeed(t, data, "export", "2", "--what", "history")); len(history) != 1+35 {
		t.Errorf("Auto's history has %d designs", len(history)-1)
	}

	succeed(t, data, "solve", file, "--method", "sample", "--budget", "6")
	if got := command(data, "", "explain", "3"); !strings.Contains(got.stderr, "Too few designs") || !strings.Contains(got.stdout, "cost,a,\n") {
		t.Errorf("six designs give %q and %q", got.stdout, got.stderr)
	}
}
