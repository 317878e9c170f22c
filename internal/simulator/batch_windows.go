package simulator

import (
	"cmp"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
)

// quoteForCmd writes the command line of a batch file, or of cmd /c. That interpreter does not undo
// the usual quoting: it takes the first and the last quote off the line, and knows no \".
func quoteForCmd(cmd *exec.Cmd) {
	name := strings.ToLower(filepath.Base(cmd.Path))
	var words []string
	switch {
	case slices.Contains([]string{".bat", ".cmd"}, filepath.Ext(name)):
		for _, word := range cmd.Args {
			words = append(words, batchWord(word))
		}
		cmd.Path = cmp.Or(os.Getenv("ComSpec"), filepath.Join(os.Getenv("SystemRoot"), "System32", "cmd.exe"))
	case name == "cmd.exe" && len(cmd.Args) > 2 && strings.EqualFold(cmd.Args[1], "/c"):
		for _, word := range cmd.Args[2:] {
			words = append(words, syscall.EscapeArg(word))
		}
		if line := cmd.Args[2]; !isExecutable(within(cmd.Dir, line)) { // it is written for cmd, and goes as it is
			words[0] = line
		}
	default:
		return
	}
	cmd.SysProcAttr.CmdLine = syscall.EscapeArg(cmd.Path) + ` /s /c "` + strings.Join(words, " ") + `"`
}

// batchWord keeps a word whole, and its signs from being read as redirections.
func batchWord(word string) string {
	if word != "" && !strings.ContainsAny(word, " \t\"&|<>^()") {
		return word
	}
	return `"` + strings.ReplaceAll(word, `"`, `""`) + `"`
}
