package simulator

import (
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
)

// A Slurm job's files in notesFolder. Beside them lies its ticket, a file with the job's name.
const (
	jobFile       = "job.json"
	scriptFile    = "job.sh"
	slurmLog      = "slurm.log"
	startedFile   = "started"   // the ticket, once the job has taken it
	exitFile      = "exit"      // the program's exit code; written last, and only if Slurm did not end it
	stepFile      = "step"      // the index of the last command that was started
	withdrawnFile = "withdrawn" // we cancelled the job, through no fault of the design
	timedOutFile  = "timed-out" // we cancelled the job at the timeout
)

// jobScript runs the program once, however many jobs were submitted for the ticket.
//
// The filters stop at a mark, since a child in the background may hold the pipes open, and they
// outlive SIGTERM in order to save the end of the output. They write it as it comes: dd passes on
// each read at once, and returns now and then so that the start of a long file can be dropped.
const jobScript = `#!/bin/sh
cd @folder@ || exit 1
notes=$PWD/@notes@
mv "$notes"/@name@ "$notes/@started@" || exit 0
export @variable@=@problem@
export @slot@
export PATH="$PATH:$@variable@"
linewise=
stdbuf -oL true 2>/dev/null && linewise='stdbuf -oL'
trim() {
	[ ! -e "$1" ] || [ "$(wc -c <"$1")" -le @limit@ ] || { tail -c @limit@ "$1" >"$notes/$1" && mv "$notes/$1" "$1"; }
}
save() {
	while counts=$(dd bs=8192 count=1024 2>&1 >>"$1") && trim "$1"; do
		case $counts in *[!0-9]'0+0 records out'*) return ;; esac
	done
	: >"$notes/unsaved"
	cat >/dev/null
}
keep() {
	trap '' TERM
	export LC_ALL=C
	$linewise sed -n '/@name@-ends/q;p' | save "$1"
}
signalled=
trap 'signalled=yes' TERM
{
	{
		(@commands@) 3>&-
		echo $? >"$notes/code"
		printf '\n%s\n' @name@-ends
		printf '\n%s\n' @name@-ends >&2
	} 2>&3 | keep @stdout@ 3>&-
} 3>&1 | keep @stderr@
[ -z "$signalled" ] && [ ! -e "$notes/unsaved" ] && read -r code <"$notes/code" || exit 1
mv "$notes/code" "$notes/@exit@"
exit "$code"
`

func (e *evaluation) script(name string) string {
	stdin := os.DevNull
	if e.Protocol == JSON {
		stdin = e.note(designFile)
	}
	var steps []string
	for i, words := range e.arguments(e.x) {
		for k, word := range words {
			words[k] = quote(word)
		}
		if i > 0 {
			steps = append(steps, "echo")
		}
		if e.isMarked(i) {
			steps = append(steps, "echo "+quote(lastCommandMark))
		}
		steps = append(steps, fmt.Sprintf(`echo %d >"$notes/%s" && (exec %s) <%s`, i, stepFile, strings.Join(words, " "), quote(stdin)))
	}
	return strings.NewReplacer(
		"@folder@", quote(e.folder), "@problem@", quote(e.problem), "@commands@", strings.Join(steps, " && "),
		"@slot@", fmt.Sprint(slotVariable, "=", e.turn.Slot), "@stdout@", stdoutFile, "@stderr@", stderrFile, "@limit@", strconv.Itoa(maxCapture),
		"@name@", name, "@notes@", notesFolder, "@started@", startedFile, "@exit@", exitFile, "@variable@", problemVariable,
	).Replace(jobScript)
}

// quote makes any text one word of the shell.
func quote(text string) string { return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'" }

func (e *evaluation) sbatchArguments(name string) []string {
	// Slurm expands % in this path, and drops backslashes.
	log := strings.ReplaceAll(e.note(slurmLog), "%", "%%")
	if strings.Contains(filepath.ToSlash(log), `\`) {
		log = os.DevNull
	}
	args := []string{"--parsable", "--no-requeue", "--job-name=" + name, "--chdir=" + e.folder, "--output=" + log}
	q := e.Slurm
	if q.Partition != "" {
		args = append(args, "--partition="+q.Partition)
	}
	if q.Account != "" {
		args = append(args, "--account="+q.Account)
	}
	if q.Cores > 0 {
		args = append(args, fmt.Sprintf("--cpus-per-task=%d", q.Cores))
	}
	if q.Time != "" {
		args = append(args, "--time="+q.Time)
	} else if e.Timeout > 0 {
		args = append(args, fmt.Sprintf("--time=%d", e.Timeout.minutes()))
	}
	return append(append(args, q.Options...), e.note(scriptFile))
}
