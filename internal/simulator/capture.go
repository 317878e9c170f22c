package simulator

import (
	"errors"
	"io"
	"os"
)

// maxCapture is how much of the end of stdout, and of stderr, is kept.
const maxCapture = 4 << 20

// capture copies a program's output to a file as it comes, and drops the start of a long one.
type capture struct {
	file  *os.File
	size  int64
	pipe  *os.File
	inlet *os.File // the program's end of the pipe
	done  chan struct{}
	err   error
}

// newCapture goes on after what an earlier command has left in the file, on a line of its own.
func newCapture(path string) (*capture, error) {
	file, err := os.OpenFile(path, os.O_RDWR|os.O_CREATE, 0o666)
	if err != nil {
		return nil, err
	}
	c := &capture{file: file, done: make(chan struct{})}
	if c.size, err = file.Seek(0, io.SeekEnd); err == nil {
		c.pipe, c.inlet, err = os.Pipe()
	}
	if err != nil {
		return nil, errors.Join(err, file.Close())
	}
	c.endLine()
	go func() {
		defer close(c.done)
		_, _ = io.Copy(c, c.pipe) // ends with an error when finish gives up
	}()
	return c, nil
}

// endLine keeps the last word of one command from joining the first number of the next.
func (c *capture) endLine() {
	last := make([]byte, 1)
	if n, _ := c.file.ReadAt(last, c.size-1); n == 1 && last[0] != '\n' && last[0] != 0 { // UTF-16 ends in a zero
		_, _ = c.Write([]byte("\n"))
	}
}

// Write keeps its error for finish and goes on draining, so that the program never blocks.
func (c *capture) Write(data []byte) (int, error) {
	if c.err == nil && c.size >= 2*maxCapture {
		c.err = c.trim()
	}
	if c.err == nil {
		_, c.err = c.file.WriteAt(data, c.size)
		c.size += int64(len(data))
	}
	return len(data), nil
}

func (c *capture) trim() error {
	end := io.NewSectionReader(c.file, c.size-maxCapture, maxCapture)
	if _, err := io.Copy(io.NewOffsetWriter(c.file, 0), end); err != nil {
		return err
	}
	c.size = maxCapture
	return c.file.Truncate(c.size)
}

// finish keeps all that is in the pipe by now, however slow the disk is, and gives up on whatever still holds it.
func (c *capture) finish() error {
	_ = c.inlet.Close()
	c.drain()
	_ = c.pipe.Close()
	<-c.done
	if c.err == nil && c.size > maxCapture {
		c.err = c.trim()
	}
	return errors.Join(c.err, c.file.Close())
}
