package simulator

import (
	"fmt"
	"maps"
	"math"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/hullfront/hullfront/internal/spelling"
)

const (
	maxRetries = 100
	maxTimeout = 365 * 24 * time.Hour
)

var (
	plainName = regexp.MustCompile(`^[\pL_][\pL\pN_]*$`)
	slurmTime = regexp.MustCompile(`^(\d+-)?\d+(:\d+){0,2}$`)

	// ownOptions are those of sbatch by which jobs are followed, or that would break the following.
	ownOptions = []string{
		"--array", "--chdir", "--clusters", "--error", "--job-name", "--output", "--requeue", "--test-only", "--wait", "--workdir", "--wrap",
	}
)

// Parse builds a Config from the decoded [simulator] table. It touches no file; New
// does. With faults, the Config still holds what could be read, such as the outputs' names.
func Parse(table map[string]any) (*Config, Faults) {
	var faults Faults
	s := section{values: table, faults: &faults}
	s.allow("command", "commands", "outputs", "protocol", "timeout", "retries", "case", "geometry", "keep", "show",
		"ignore_exit_code", "dakota_format", "read", "slurm", "estimate")
	s.require("outputs", "protocol")
	c := &Config{
		Command:  s.list("command", `["python3", "solver.py"]`),
		Outputs:  s.list("outputs", `["drag", "heave"]`),
		Protocol: Protocol(s.choice("protocol", string(NOMAD), string(Dakota), string(JSON), string(Files), string(Manual))),
		Timeout:  s.duration("timeout"),
		Retries:  s.whole("retries", 0, maxRetries),
		Case:     s.text("case"),
		Geometry: parseGeometry(s),
		Keep:     s.choice("keep", keepAll, keepFailed),
	}
	parseCommands(s, c)
	parseExtras(s, c)
	for i, name := range c.Outputs {
		if !plainName.MatchString(name) {
			s.fault("outputs", "%q cannot be used in formulas: use letters, digits and _, and start with a letter", name)
		} else if slices.Index(c.Outputs, name) < i {
			s.fault("outputs", "%q is listed twice", name)
		}
	}
	if c.Protocol == Files {
		s.require("case")
		c.Read = parseReadings(s, c.Outputs)
	} else if s.has("read") && c.Protocol != "" {
		s.fault("read", `is only for protocol = "files"`)
	}
	if values, ok := table["slurm"].(map[string]any); ok {
		c.Slurm = parseQueueing(section{"slurm.", values, &faults})
	} else if s.has("slurm") {
		s.fault("slurm", "must be a section that starts with [simulator.slurm]")
	}
	return c, faults
}

func parseReadings(parent section, outputs []string) []Reading {
	const form = "must be sections that each start with [[simulator.read]], in double brackets"
	rows, ok := parent.values["read"].([]any)
	if !ok && parent.has("read") {
		parent.fault("read", form)
		return nil
	}
	var readings []Reading
	found := map[string]bool{}
	for i, row := range rows {
		values, ok := row.(map[string]any)
		if !ok {
			parent.fault("read", form)
			return nil
		}
		s := section{fmt.Sprintf("read[%d].", i+1), values, parent.faults}
		r := parseReading(s)
		if found[r.Output] && r.Output != "" {
			s.fault("output", "%q is read twice", r.Output)
		} else if r.Output != "" && !slices.Contains(outputs, r.Output) {
			s.fault("output", "%q is not among the outputs%s", r.Output, spelling.Hint(r.Output, outputs))
		}
		found[r.Output] = true
		readings = append(readings, r)
	}
	for _, name := range outputs {
		if !found[name] {
			parent.fault("read", "no [[simulator.read]] section says where to find %q", name)
		}
	}
	return readings
}

func parseReading(s section) Reading {
	const far = 1_000_000_000
	s.allow("output", "file", "pattern", "line", "column", "separator", "heading", "mean_of_last")
	s.require("output", "file")
	r := Reading{
		Output: s.text("output"), File: s.text("file"), Pattern: s.text("pattern"),
		Line: s.whole("line", -far, far), Column: s.whole("column", -far, far), Separator: s.text("separator"),
		Heading: s.text("heading"), MeanOfLast: s.whole("mean_of_last", 1, far),
	}
	if r.File != "" && !filepath.IsLocal(r.File) {
		s.fault("file", "%q must be a path inside the evaluation's folder", r.File)
	}
	s.checkPath("file", r.File)
	if _, err := filepath.Match(r.File, ""); err != nil && r.hasWildcard() {
		s.fault("file", "%q is not a pattern such as postProcessing/*/forces.dat", r.File)
	}
	if s.values["column"] == int64(0) {
		s.fault("column", "columns count from 1, or from -1 at the end")
	}
	switch pattern, err := regexp.Compile(r.Pattern); {
	case err != nil:
		s.fault("pattern", "%v", err)
	case r.Heading != "" && (r.Pattern != "" || r.Column != 0):
		s.fault("heading", "names the column, so it takes no pattern or column")
	case r.MeanOfLast > 0 && r.Pattern == "" && r.Line != 0 && r.Line != -1:
		s.fault("line", "does not go with mean_of_last, which takes the last rows")
	case r.Pattern == "" && r.Line == 0 && r.Heading == "" && r.MeanOfLast == 0:
		s.fault("line", "give a line (from 1, or from -1 at the end), a pattern or a heading")
	case pattern.NumSubexp() > 1:
		s.fault("pattern", `may have one group in brackets, around the number; write others as (?:…) and a plain bracket as \(`)
	case pattern.NumSubexp() == 1 && (r.Line != 0 || r.Column != 0):
		s.fault("pattern", "has a group in brackets that marks the number, so it takes no line or column")
	}
	return r
}

func parseQueueing(s section) Queueing {
	s.allow("partition", "time", "cores", "account", "options")
	q := Queueing{
		Partition: s.text("partition"), Account: s.text("account"),
		Cores: s.whole("cores", 1, 1_000_000), Options: s.list("options", `["--mem=8G"]`),
	}
	if s.has("time") {
		// A bare number means minutes, as it does to sbatch.
		q.Time = fmt.Sprint(s.values["time"])
		if d, ok := parseDuration(q.Time); ok {
			q.Time = strconv.FormatInt(d.minutes(), 10)
		} else if !slurmTime.MatchString(q.Time) {
			s.fault("time", `must be minutes, or text such as "2h", "02:00:00" or "1-12:00:00"`)
		}
	}
	for _, option := range q.Options {
		if name, _, _ := strings.Cut(option, "="); !strings.HasPrefix(name, "--") || strings.Contains(name, " ") {
			s.fault("options", `%q must be one long option, such as "--mem=8G"`, option)
		} else if i := slices.IndexFunc(ownOptions, func(own string) bool { return strings.HasPrefix(own, name) }); i >= 0 { // sbatch takes any prefix
			s.fault("options", "%s cannot be set, as in %q, since Hullfront could no longer follow the job", ownOptions[i], option)
		}
	}
	return q
}

// section reads typed values from one table. A value at fault reads as zero.
type section struct {
	prefix string
	values map[string]any
	faults *Faults
}

func (s section) fault(key, format string, args ...any) { s.faults.add(s.prefix+key, format, args...) }

func (s section) has(key string) bool { return s.values[key] != nil }

func (s section) allow(keys ...string) {
	for _, key := range slices.Sorted(maps.Keys(s.values)) {
		if slices.Contains(keys, key) {
			continue
		}
		hint := spelling.Hint(key, keys)
		if hint == "" {
			hint = "; the keys here are " + strings.Join(keys, ", ")
		}
		s.fault(key, "unknown key%s", hint)
	}
}

func (s section) require(keys ...string) {
	for _, key := range keys {
		if list, isList := s.values[key].([]any); isList && len(list) == 0 || s.values[key] == "" {
			s.fault(key, "is empty")
		} else if !s.has(key) {
			s.fault(key, "is missing")
		}
	}
}

func (s section) text(key string) string {
	text, ok := s.values[key].(string)
	if !ok && s.has(key) {
		s.fault(key, "must be text between quotes")
	}
	return text
}

func (s section) choice(key string, choices ...string) string {
	text := s.text(key)
	if lower := strings.ToLower(text); text == "" || slices.Contains(choices, lower) {
		return lower
	}
	s.fault(key, "%q is not one of %s%s", text, strings.Join(choices, ", "), spelling.Hint(text, choices))
	return ""
}

func (s section) list(key, example string) []string {
	items, ok := s.values[key].([]any)
	var texts []string
	for _, item := range items {
		text, isText := item.(string)
		ok = ok && isText && !strings.ContainsRune(text, 0)
		texts = append(texts, text)
	}
	if !ok && s.has(key) {
		s.fault(key, "must be a list with each word between quotes, such as %s", example)
		return nil
	}
	return texts
}

func (s section) number(key string) float64 {
	switch v := s.values[key].(type) {
	case int64:
		return float64(v)
	case float64:
		return v
	}
	return math.NaN()
}

func (s section) whole(key string, least, most int) int {
	if n := s.number(key); n == math.Trunc(n) && n >= float64(least) && n <= float64(most) {
		return int(n)
	}
	if s.has(key) {
		s.fault(key, "must be a whole number from %d to %d", least, most)
	}
	return 0
}

func (s section) duration(key string) Duration {
	text, _ := s.values[key].(string)
	if seconds := s.number(key); !math.IsNaN(seconds) {
		text = strconv.FormatFloat(seconds, 'f', -1, 64)
	}
	if _, err := strconv.ParseFloat(text, 64); err == nil {
		text += "s"
	}
	d, ok := parseDuration(text)
	if !ok && s.has(key) {
		s.fault(key, `must be seconds, or text such as "90s", "30m" or "2h", above zero and up to a year`)
	}
	return d
}

func parseDuration(text string) (Duration, bool) {
	d, err := time.ParseDuration(strings.NewReplacer(" ", "", "min", "m").Replace(text))
	if err != nil || d <= 0 || d > maxTimeout {
		return 0, false
	}
	return Duration(d), true
}
