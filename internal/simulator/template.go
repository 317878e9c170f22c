package simulator

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/hullfront/hullfront/internal/solve"
	"github.com/hullfront/hullfront/internal/spelling"
)

var (
	placeholder  = regexp.MustCompile(`\{\{([^{}\n]+)\}\}`)
	nameWithForm = regexp.MustCompile(`^([\pL_][\pL\pN_]*)[ \t]*(?::(.*))?$`)
	numberFormat = regexp.MustCompile(`^[-+0]?\d{0,2}(d|(\.\d{1,2})?[feEgG])$`)
	formatWidth  = regexp.MustCompile(`^%[-+]?\d+`)
	// aWord also takes in the digits before a letter, so that the e of 1e3 is no name.
	aWord = regexp.MustCompile(`[\pL\pN_]+`)
	// quoted is a label, or a key of another language, as in Python's f'{{"L": 1}}'.
	quoted = regexp.MustCompile(`"[^"]*"|'[^']*'`)
	// bracketed is the innermost brackets.
	bracketed = regexp.MustCompile(`\([^()]*\)`)
	// foreignCode marks a list or a statement of another language, such as C's {{x, y}}.
	foreignCode = regexp.MustCompile(`[,;$#@\[\]\\]|(?:^|[^|])\|(?:$|[^|])|[^=<>!]=[^=]`)
)

// Formulas computes what a template may hold besides a variable's name.
type Formulas interface {
	// Names lists what a formula can be made of, other than the variables.
	Names() []string
	Compile(text string) (Formula, error)
}

// Formula is a number that follows from a design.
type Formula struct {
	Value func(x []float64) float64
	// Definition changes whenever the problem comes to mean something else by the formula.
	Definition string
}

// vocabulary is all that braces may name.
type vocabulary struct {
	variables []solve.Variable
	formulas  Formulas // nil for none
}

// template is text with places for variables and formulas. All else is kept byte for byte.
type template struct {
	text  string
	slots []slot
}

type slot struct {
	start, end int
	variable   int // −1 for a formula
	formula    Formula
	format     string // as in printf; "" for full precision
	isWhole    bool   // the formula is written without a point, as an integer variable is
}

func (v vocabulary) parse(text string) (template, error) {
	t := template{text: text}
	for _, at := range placeholder.FindAllStringSubmatchIndex(text, -1) {
		s, isOurs, err := v.slot(strings.TrimSpace(text[at[2]:at[3]]))
		if err != nil {
			return template{}, fmt.Errorf("line %d: %w", 1+strings.Count(text[:at[0]], "\n"), err)
		}
		if isOurs {
			s.start, s.end = at[0], at[1]
			t.slots = append(t.slots, s)
		}
	}
	return t, nil
}

func (v vocabulary) names() (names []string) {
	for _, variable := range v.variables {
		names = append(names, variable.Name)
	}
	if v.formulas != nil {
		names = append(names, v.formulas.Names()...)
	}
	return names
}

// slot reads what stands between braces. It reports false for what names nothing of the problem.
func (v vocabulary) slot(text string) (s slot, isOurs bool, err error) {
	names := v.names()
	if parts := nameWithForm.FindStringSubmatch(text); parts != nil {
		s.variable = slices.Index(names, parts[1])
		switch {
		case s.variable < 0:
			return s, false, checkSlip(parts[1], names)
		case s.variable < len(v.variables) && strings.Contains(text, ":"):
			s.format, err = parseFormat(strings.TrimSpace(parts[2]), v.variables[s.variable])
			return s, true, err
		case s.variable < len(v.variables):
			return s, true, nil
		}
	}
	isName := func(word string) bool { return slices.Contains(names, word) }
	unquoted := quoted.ReplaceAllString(text, " ")
	words := aWord.FindAllString(unquoted, -1)
	if v.formulas == nil || isForeign(unquoted) {
		return s, false, nil
	}
	if !slices.ContainsFunc(words, isName) {
		if strings.ContainsAny(text, "+-*/^(") { // it looks like a formula
			for _, word := range words {
				err = cmp.Or(err, checkSlip(word, names))
			}
		}
		return s, false, err
	}
	s.variable = -1
	if colon := strings.LastIndexByte(text, ':'); colon >= 0 && strings.Count(text, ":") > strings.Count(text, "?") {
		if s.format, err = parseFormat(strings.TrimSpace(text[colon+1:]), solve.Variable{Name: text[:colon], Integer: true}); err != nil {
			return s, true, err
		}
		text = text[:colon]
	}
	s.isWhole = v.isWhole(text)
	if s.formula, err = v.formulas.Compile(text); err != nil {
		err = fmt.Errorf("{{%s}}: %w", text, err)
	}
	return s, true, err
}

// isWhole reports whether a formula only adds and multiplies whole numbers and integer variables, as a count of cells does.
func (v vocabulary) isWhole(text string) bool {
	rest := aWord.ReplaceAllStringFunc(text, func(word string) string {
		isInteger := func(variable solve.Variable) bool {
			return variable.Name == word && variable.Integer && variable.Values == nil
		}
		if strings.Trim(word, "0123456789") == "" || slices.ContainsFunc(v.variables, isInteger) {
			return ""
		}
		return word
	})
	return strings.Trim(rest, " +-*()") == "" && !strings.Contains(text, "**")
}

func isForeign(text string) bool {
	for bracketed.MatchString(text) {
		text = bracketed.ReplaceAllString(text, " ")
	}
	return foreignCode.MatchString(text)
}

// checkSlip refuses a name that is all but one of the problem's: left unfilled, it would spoil every result in silence.
func checkSlip(name string, names []string) error {
	const shortestGuessable = 4
	alike := slices.DeleteFunc(slices.Clone(names), func(known string) bool {
		return !strings.EqualFold(known, name) && (len(name) < shortestGuessable || max(len(known)-len(name), len(name)-len(known)) > 1)
	})
	if hint := spelling.Hint(name, alike); hint != "" {
		return fmt.Errorf("{{%s}} is not a variable%s", name, hint)
	}
	return nil
}

func parseFormat(format string, v solve.Variable) (string, error) {
	switch {
	case v.IsLabelled():
		return "", fmt.Errorf("%s is a label, which takes no format; write {{%[1]s}}", v.Name)
	case !numberFormat.MatchString(format):
		return "", fmt.Errorf("%q is not a format for %s; write one such as 10.4f, 15.8E or 5d", format, v.Name)
	case strings.HasSuffix(format, "d") && !v.Integer:
		return "", fmt.Errorf("the format %q is for integer variables, and %s is not one", format, v.Name)
	}
	return "%" + format, nil
}

func (t template) hasSlots() bool { return len(t.slots) > 0 }

// checkTemplates fails a design for which a formula has no value, and cautions of a value that shifts its line.
func (p *program) checkTemplates(x []float64) error {
	for _, t := range p.templates() {
		for _, s := range t.slots {
			switch braces := t.text[s.start:s.end]; {
			case s.variable < 0 && solve.NotFinite(s.formula.Value(x)):
				return interruption(Failed, "%s is not a finite number for this design", braces)
			case s.overflows(p.variables, x):
				p.cautions.add(braces, "The value %s is too wide for %s, and shifts the rest of its line. A solver that reads fixed columns then gets wrong numbers: "+
					"give the format more width or fewer decimals.", s.fill(p.variables, x), braces)
			}
		}
	}
	return nil
}

func (t template) fill(variables []solve.Variable, x []float64) string {
	var filled strings.Builder
	done := 0
	for _, s := range t.slots {
		filled.WriteString(t.text[done:s.start])
		filled.WriteString(s.fill(variables, x))
		done = s.end
	}
	filled.WriteString(t.text[done:])
	return filled.String()
}

func (s slot) fill(variables []solve.Variable, x []float64) string {
	var v solve.Variable
	var value float64
	if s.variable < 0 {
		v.Integer, value = s.isWhole, s.formula.Value(x)
	} else {
		v, value = variables[s.variable], x[s.variable]
	}
	if s.format == "" {
		return format(v, value)
	}
	if width, isWhole := strings.CutSuffix(s.format, "d"); isWhole { // fmt would round 2.5 down and 3.5 up
		return fmt.Sprintf(width+".0f", withoutMinusZero(math.Round(value)))
	}
	return fmt.Sprintf(s.format, value)
}

// overflows reports whether a value is wider than its format allows. A width that even 0 overflows, as in 1.6f, is none.
func (s slot) overflows(variables []solve.Variable, x []float64) bool {
	width, _ := strconv.Atoi(strings.TrimLeft(formatWidth.FindString(s.format), "%+-")) // 0 without one
	least := len(fmt.Sprintf(strings.Replace(s.format, "d", ".0f", 1), 0.0))
	return width > 1 && least == width && len(s.fill(variables, x)) > width
}

// templates returns those of the commands and of the case.
func (p *program) templates() []template {
	all := slices.Concat(p.commands...)
	for _, f := range p.caseFiles {
		all = append(all, f.template)
	}
	return all
}
