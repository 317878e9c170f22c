package problem

import (
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/pelletier/go-toml/v2"
	"github.com/pelletier/go-toml/v2/unstable"

	"github.com/hullfront/hullfront/internal/simulator"
	"github.com/hullfront/hullfront/internal/spelling"
)

// place names a key, or with an empty key the header of a row.
type place struct {
	table string
	row   int
	key   string
}

// file is a problem file on its way to becoming a model.
type file struct {
	Draft
	lines  map[place]int
	faults Faults
	hints  []Fault

	simulator map[string]any // the whole table, which the draft does not hold
	solver    *Solver
	isLegacy  bool // as in Source
	open      func(name string) ([]byte, error)
	used      map[string][]byte
}

func (f *file) value(at place) string { return strings.TrimSpace(f.Tables[at.table][at.row][at.key]) }

// require reports whether all the keys have values, and faults those that do not.
func (f *file) require(keys ...place) bool {
	before := len(f.faults)
	for _, at := range keys {
		if f.value(at) == "" {
			f.fault(at, "is missing")
		}
	}
	return len(f.faults) == before
}

func (f *file) fault(at place, format string, args ...any) {
	f.faults = append(f.faults, f.faultAt(at, format, args...))
}

// hint notes what is allowed, but most likely not meant.
func (f *file) hint(at place, format string, args ...any) {
	f.hints = append(f.hints, f.faultAt(at, format, args...))
}

func (f *file) faultAt(at place, format string, args ...any) Fault {
	fault := Fault{Table: at.table, Row: at.row, Key: at.key, Cause: fmt.Sprintf(format, args...)}
	if fault.Line = f.lines[at]; fault.Line == 0 {
		fault.Line = f.lines[place{at.table, at.row, ""}]
	}
	if rows := f.Tables[at.table]; at.row >= 0 && at.row < len(rows) {
		fault.Name = rows[at.row]["name"]
	}
	return fault
}

// ReadDraft splits a problem file into rows. It fails with Faults if the text is
// not TOML, or holds something for which a draft has no place.
func ReadDraft(text string) (*Draft, error) {
	f := read(text)
	f.refuseCommands()
	if err := f.err(); err != nil {
		return nil, err
	}
	return &f.Draft, nil
}

func (f *file) err() error {
	if len(f.faults) == 0 {
		return nil
	}
	slices.SortStableFunc(f.faults, func(a, b Fault) int { return a.Line - b.Line })
	return f.faults
}

func read(text string) *file {
	f := &file{Draft: Draft{Top: Row{}, Tables: map[string][]Row{}}, used: map[string][]byte{}}
	if len(text) > MaxFileSize {
		f.fault(place{}, "the file has %d bytes, and the limit is %d", len(text), MaxFileSize)
		return f
	}
	f.faults = checkCrowding(text)
	if f.faults != nil {
		return f
	}
	var document map[string]any
	if err := toml.Unmarshal([]byte(text), &document); err != nil {
		if strings.Contains(text, "\u00a0") { // spaces as pasted from a web page
			return read(strings.ReplaceAll(text, "\u00a0", " "))
		}
		f.faults = Faults{syntaxFault(err, text)}
		return f
	}
	comments := f.locate(text)
	if f.simulator, _ = document["simulator"].(map[string]any); f.simulator != nil {
		shown := maps.Clone(f.simulator)
		maps.DeleteFunc(shown, func(key string, _ any) bool { return !f.staysInText(key) })
		document["simulator"] = shown
	}
	flattenHullShape(document)
	for _, t := range tables {
		f.readTable(t, document[t.name])
		delete(document, t.name)
	}
	f.readEstimates()
	f.readRow(topLevel, 0, document, f.Top)
	for at, comment := range comments {
		if at.table == "" {
			f.Top[commentKey] = comment
		} else if rows := f.Tables[at.table]; at.row < len(rows) {
			rows[at.row][commentKey] = comment
		}
	}
	return f
}

// backslashedText matches a backslash between double quotes that escapes no quote and no backslash.
var backslashedText = regexp.MustCompile(`"(?:[^"\\]|\\\\)*\\[^"\\tnr]|:\\[^\\]`)

func syntaxFault(err error, text string) Fault {
	fault := Fault{Cause: "not valid TOML: " + strings.TrimPrefix(err.Error(), "toml: ")}
	var syntax *toml.DecodeError
	if !errors.As(err, &syntax) {
		return fault
	}
	fault.Line, _ = syntax.Position()
	if lines := strings.Split(text, "\n"); fault.Line >= 1 && fault.Line <= len(lines) {
		line := strings.TrimSpace(lines[fault.Line-1])
		fault.Cause += fmt.Sprintf(", in `%.60s`", line)
		_, value, _ := strings.Cut(line, "=")
		if backslashedText.MatchString(line) {
			fault.Cause += "; " + simulator.PathAdvice
		} else if _, ok := parseNumber(strings.Replace(value, ",", ".", 1)); ok {
			fault.Cause += "; write numbers like 0.5, with a decimal point and no thousands separator"
		} else if value != "" && !strings.Contains(value, `"`) {
			fault.Cause += `; text and formulas go between straight quotes, "like this"`
		}
	}
	return fault
}

// locate finds the line of every key, and returns the comments of each row: those
// above its header and among its keys.
func (f *file) locate(text string) map[place]string {
	f.lines = map[place]int{}
	comments, rows := map[place]string{}, map[string]int{}
	parser := unstable.Parser{KeepComments: true}
	parser.Reset([]byte(text))
	var section place
	inner, waiting, line, offset := "", "", 1, 0
	for parser.NextExpression() {
		node := parser.Expression()
		if node.Kind == unstable.Comment {
			waiting += commentLine(node)
			continue
		}
		keys := node.Key()
		keys.Next()
		key, start := string(keys.Node().Data), int(keys.Node().Raw.Offset)
		line, offset = line+strings.Count(text[offset:start], "\n"), start
		switch {
		case node.Kind == unstable.KeyValue:
			f.lines[place{section.table, section.row, inner + key}] = line
		case keys.Next(): // a table within the last row, such as [variable.properties]
			section, inner = place{table: key, row: max(0, rows[key]-1)}, string(keys.Node().Data)
			f.lines[place{section.table, section.row, inner}] = line
			inner += "."
		default:
			section, inner = place{table: key, row: rows[key]}, ""
			rows[key]++
			f.lines[section], f.lines[place{key: key}] = line, line
		}
		if trailing := node.Next(); trailing != nil && trailing.Kind == unstable.Comment {
			waiting += commentLine(trailing)
		}
		if waiting != "" {
			comments[section], waiting = comments[section]+waiting, ""
		}
	}
	if waiting != "" {
		comments[section] += waiting
	}
	return comments
}

func commentLine(comment *unstable.Node) string {
	return strings.TrimSpace(strings.TrimPrefix(string(comment.Data), "#")) + "\n"
}

func (f *file) readTable(t section, value any) {
	f.Tables[t.name] = []Row{}
	sections, ok := value.([]any)
	if t.isSingle && value != nil {
		sections, ok = []any{value}, true
	}
	for i, section := range sections {
		values, isSection := section.(map[string]any)
		ok = ok && isSection
		row := Row{}
		if name, isText := values["name"].(string); isText {
			row["name"] = name // so that faults can name the row
		}
		f.Add(t.name, row)
		f.readRow(t, i, values, row)
	}
	if !ok && value != nil {
		f.fault(place{key: t.name}, "must be written as %s, on a line of its own", t.header())
	}
}

func (f *file) readRow(t section, index int, values map[string]any, into Row) {
	for _, key := range slices.Sorted(maps.Keys(values)) {
		at := place{t.name, index, key}
		if !slices.Contains(t.keys, key) {
			if len(f.faults) < maxFaults {
				f.fault(at, "unknown key%s", t.hint(key))
			}
			continue
		}
		text, ok := scalar(values[key])
		items, isList := values[key].([]any)
		switch {
		case key == "values":
			into[key] = f.readValues(at, values[key])
		case key == "properties":
			into[key] = f.readProperties(at, values[key])
		case slices.Contains(t.lists, key):
			if into[key], ok = list(items); !ok || !isList {
				f.fault(at, "must be a list between square brackets")
			}
		case ok:
			into[key] = text
		case slices.Contains(t.numeric, key):
			f.fault(at, "must be a number")
		default:
			f.fault(at, "must be text between quotes")
		}
	}
}

func scalar(value any) (string, bool) {
	switch v := value.(type) {
	case string:
		return v, true
	case int64:
		return strconv.FormatInt(v, 10), true
	case float64:
		return FormatNumber(v), true
	}
	return "", false
}

func list(values []any) (text string, ok bool) {
	items := make([]string, len(values))
	for i, value := range values {
		if items[i], ok = scalar(value); !ok {
			return "", false
		}
	}
	return JoinList(items), true
}

func (t section) hint(key string) string {
	known := slices.Clone(t.keys)
	if t.name == "" {
		for _, other := range tables {
			known = append(known, other.name)
		}
	}
	if hint := spelling.Hint(key, known); hint != "" {
		return hint
	}
	return "; the keys here are " + strings.Join(known, ", ")
}
