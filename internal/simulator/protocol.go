package simulator

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/hullfront/hullfront/internal/solve"
)

// The files in an evaluation's folder.
const (
	stdoutFile    = "stdout"
	stderrFile    = "stderr"
	nomadInput    = "x.txt"
	nomadOutput   = "x.txt.output" // where some black boxes write, instead of to stdout
	dakotaInput   = "params.in"
	dakotaResults = "results.out"

	notesFolder = ".hullfront"  // holds what is not the program's business
	designFile  = "design.json" // in notesFolder; also the stdin of the json protocol
)

// protocolFiles are added to the last command. They are relative, as Dakota's are, since drivers
// often write "../$2".
var protocolFiles = map[Protocol][]string{NOMAD: {nomadInput}, Dakota: {dakotaInput, dakotaResults}}

// lastCommandMark is the line of stdout below which the last command of a chain prints.
const lastCommandMark = "--- the last command ---"

// isMarked reports whether a command's stdout starts with lastCommandMark, so that
// what an earlier command has printed cannot pass for the outputs.
func (c *Config) isMarked(index int) bool {
	return index > 0 && index == len(c.Commands)-1 && (c.Protocol == NOMAD || c.Protocol == JSON)
}

// arguments returns the words of each command.
func (p *program) arguments(x []float64) [][]string {
	chain := make([][]string, len(p.commands))
	for i, command := range p.commands {
		for _, word := range command {
			chain[i] = append(chain[i], word.fill(p.variables, x))
		}
	}
	last := len(chain) - 1
	chain[last] = append(chain[last], protocolFiles[p.Protocol]...)
	return chain
}

// prepare makes the folder anew, with everything that the program reads.
func (p *program) prepare(folder string, x []float64, number int) error {
	if err := removeFolder(folder); err != nil {
		return err
	}
	if err := os.MkdirAll(filepath.Join(folder, notesFolder), 0o777); err != nil {
		return err
	}
	err := os.WriteFile(filepath.Join(folder, notesFolder, designFile), jsonInput(p.variables, x), 0o666)
	if err == nil {
		err = p.copyCase(folder, x)
	}
	switch {
	case err != nil:
		return err
	case p.Protocol == NOMAD:
		return os.WriteFile(filepath.Join(folder, nomadInput), nomadPoint(p.variables, x), 0o666)
	case p.Protocol == Dakota:
		return os.WriteFile(filepath.Join(folder, dakotaInput), dakotaRequest{p.variables, x, p.Outputs, number}.write(p.DakotaFormat), 0o666)
	}
	return nil
}

// collect reads the outputs of a program that has ended. One that no formula uses may be NaN.
func (p *program) collect(folder string) ([]float64, error) {
	values, err := p.readOutputs(folder)
	gaps, ok := errors.AsType[*outputGaps](err)
	if !ok {
		return values, err
	}
	for i, cause := range gaps.causes {
		if cause != nil && (i >= len(p.unused) || !p.unused[i]) {
			return nil, cause
		}
	}
	return gaps.values, nil
}

func (p *program) readOutputs(folder string) ([]float64, error) {
	if p.Protocol == Files {
		return p.collectReadings(folder)
	}
	name, read := stdoutFile, readNOMAD
	switch p.Protocol {
	case NOMAD:
		if info, err := os.Stat(filepath.Join(folder, nomadOutput)); err == nil && info.Size() > 0 {
			name = nomadOutput
		}
	case Dakota:
		name, read = dakotaResults, readDakota
	case JSON:
		read = readJSON
	}
	text, err := readResult(folder, name, false)
	if err != nil {
		return nil, err
	}
	if _, ofLast, ok := strings.Cut(text, lastCommandMark); ok {
		text = ofLast
	}
	values, err := read(text, p.Outputs)
	if name == nomadOutput && err != nil {
		err = fmt.Errorf("%w (read from %s, in place of stdout)", err, nomadOutput)
	}
	return values, err
}

func nomadPoint(variables []solve.Variable, x []float64) []byte {
	texts := make([]string, len(x))
	for i, v := range variables {
		texts[i] = formatNumber(v, x[i]) // NOMAD knows only numbers, so a label goes by its index
	}
	return []byte(strings.Join(texts, " ") + "\n")
}

func readNOMAD(stdout string, outputs []string) ([]float64, error) {
	stdout = strings.TrimSpace(stdout)
	if stdout == "" {
		return nil, errors.New("the program printed nothing")
	}
	line := stdout[strings.LastIndexByte(stdout, '\n')+1:]
	words := firstWords(line, len(outputs)+1)
	// Fortran wraps a long list, which is beyond doubt only if nothing else was printed.
	if all := firstWords(stdout, len(outputs)+1); len(all) == len(outputs) && allNumeric(all) {
		words = all
	}
	if len(words) != len(outputs) {
		return nil, fmt.Errorf("the last line of stdout should hold %s, but is %s", expected(outputs), excerpt(line))
	}
	return parseOutputs(outputs, words)
}

func firstWords(text string, most int) []string {
	var words []string
	for word := range strings.FieldsSeq(text) {
		if words = append(words, strings.TrimSuffix(word, ",")); len(words) == most {
			break
		}
	}
	return words
}

func allNumeric(words []string) bool {
	return !slices.ContainsFunc(words, func(word string) bool { return !isNumeric(word) })
}

func expected(outputs []string) string {
	if len(outputs) == 1 {
		return "1 number (" + outputs[0] + ")"
	}
	return fmt.Sprintf("%d numbers (%s)", len(outputs), strings.Join(outputs, ", "))
}

func jsonInput(variables []solve.Variable, x []float64) []byte {
	members := make([]string, len(x))
	for i, v := range variables {
		value := format(v, x[i])
		if v.IsLabelled() {
			value = jsonString(value)
		}
		members[i] = jsonString(v.Name) + ": " + value
	}
	return []byte("{" + strings.Join(members, ", ") + "}\n")
}

func jsonString(text string) string {
	encoded, _ := json.Marshal(text) // a string always encodes
	return string(encoded)
}
