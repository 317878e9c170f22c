package decide

import (
	"math"
	"regexp"
)

// The pages follow the same rules, in static/js/lib/change.js. Both are held to testdata/changes.json.
var (
	percentageUnit = regexp.MustCompile(`(?i)%|^(per ?cent|pct)\b`)
	changeName     = regexp.MustCompile(`(?i)(^|[_ ])change($|[_ ])`)
	// These scales have no true zero, so 20 is not twice 10.
	intervalUnit = regexp.MustCompile(`^(°|[dD]eg ?)[CF]$|^dB`)
)

func isPercentage(unit string) bool { return percentageUnit.MatchString(unit) }

// hasRatios reports whether a change in a unit may be given in per cent.
func hasRatios(unit string) bool { return !isPercentage(unit) && !intervalUnit.MatchString(unit) }

// Change words how a value differs from the baseline's. A percentage changes by points, a positive amount
// by per cent, and anything else by its own unit. A percentage that is named a change, or is 0 at the baseline,
// gets no words: it is a change already, and most often a relative one, which points would misstate.
func Change(name, unit string, value, base float64) string {
	const digits, rounding = 3, 1e-12
	amount, suffix := value-base, ""
	switch {
	case math.Abs(amount) <= rounding*math.Abs(base):
		return "same"
	case isPercentage(unit) && (math.Abs(base) <= tie || changeName.MatchString(name)):
		return ""
	case isPercentage(unit) && number(math.Abs(amount), digits) == "1":
		suffix = " point"
	case isPercentage(unit):
		suffix = " points"
	case hasRatios(unit) && value >= 0 && base > tie*value:
		amount, suffix = 100*amount/base, "%"
	case unit != "" && unit != "-":
		suffix = " " + unit
	}
	if amount > 0 {
		return "+" + number(amount, digits) + suffix
	}
	return number(amount, digits) + suffix
}
