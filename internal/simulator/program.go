package simulator

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
)

// program is a Config tied to the files of a problem's folder.
type program struct {
	Config
	problem string
	vocabulary
	commands  [][]template
	unused    []bool // outputs that need not be numbers
	caseFiles []caseFile
	cautions  cautions
}

// load reports what would fail every evaluation: a program that is missing or cannot be run, a missing case folder,
// a {{name}} that is misspelt. The folder is the problem file's. The work folder is left out of the case, if it lies inside.
func (c *Config) load(folder string, known vocabulary, work string) (*program, Faults) {
	folder, err := filepath.Abs(cmp.Or(folder, "."))
	if err != nil {
		return nil, Faults{{"command", err.Error()}}
	}
	if len(c.chain()) == 0 {
		return nil, Faults{{"command", "is missing"}}
	}
	var faults Faults
	p := &program{Config: *c, problem: folder, vocabulary: known}
	l := locator{problem: folder, readings: c.Read}
	if c.Case != "" {
		l.caseFolder = within(folder, c.Case)
		if err := p.scanCase(l.caseFolder, work, &faults); err != nil {
			faults.add("case", "%v", err)
		}
	}
	for i, words := range c.chain() {
		var own Faults
		p.commands = append(p.commands, p.parseCommand(l.command(words, &own), &own))
		for _, fault := range own {
			faults = append(faults, c.placeInChain(fault, i))
		}
	}
	if c.Protocol == Files && len(faults) == 0 && !p.usesVariables() {
		faults.add("case", "no text file in %s holds a {{name}}, so every design would give the same outputs", l.caseFolder)
	}
	return p, faults
}

// placeInChain says which of several commands is at fault.
func (c *Config) placeInChain(fault Fault, index int) Fault {
	if len(c.Commands) == 0 {
		return fault
	}
	return Fault{"commands", fmt.Sprintf("in command %d, %s", index+1, fault.Cause)}
}

func (p *program) parseCommand(words []string, faults *Faults) (command []template) {
	for _, word := range words {
		t := template{text: word}
		if p.Protocol == Files {
			var err error
			if t, err = p.parse(word); err != nil {
				faults.add("command", "%v", errors.Unwrap(err))
			}
		}
		command = append(command, t)
	}
	return command
}

func (p *program) usesVariables() bool {
	return p.Geometry != "" || slices.ContainsFunc(p.templates(), template.hasSlots)
}
