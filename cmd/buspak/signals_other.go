//go:build !unix

package main

import (
	"os"
	"syscall"
)

func endSignals() []os.Signal { return []os.Signal{syscall.SIGTERM} }

func surviveBrokenPipe() {}
