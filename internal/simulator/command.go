package simulator

import (
	"bufio"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
)

// scriptEndings mark an argument as a file that must exist before the start.
var scriptEndings = []string{".py", ".sh", ".awk", ".pl", ".jl", ".r", ".rb", ".js", ".jar", ".ps1"}

func isScript(word string) bool {
	return slices.Contains(scriptEndings, strings.ToLower(filepath.Ext(word)))
}

// locator rewrites a command that was written for the problem's folder, so that it works from
// an evaluation's. What the case folder holds stays relative, and so means the copy.
type locator struct {
	problem    string
	caseFolder string // "" for none
	readings   []Reading
}

func (l locator) command(words []string, faults *Faults) []string {
	program, err := l.program(words[0])
	if err != nil {
		faults.add("command", "%v", err)
	}
	located := []string{program}
	for i, word := range words[1:] {
		path, found := l.argument(word)
		if i == 0 && isScript(word) && !strings.ContainsAny(word, " ={") && !found {
			faults.add("command", "there is no file %s", within(l.problem, word))
		}
		located = append(located, path)
	}
	return located
}

func (l locator) program(name string) (string, error) {
	bare := filepath.Base(name) == name
	inCase := filepath.Join(l.caseFolder, name)
	// On Windows a program's name may lack its ending.
	if l.caseFolder != "" && filepath.IsLocal(name) && isExecutable(inCase) || l.inCase(name) && !bare {
		_, err := executable(inCase)
		return "." + string(filepath.Separator) + filepath.Clean(name), err
	}
	beside := within(l.problem, name)
	if !bare || isExecutable(beside) {
		return executable(beside)
	}
	if path, err := exec.LookPath(name); err == nil {
		return executable(path)
	}
	if _, err := os.Stat(beside); err == nil {
		return executable(beside)
	}
	if strings.Contains(name, " ") {
		return "", fmt.Errorf(`there is no program %q; give each word its own quotes, as in ["python3", "solver.py"]`, name)
	}
	return "", fmt.Errorf("there is no program %q on the PATH or in %s", name, l.problem)
}

// argument makes a word absolute if it names a file of the problem's folder. A folder must
// be written with a slash, since a bare word is more likely a subcommand or a module.
func (l locator) argument(word string) (path string, found bool) {
	isResult := func(r Reading) bool { return filepath.Clean(r.File) == filepath.Clean(word) }
	if l.inCase(word) || slices.ContainsFunc(l.readings, isResult) {
		return word, true
	}
	path = within(l.problem, word)
	info, err := os.Stat(path)
	if err != nil || filepath.IsAbs(word) || path == l.problem || info.IsDir() && filepath.Base(word) == word {
		return word, err == nil
	}
	return path, true
}

func (l locator) inCase(name string) bool {
	if l.caseFolder == "" || !filepath.IsLocal(name) {
		return false
	}
	_, err := os.Stat(filepath.Join(l.caseFolder, name))
	return err == nil
}

func within(folder, path string) string {
	if filepath.IsAbs(path) {
		return path
	}
	if path != "" && os.IsPathSeparator(path[0]) { // a Windows path without its drive
		return filepath.VolumeName(folder) + path
	}
	return filepath.Join(folder, path)
}

func isExecutable(path string) bool {
	_, err := exec.LookPath(path)
	return err == nil
}

// executable checks that the system can start the file, and returns its full name.
func executable(path string) (string, error) {
	if found, err := exec.LookPath(path); err == nil {
		return found, checkInterpreter(found)
	}
	switch info, err := os.Stat(path); {
	case errors.Is(err, os.ErrNotExist):
		return "", fmt.Errorf("there is no program %s", path)
	case err != nil:
		return "", err
	case info.IsDir():
		return "", fmt.Errorf("%s is a folder, not a program", path)
	}
	return "", fmt.Errorf("%s is not executable: run chmod +x on it, or put its interpreter first in the command", path)
}

// checkInterpreter explains what the system would only report as "no such file".
func checkInterpreter(path string) error {
	if runtime.GOOS == "windows" && isScript(path) {
		return fmt.Errorf(`%s cannot start by itself on Windows: put its interpreter first in the command, as in ["python", "solver.py"]`, path)
	}
	line, hasInterpreter := strings.CutPrefix(firstLine(path), "#!")
	words := strings.Fields(line)
	if !hasInterpreter || len(words) == 0 || runtime.GOOS == "windows" {
		return nil
	}
	if strings.HasSuffix(line, "\r\n") {
		return fmt.Errorf("%s has Windows line ends: save it with Unix ones", path)
	}
	interpreter := words[0]
	if filepath.Base(interpreter) == "env" && len(words) == 2 && !strings.HasPrefix(words[1], "-") {
		interpreter = words[1]
	}
	if !isExecutable(interpreter) {
		return fmt.Errorf("%s needs the interpreter %s, which is not installed", path, interpreter)
	}
	return nil
}

// firstLine returns "" for a file that may be run but not read.
func firstLine(path string) string {
	file, err := os.Open(path)
	if err != nil {
		return ""
	}
	defer file.Close()
	line, _ := bufio.NewReader(file).ReadSlice('\n')
	return string(line)
}
