//go:build unix

package main

import (
	"os"
	"os/signal"
	"syscall"
)

func endSignals() []os.Signal {
	if signal.Ignored(syscall.SIGHUP) { // as under nohup
		return []os.Signal{syscall.SIGTERM}
	}
	return []os.Signal{syscall.SIGTERM, syscall.SIGHUP}
}

// surviveBrokenPipe makes a closed standard output a failed write, which leaves
// time to flush the other files.
func surviveBrokenPipe() { signal.Ignore(syscall.SIGPIPE) }
