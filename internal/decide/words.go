package decide

import (
	"math"
	"strconv"
	"strings"
)

// number writes a value as the tables beside it do: with its thousands grouped, and a true minus sign.
func number(v float64, digits int) string {
	text := rounded(v, digits)
	first := len(text) - len(strings.TrimPrefix(text, "-"))
	for i := strings.IndexAny(text+".", ".e") - 3; i > first; i -= 3 {
		text = text[:i] + "," + text[i:]
	}
	return strings.ReplaceAll(text, "-", "−")
}

// rounded keeps so many significant digits, but keeps whole numbers whole.
func rounded(v float64, digits int) string {
	size := math.Abs(v)
	if size >= 1e12 || size < 1e-5 && size > 0 {
		return strconv.FormatFloat(v, 'g', digits, 64)
	}
	if size >= math.Pow10(digits) {
		return strconv.FormatFloat(v, 'f', 0, 64)
	}
	nearest, _ := strconv.ParseFloat(strconv.FormatFloat(v, 'e', digits-1, 64), 64)
	return strconv.FormatFloat(nearest, 'f', -1, 64)
}

func (o Objective) withUnit(amount string) string {
	if o.Unit == "" || o.Unit == "-" {
		return amount
	}
	if strings.HasPrefix(o.Unit, "%") {
		return amount + o.Unit
	}
	return amount + " " + o.Unit
}

// difference words a change in an objective's own unit; that of a percentage is in points.
func (o Objective) difference(size float64) string {
	switch amount := number(size, 2); {
	case !isPercentage(o.Unit):
		return o.withUnit(amount)
	case amount == "1":
		return "1 point"
	default:
		return amount + " points"
	}
}

// value words a minimised value, with enough digits to tell the designs apart.
func (s *Set) value(j int, v float64) string {
	digits := 4
	if ratio := math.Abs(v) / s.span[j]; s.span[j] > 0 && ratio > 10 {
		digits = min(15, 3+int(math.Ceil(math.Log10(ratio))))
	}
	o := s.objectives[j]
	return o.withUnit(number(o.own(v), digits))
}

// describe lists the objectives of a place on the front.
func (s *Set) describe(k int) string {
	var parts []string
	for j, o := range s.objectives {
		parts = append(parts, o.Name+" "+s.value(j, s.vectors[s.front[k]][j]))
	}
	return list(parts)
}

func percent(share float64) string { return number(100*share, 2) + "%" }

func list(parts []string) string {
	if last := len(parts) - 1; last > 0 {
		return strings.Join(parts[:last], ", ") + " and " + parts[last]
	}
	return strings.Join(parts, "")
}
