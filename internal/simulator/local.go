package simulator

import (
	"context"
	"errors"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"time"
)

const (
	// endGrace is the time that a program gets to tidy up after it is asked to end.
	endGrace = 2 * time.Second
	// stopGrace is the same when a user waits: a stop is to answer within two seconds.
	stopGrace = time.Second
	// pipeGrace is the time that a child such as tee gets to pass on the last of the output.
	pipeGrace = 500 * time.Millisecond

	problemVariable = "HULLFRONT_PROBLEM_DIR"
)

// runLocally makes one attempt on this machine. It returns nil if the program exited with 0.
func (e *evaluation) runLocally(ctx context.Context) error {
	e.running.Add(1)
	defer e.running.Add(-1)
	if err := e.makeFolder(); err != nil {
		return err
	}
	var timeout <-chan time.Time // of the whole chain
	if e.Timeout > 0 {
		timeout = time.After(time.Duration(e.Timeout))
	}
	for i, words := range e.arguments(e.x) {
		if ending := e.runCommand(ctx, words, e.isMarked(i), timeout); ending != nil {
			return e.inChain(ending, i)
		}
	}
	return nil
}

func (e *evaluation) runCommand(ctx context.Context, words []string, isMarked bool, timeout <-chan time.Time) error {
	cmd := exec.Command(within(e.folder, words[0]), words[1:]...)
	cmd.Dir = e.folder
	// Dakota's drivers expect to find their neighbours on the PATH.
	cmd.Env = append(cmd.Environ(), problemVariable+"="+e.problem, "PATH="+os.Getenv("PATH")+string(os.PathListSeparator)+e.problem)
	cmd.Env = append(cmd.Env, slotVariable+"="+strconv.Itoa(e.turn.Slot))
	if e.Protocol == JSON {
		stdin, err := os.Open(e.note(designFile))
		if err != nil {
			return &MachineError{"open the program's input", err}
		}
		defer stdin.Close()
		cmd.Stdin = stdin
	}

	const keeping = "keep the program's output"
	stdout, err := newCapture(filepath.Join(e.folder, stdoutFile))
	if err != nil {
		return &MachineError{keeping, err}
	}
	stderr, err := newCapture(filepath.Join(e.folder, stderrFile))
	if err != nil {
		return &MachineError{keeping, errors.Join(err, stdout.finish())}
	}
	if isMarked {
		_, _ = io.WriteString(stdout.inlet, lastCommandMark+"\n") // finish tells of a fault
	}
	ending := e.supervise(ctx, cmd, stdout, stderr, timeout)
	if err := errors.Join(stdout.finish(), stderr.finish()); err != nil {
		return &MachineError{keeping, err}
	}
	return ending
}

// supervise runs the command, and leaves none of its processes behind.
func (e *evaluation) supervise(ctx context.Context, cmd *exec.Cmd, stdout, stderr *capture, timeout <-chan time.Time) error {
	cmd.Stdout, cmd.Stderr = stdout.inlet, stderr.inlet
	processes, err := startTree(cmd)
	if err != nil {
		return &MachineError{"start the program", err}
	}
	defer processes.release()
	_ = stdout.inlet.Close()
	_ = stderr.inlet.Close()
	exited := make(chan struct{})
	go func() {
		defer close(exited)
		_ = cmd.Wait() // ProcessState tells the same
	}()

	var ending error
	grace := endGrace
	select {
	case <-exited:
		ending = exitOf(ctx, cmd.ProcessState)
		if closedWithin(pipeGrace, stdout.done, stderr.done) && ending == nil {
			return nil
		}
	case <-timeout:
		ending = timeoutFailure(e.Timeout)
	case <-ctx.Done():
		ending, grace = ctx.Err(), stopGrace
	}
	processes.askToEnd()
	closedWithin(grace, exited)
	processes.kill()
	_ = cmd.Process.Kill()
	closedWithin(grace/4, exited, stdout.done, stderr.done)
	return ending
}

func exitOf(ctx context.Context, state *os.ProcessState) error {
	crash := crashOf(state)
	if crash == nil {
		return exitFailure(state.ExitCode())
	}
	// A service manager signals the program along with us, which is no failure of the design.
	if closedWithin(100*time.Millisecond, ctx.Done()) {
		return ctx.Err()
	}
	return crash
}

func closedWithin(limit time.Duration, channels ...<-chan struct{}) bool {
	deadline := time.After(limit)
	for _, channel := range channels {
		select {
		case <-channel:
		case <-deadline:
			return false
		}
	}
	return true
}
