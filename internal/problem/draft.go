package problem

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/hullfront/hullfront/internal/solve"
)

// Limits of a problem file.
const (
	MaxFileSize   = 1 << 20 // bytes
	MaxObjectives = 6
)

// section declares one kind of table of the problem file.
type section struct {
	name     string
	keys     []string
	numeric  []string // keys whose value is written as a number if it is one
	lists    []string
	most     int
	isSingle bool // written [name], not [[name]]
}

var (
	topLevel = section{keys: []string{"name", "description"}}
	tables   = []section{
		{name: "simulator", keys: []string{"protocol", "outputs"}, lists: []string{"outputs"}, most: 1, isSingle: true},
		hullSection(),
		{
			name: "variable", keys: []string{"name", "unit", "type", "min", "max", "step", "scale", "values", "properties", "baseline"},
			numeric: []string{"min", "max", "step", "baseline"}, most: 200,
		},
		surrogateSection,
		{name: "quantity", keys: []string{"name", "unit", "formula"}, most: 2000},
		{name: "objective", keys: []string{"name", "unit", "goal", "formula"}, most: MaxObjectives},
		{name: "constraint", keys: []string{"name", "formula", "tolerance"}, numeric: []string{"tolerance"}, most: 1000},
	}
)

func (t section) header() string {
	if t.isSingle {
		return "[" + t.name + "]"
	}
	return "[[" + t.name + "]]"
}

// commentKey holds a row's comments, so that they outlive a trip through the editor's form.
const commentKey = "#"

// Row is one section of a problem file, with every value as text.
type Row map[string]string

// Draft is a problem file as the editor's form holds it: rows that may not be valid yet.
type Draft struct {
	Top    Row              `json:"top"`
	Tables map[string][]Row `json:"tables"`
}

// Add appends a row to a table.
func (d *Draft) Add(table string, row Row) {
	if d.Tables == nil {
		d.Tables = map[string][]Row{}
	}
	d.Tables[table] = append(d.Tables[table], row)
}

// Text writes the draft as a problem file. What is not a number where one is
// needed is written as a string, for Parse to point at.
func (d *Draft) Text() string {
	var text strings.Builder
	topLevel.write(&text, d.Top)
	for _, t := range tables {
		for _, row := range d.Tables[t.name] {
			text.WriteByte('\n')
			t.write(&text, row)
			switch t.name {
			case "simulator":
				writeEstimates(&text, row)
			case "hull":
				writeHullShape(&text, row)
			}
		}
	}
	return strings.TrimLeft(text.String(), "\n")
}

var tomlNumber = regexp.MustCompile(`^[+-]?(0|[1-9]\d{0,14})(\.\d+)?([eE][+-]?\d+)?$`)

func (t section) write(text *strings.Builder, row Row) {
	for comment := range strings.Lines(row[commentKey]) {
		fmt.Fprintf(text, "# %s\n", strings.TrimSpace(comment))
	}
	if t.name != "" {
		fmt.Fprintln(text, t.header())
	}
	for _, key := range t.keys {
		value := strings.TrimSpace(row[key])
		switch {
		case key == "separator" && row[key] != "": // it may well be a blank
			value = quote(row[key])
		case value == "", strings.HasPrefix(key, shapePrefix):
			continue
		case key == "values":
			value = writeValues(value)
		case key == "properties":
			value = writeProperties(value)
		case key == "baseline" && row.hasLabels():
			value = quote(value)
		case slices.Contains(t.lists, key):
			items := splitList(value)
			for i, item := range items {
				items[i] = numberOrText(item)
			}
			value = "[" + strings.Join(items, ", ") + "]"
		case slices.Contains(t.numeric, key):
			value = numberOrText(value)
		default:
			value = quote(value)
		}
		fmt.Fprintf(text, "%s = %s\n", key, value)
	}
}

func numberOrText(value string) string {
	number, ok := parseNumber(value)
	switch {
	case !ok:
		return quote(value)
	case tomlNumber.MatchString(value):
		return value
	}
	return strconv.FormatFloat(number, 'g', -1, 64)
}

func parseNumber(text string) (float64, bool) {
	number, err := strconv.ParseFloat(strings.ReplaceAll(strings.TrimSpace(text), "−", "-"), 64)
	return number, err == nil && !solve.NotFinite(number)
}

// quote writes a TOML basic string. The library's encoder prefers single quotes,
// which would restyle every line of a file that the form saves.
func quote(value string) string {
	var text strings.Builder
	text.WriteByte('"')
	for _, r := range value {
		switch {
		case r == '"' || r == '\\':
			text.WriteString(`\` + string(r))
		case r == '\n':
			text.WriteString(`\n`)
		case r < ' ' || r == 0x7f:
			fmt.Fprintf(&text, `\u%04X`, r)
		default:
			text.WriteRune(r)
		}
	}
	return text.String() + `"`
}

// FormatNumber writes the shortest text that reads back as exactly the same number.
func FormatNumber(v float64) string { return solve.Variable{}.Spell(v) }
