//go:build unix

package simulator

import (
	"syscall"
	"time"
)

// largestPipe is the most that a pipe holds. Any more comes from a process that has outlived the program.
const largestPipe = 1 << 20

// drain ends the copying, and takes over what is left without waiting for more.
func (c *capture) drain() {
	pipe, err := c.pipe.SyscallConn()
	if err != nil || c.pipe.SetReadDeadline(time.Now()) != nil {
		return
	}
	<-c.done
	_ = pipe.Control(func(descriptor uintptr) { // which does not block, as it takes a deadline
		data := make([]byte, 16<<10)
		for left := largestPipe; left > 0; {
			count, _ := syscall.Read(int(descriptor), data)
			if count <= 0 {
				return
			}
			_, _ = c.Write(data[:count]) // finish tells of a fault
			left -= count
		}
	})
}
