//go:build unix

package simulator

import (
	"crypto/rand"
	"io"
	"os"
	"os/exec"
	"syscall"
)

// watchdogScript waits for the end of its stdin, which also comes when we are killed outright.
// It then kills its process group, and first what has left the group, as MPI ranks and daemons
// do. Where there is a /proc, those are known by the mark in their environment.
const watchdogScript = `trap '' HUP INT TERM
read -r _
for _ in 1 2 3 4 5; do
	marked=$(grep -lsF "$1" /proc/[0-9]*/environ)
	[ -n "$marked" ] || break
	for path in $marked; do
		path=${path#/proc/}
		kill -s KILL "${path%/*}"
	done
done
kill -s KILL 0`

// tree is a program with all that it starts. A watchdog leads its process group, so there is
// no moment at which the program runs unwatched, and the group's id cannot be reused.
type tree struct {
	watchdog *exec.Cmd
	lifeline io.Closer
	mark     string // in the environment of all its processes
	ended    bool
}

func newWatchdog(mark string) *exec.Cmd {
	watchdog := exec.Command("/bin/sh", "-c", watchdogScript, "hullfront-watchdog", mark)
	shield(watchdog)
	return watchdog
}

func startTree(cmd *exec.Cmd) (*tree, error) {
	mark := "HULLFRONT_PROCESS=" + rand.Text()
	t := &tree{watchdog: newWatchdog(mark), mark: mark}
	var err error
	if t.lifeline, err = t.watchdog.StdinPipe(); err != nil {
		return nil, err
	}
	if err := t.watchdog.Start(); err != nil {
		return nil, err
	}
	cmd.Env = append(cmd.Env, mark)
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true, Pgid: t.watchdog.Process.Pid}
	if err := cmd.Start(); err != nil {
		t.release()
		return nil, err
	}
	return t, nil
}

func (t *tree) askToEnd() { _ = syscall.Kill(-t.watchdog.Process.Pid, syscall.SIGTERM) }

// kill ends the whole tree.
func (t *tree) kill() {
	_ = t.lifeline.Close()
	gone := make(chan struct{})
	go func() {
		defer close(gone)
		_ = t.watchdog.Wait() // it ends by killing itself
	}()
	if !closedWithin(endGrace, gone) { // on a busy machine: another, outside the group, finishes its search
		if relief := newWatchdog(t.mark); relief.Start() == nil {
			go func() { _ = relief.Wait() }()
		}
	}
	_ = syscall.Kill(-t.watchdog.Process.Pid, syscall.SIGKILL) // in case the program killed the watchdog
	t.ended = true
}

// release ends only the process group, which spares a well-behaved program the search of /proc.
func (t *tree) release() {
	if !t.ended {
		_ = syscall.Kill(-t.watchdog.Process.Pid, syscall.SIGKILL)
		_ = t.watchdog.Wait()
	}
}

// shield keeps the terminal's Ctrl-C from a command, which we end ourselves.
func shield(cmd *exec.Cmd) { cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true} }

// crashOf returns nil for a program that exited by itself.
func crashOf(state *os.ProcessState) error {
	if state.Exited() {
		return nil
	}
	return interruption(Failed, "the program was ended by a %v", state)
}
