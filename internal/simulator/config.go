// Package simulator evaluates a design with an outside program, on this machine or on Slurm.
//
// Parse reads the [simulator] table of a problem file, New makes a Runner from it, and
// Runner.Evaluate runs the program for one design in a folder of its own.
package simulator

import (
	"strings"
	"time"
)

// Protocol says how a program gets its variables and gives its outputs.
type Protocol string

// The protocols.
const (
	NOMAD  Protocol = "nomad"
	Dakota Protocol = "dakota"
	JSON   Protocol = "json"
	Files  Protocol = "files"
	Manual Protocol = "manual" // there is no program to run, and so no Config
)

// The values of Config.Keep.
const (
	keepAll    = "all"
	keepFailed = "failed"
)

// Config is the [simulator] table. Encoded as TOML, it gives a table that Parse reads back.
type Config struct {
	Command  []string  `toml:"command,omitempty"`
	Outputs  []string  `toml:"outputs"`
	Protocol Protocol  `toml:"protocol"`
	Timeout  Duration  `toml:"timeout,omitempty"` // of one attempt; 0 for none
	Retries  int       `toml:"retries,omitempty"`
	Case     string    `toml:"case,omitempty"`     // a folder copied into each evaluation's
	Geometry string    `toml:"geometry,omitempty"` // where a design's shape goes in its folder
	Keep     string    `toml:"keep,omitempty"`     // whose folders stay: "all" (the default) or "failed"
	Read     []Reading `toml:"read,omitempty"`     // one for each output of the files protocol
	Slurm    Queueing  `toml:"slurm,omitempty"`

	Commands       [][]string `toml:"commands,omitempty"`         // run in turn, instead of Command
	DakotaFormat   string     `toml:"dakota_format,omitempty"`    // of the parameters file
	IgnoreExitCode bool       `toml:"ignore_exit_code,omitempty"` // outputs count however the last command exits
	Show           []string   `toml:"show,omitempty"`             // patterns of the files that a browser may see
}

// chain returns the commands, however they were given.
func (c *Config) chain() [][]string {
	if len(c.Command) > 0 {
		return [][]string{c.Command}
	}
	return c.Commands
}

// Reading is a [[simulator.read]] section: where the files protocol finds one output.
type Reading struct {
	Output    string `toml:"output"`
	File      string `toml:"file"`
	Pattern   string `toml:"pattern,omitempty"`   // its last match counts
	Line      int    `toml:"line,omitempty"`      // from 1, or from -1 at the end; with a pattern, lines below the match
	Column    int    `toml:"column,omitempty"`    // from 1, or from -1 at the end; 0 means 1
	Separator string `toml:"separator,omitempty"` // between columns; by default blanks, or commas in a .csv file

	Heading    string `toml:"heading,omitempty"`      // names the column; Line then counts the rows below it
	MeanOfLast int    `toml:"mean_of_last,omitempty"` // rows, or matches of the pattern

	cautions *cautions // while it is read
}

// Queueing is the [simulator.slurm] table. Slurm's own default applies to what is left empty.
type Queueing struct {
	Partition string   `toml:"partition,omitempty"`
	Time      string   `toml:"time,omitempty"` // in a form that sbatch reads
	Cores     int      `toml:"cores,omitempty"`
	Account   string   `toml:"account,omitempty"`
	Options   []string `toml:"options,omitempty"` // further long options of sbatch
}

// Duration is a span of time that is written as text, such as "2h".
type Duration time.Duration

func (d Duration) String() string {
	text := time.Duration(d).String()
	if strings.HasSuffix(text, "m0s") {
		text = strings.TrimSuffix(text, "0s")
	}
	if strings.HasSuffix(text, "h0m") {
		text = strings.TrimSuffix(text, "0m")
	}
	return text
}

// MarshalText implements encoding.TextMarshaler.
func (d Duration) MarshalText() ([]byte, error) { return []byte(d.String()), nil }

// minutes rounds up, since Slurm counts whole minutes.
func (d Duration) minutes() int64 {
	return int64((time.Duration(d) + time.Minute - 1) / time.Minute)
}
