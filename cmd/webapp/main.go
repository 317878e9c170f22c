// Command webapp is Hullfront: the web application, and its command line.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime"
	"runtime/debug"
	"sync"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/hullfront/hullfront/internal/problem"
	"github.com/hullfront/hullfront/internal/run"
	"github.com/hullfront/hullfront/internal/store"
)

// Exit codes.
const (
	exitFailure  = 1
	exitBadInput = 2
)

// Why a command's context ends.
var (
	errInterrupted = errors.New("interrupted") // by Ctrl-C
	errTerminated  = errors.New("terminated")
)

// garbageShare trades a little time for memory: a run's heap is mostly its history,
// which never becomes garbage, so Go's usual doubling would be wasted.
const garbageShare = 40

// A ballast keeps a small heap from being collected hundreds of times a second, which would take a third
// of a model-based search's time. It counts as live, but is never touched, and so takes no real memory.
const ballastBytes = 48 << 20

func main() {
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(garbageShare)
	}
	ballast := make([]byte, ballastBytes)
	ctx, cancel := context.WithCancelCause(context.Background())
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	go func() {
		cause := errInterrupted
		if <-signals != os.Interrupt {
			cause = errTerminated
		}
		signal.Stop(signals) // so that a second one ends the program at once
		cancel(cause)
	}()
	code := execute(ctx, os.Args[1:], os.Stdin, os.Stdout, os.Stderr)
	runtime.KeepAlive(ballast)
	os.Exit(code)
}

func execute(ctx context.Context, args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	root := serveCommand("webapp")
	root.Short = "Hullfront finds the trade-offs in a design"
	root.Long = "Hullfront finds the trade-offs in a design. Without a command, it serves the web application."
	root.SilenceErrors, root.SilenceUsage, root.SuggestionsMinimumDistance = true, true, 2
	root.Args, root.Version = nil, version()
	root.PersistentFlags().String("data", "", "folder of the database (default: the user's data folder)")
	root.InitDefaultHelpFlag() // or the search for a command takes the word after --help for its value
	root.AddCommand(
		serveCommand("serve"),
		solveCommand(),
		resumeCommand(),
		askCommand(),
		tellCommand(),
		evalCommand(),
		explainCommand(),
		exportCommand(),
		importCommand(),
		hullCommand(),
		benchCommand(),
		methodsCommand(),
		problemsCommand(),
		runsCommand(),
		backupCommand(),
		versionCommand(),
	)
	for _, cmd := range root.Commands() {
		cmd.Args = inPlainWords(cmd.Args)
	}
	isUnderstood := false
	root.PersistentPreRunE = func(cmd *cobra.Command, _ []string) error {
		err := cmd.ValidateRequiredFlags()
		isUnderstood = err == nil
		return err
	}
	root.SetArgs(args)
	root.SetIn(interruptible(ctx, stdin))
	root.SetOut(stdout)
	root.SetErr(stderr)

	cmd, err := root.ExecuteContextC(ctx)
	if err == nil {
		return 0
	}
	fmt.Fprintln(stderr, "webapp:", err)
	if !isUnderstood {
		fmt.Fprintf(stderr, "Usage: %s\nSee '%s --help'.\n", cmd.UseLine(), cmd.CommandPath())
		return exitBadInput
	}
	if isBadInput(err) {
		return exitBadInput
	}
	return exitFailure
}

// inPlainWords replaces cobra's "accepts 1 arg(s), received 0". The usage line follows it.
func inPlainWords(check cobra.PositionalArgs) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		switch {
		case check == nil || check(cmd, args) == nil:
			return nil
		case len(args) == 0:
			return errors.New("an argument is missing")
		default:
			return fmt.Errorf("%q is one argument too many", args[len(args)-1])
		}
	}
}

// interruptible lets a signal end a command that waits for its input.
func interruptible(ctx context.Context, input io.Reader) io.Reader {
	reader, writer := io.Pipe()
	context.AfterFunc(ctx, func() { writer.CloseWithError(context.Cause(ctx)) })
	start := sync.OnceFunc(func() { // only on demand: a background job that reads the terminal is stopped
		go func() {
			_, err := io.Copy(writer, input)
			writer.CloseWithError(err)
		}()
	})
	return readerFunc(func(p []byte) (int, error) {
		start()
		return reader.Read(p)
	})
}

type readerFunc func([]byte) (int, error)

func (read readerFunc) Read(p []byte) (int, error) { return read(p) }

// badInput marks an error as the user's to mend, which exits with 2.
var badInput = run.BadInput

func isBadInput(err error) bool {
	var input *run.InputError
	var faults problem.Faults
	var state run.StateError
	return errors.As(err, &input) || errors.As(err, &faults) || errors.As(err, &state) || errors.Is(err, store.ErrNotFound)
}
