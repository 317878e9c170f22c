package simulator

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"unicode"
)

// maxPreamble is how far from its start the headings of a file may be, if only its end is read.
const maxPreamble = 64 << 10

var errNoMatch = errors.New("no line matches")

var restOfName = regexp.MustCompile(`^\d+[ \t]*[=:]`)

func (p *program) collectReadings(folder string) ([]float64, error) {
	words := make([]string, len(p.Outputs))
	for _, r := range p.Read {
		r.cautions = &p.cautions
		word, err := r.read(folder)
		if err != nil {
			return nil, err
		}
		if _, err := parseOutput(r.Output, word); errors.Is(err, errNotNumber) {
			return nil, fmt.Errorf("%w (in %s)", err, r.File)
		}
		words[slices.Index(p.Outputs, r.Output)] = word
	}
	return parseOutputs(p.Outputs, words)
}

func (r Reading) read(folder string) (string, error) {
	name, err := r.locate(folder)
	if err != nil {
		return "", err
	}
	text, err := readResult(folder, name, r.Pattern == "" && r.Line > 0)
	if err != nil {
		return "", err
	}
	word, err := r.find(text)
	if errors.Is(err, errNoHeading) { // of a very long file only the end has been read
		if start, isCut, _ := readPart(filepath.Join(folder, name), maxResult, true); isCut {
			preamble := decode(start[:maxPreamble])
			word, err = r.find(preamble[:strings.LastIndexByte(preamble, '\n')+1] + text)
		}
	}
	if err != nil {
		return "", fmt.Errorf("output %s: in %s, %w", r.Output, name, err)
	}
	return word, nil
}

// find returns the word that should be the number.
func (r Reading) find(text string) (string, error) {
	lines := strings.Split(strings.TrimRight(text, " \t\n"), "\n")
	r = r.withSeparator(lines)
	if r.Heading != "" || r.MeanOfLast > 0 {
		return r.fromSeries(lines)
	}
	if r.Pattern == "" {
		line, ok := pick(lines, r.Line)
		if !ok {
			return "", fmt.Errorf("there is no line %d", r.Line)
		}
		return r.column(line)
	}
	word, _, err := r.lastMatch(lines, len(lines))
	return word, err
}

// lastMatch returns the word for the last line before end that matches, and that line's index.
func (r Reading) lastMatch(lines []string, end int) (word string, index int, err error) {
	pattern, err := regexp.Compile(r.Pattern)
	if err != nil {
		return "", 0, err
	}
	for i, line := range slices.Backward(lines[:end]) {
		at := r.match(pattern, line)
		switch {
		case at == nil || len(at) > 2 && at[2] < 0:
			continue
		case len(at) > 2:
			word = r.group(line, at[2], at[3])
		case r.Line == 0:
			word, err = r.column(strings.TrimLeft(strings.TrimPrefix(line[at[1]:], r.Separator), " \t=:"))
		case i+r.Line < 0 || i+r.Line >= len(lines):
			err = fmt.Errorf("there is no line at a distance of %d from %s", r.Line, excerpt(line))
		default:
			word, err = r.column(lines[i+r.Line])
		}
		return word, i, err
	}
	return "", 0, fmt.Errorf("%w `%s`", errNoMatch, r.Pattern)
}

// match returns where the pattern first matches a line, or nil. It passes over a name that only starts
// with the pattern, as Cd2 does with Cd, where the rest of the name would be read as the number.
func (r Reading) match(pattern *regexp.Regexp, line string) []int {
	for _, at := range pattern.FindAllStringSubmatchIndex(line, -1) {
		readsNextWord := len(at) == 2 && r.Line == 0 && cmp.Or(r.Column, 1) == 1
		if !readsNextWord || at[1] == 0 || !unicode.IsLetter(rune(line[at[1]-1])) || !restOfName.MatchString(line[at[1]:]) {
			return at
		}
	}
	return nil
}

// pick counts from 1 at the start, or from -1 at the end.
func pick(items []string, position int) (string, bool) {
	if position < 0 {
		position += len(items) + 1
	}
	if position < 1 || position > len(items) {
		return "", false
	}
	return items[position-1], true
}
