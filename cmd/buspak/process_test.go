//go:build unix

package main

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// childMode makes the test binary be the command: "plain", or at a "terminal".
const childMode = "BUSPAK_TEST_CHILD"

func TestMain(m *testing.M) {
	switch os.Getenv(childMode) {
	case "plain":
		main()
	case "terminal":
		p := &process{stdin: os.Stdin, interactive: true, stdout: &stream{to: os.Stdout, isTerminal: true}, stderr: &stream{to: os.Stdout, isTerminal: true}}
		os.Exit(p.main(context.Background(), os.Args[1:]))
	}
	os.Exit(m.Run())
}

// A child is the command in a process of its own.
type child struct {
	*exec.Cmd
	t      *testing.T
	stdin  io.WriteCloser
	pipe   io.ReadCloser
	stdout *bufio.Reader
	stderr strings.Builder
}

func startChild(t *testing.T, mode, args string) *child {
	t.Helper()
	self, err := os.Executable()
	require.NoError(t, err)
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute) // so that a hang fails
	t.Cleanup(cancel)
	c := &child{Cmd: exec.CommandContext(ctx, self, strings.Fields(args)...), t: t}
	c.Env, c.Stderr = append(os.Environ(), childMode+"="+mode, "GORACE=atexit_sleep_ms=0"), &c.stderr
	c.stdin, err = c.StdinPipe()
	require.NoError(t, err)
	c.pipe, err = c.StdoutPipe()
	require.NoError(t, err)
	c.stdout = bufio.NewReader(c.pipe)
	require.NoError(t, c.Start())
	return c
}

// await reads standard output up to some text, and returns it all.
func (c *child) await(text string) string {
	c.t.Helper()
	var seen strings.Builder
	for !strings.HasSuffix(seen.String(), text) {
		b, err := c.stdout.ReadByte()
		require.NoError(c.t, err, "waiting for %q, after %q", text, &seen)
		seen.WriteByte(b)
	}
	return seen.String()
}

func (c *child) send(text string) {
	c.t.Helper()
	_, err := io.WriteString(c.stdin, text)
	require.NoError(c.t, err)
}

func (c *child) signal(sig os.Signal) {
	c.t.Helper()
	require.NoError(c.t, c.Process.Signal(sig))
}

// status is -1 if a signal killed the process.
func (c *child) status() int {
	_ = c.Wait()
	return c.ProcessState.ExitCode()
}

// writeBusyProgram writes a program that leaves a card in the buffers of the
// printer, the punch and a tape, and is then kept busy by an instruction. The
// teleprinter tells when it has come that far.
func writeBusyProgram(t *testing.T, busy string) {
	t.Helper()
	t.Chdir(t.TempDir())
	writeFile(t, "busy.bp", `busy
decimal
go,	open 1 1 3
	clrstr 120 card
	mvx 3 word card
	puncrd card
	wrtape 1 card goto go
	prnlin card
	type 3 card
	tcr
busy,	`+busy+`
	goto busy
word,	text /one/
card,	card+120/
start go
`)
}

const busyFiles = " -punch punched -tape 1=a.tap busy.bp"

func assertFlushed(t *testing.T) {
	t.Helper()
	assert.Equal(t, "ONE\n", readFile(t, "punched"))
	assert.Equal(t, outcome{stdout: "ONE\n"}, invoke(t, false, "", "tape", "print", "a.tap"))
}

func TestSignalFlushesFiles(t *testing.T) {
	for name, c := range map[string]struct {
		busy, flags string
		signal      os.Signal
	}{
		"in a loop":          {"nop", "", os.Interrupt},
		"terminated":         {"nop", "", syscall.SIGTERM},
		"waiting for a key":  {"typein 1 card", "", os.Interrupt},
		"waiting for a card": {"rdcrd card goto go", " -cards -", os.Interrupt},
	} {
		t.Run(name, func(t *testing.T) {
			writeBusyProgram(t, c.busy)
			run := startChild(t, "plain", "run -printer printed -lcov lcov"+c.flags+busyFiles)
			run.await("ONE\n")
			run.signal(c.signal)
			assert.Equal(t, 130, run.status())
			assert.Regexp(t, `^buspak: interrupted at busy.bp:1[12] \(address \d+\)\n$`, run.stderr.String())
			assertFlushed(t)
			assert.Equal(t, "ONE\n", readFile(t, "printed"))
			assert.Contains(t, readFile(t, "lcov"), "DA:3,1\n")
		})
	}
}

func TestClosedPipeFlushesFiles(t *testing.T) {
	writeBusyProgram(t, "prnlin card")
	run := startChild(t, "plain", "run"+busyFiles)
	run.await("ONE\n")
	require.NoError(t, run.pipe.Close())
	assert.Equal(t, 1, run.status())
	assert.Equal(t, 1, strings.Count(run.stderr.String(), "broken pipe"), run.stderr.String())
	assertFlushed(t)
}

func TestCtrlCStopsTheProcessor(t *testing.T) {
	t.Chdir(t.TempDir())
	writeFile(t, "loop.s", "loop\n100/\ngo,\tlaw 101\n\tpls\n\ttls\n\tjmp .\nstart go\n")
	run := startChild(t, "plain", "pdp7 -punch punched loop.s")
	run.await("A")
	run.signal(os.Interrupt)
	assert.Equal(t, 130, run.status())
	assert.Contains(t, run.stderr.String(), "interrupted at PC=00103")
	assert.Equal(t, "A", readFile(t, "punched"))
}

func TestInquiryDoesNotWaitForAPipe(t *testing.T) {
	writeBusyProgram(t, "inquiry goto yes\n\ttss 1 goto busy\n\ttcr\nagain,\tinquiry goto yes\n\tgoto again\nyes,\tstop")
	run := startChild(t, "plain", "run -printer="+busyFiles)
	run.await("ONE\n\n")
	run.send("\n")
	assert.Equal(t, 0, run.status())
	assert.Contains(t, run.stderr.String(), "stopped at busy.bp:16")
}

func TestCtrlCEndsOnlyOneDebuggerCommand(t *testing.T) {
	for _, command := range []string{"step 2000000000", "continue"} {
		t.Run(command, func(t *testing.T) {
			writeBusyProgram(t, "nop")
			debug := startChild(t, "terminal", "debug -printer="+busyFiles)
			debug.await(debugPrompt)
			debug.signal(os.Interrupt)
			assert.Equal(t, "\n"+debugPrompt, debug.await(debugPrompt))

			debug.send(command + "\n")
			debug.await("ONE\n")
			debug.signal(os.Interrupt)
			assert.Regexp(t, `^interrupted\nbusy.bp:1[12]: .*\n\(buspak\) $`, debug.await(debugPrompt))

			debug.send("jump go\n")
			debug.await(debugPrompt)
			debug.send("step 2\n")
			assert.Equal(t, "busy.bp:5: mvx 3 word card\n"+debugPrompt, debug.await(debugPrompt))
			debug.send("quit\n")
			assert.Equal(t, 0, debug.status())
			assertFlushed(t)
		})
	}
}

func TestCtrlCEndsADebuggerScript(t *testing.T) {
	writeBusyProgram(t, "nop")
	debug := startChild(t, "plain", "debug -printer="+busyFiles)
	debug.send("continue\ncontinue\n")
	debug.await("ONE\n")
	debug.signal(os.Interrupt)
	assert.Equal(t, 130, debug.status())
	assertFlushed(t)
}

func TestProgressGivesWay(t *testing.T) {
	writeBusyProgram(t, "nop")
	run := startChild(t, "terminal", "run -printer="+busyFiles)
	run.await("ONE\n")
	assert.Regexp(t, `^\rbuspak: \d+ million instructions, 0 cards$`, run.await(" cards"))
	run.signal(os.Interrupt)
	assert.Regexp(t, `\r {39,}\rbuspak: interrupted$`, run.await("interrupted"))
	assert.Equal(t, 130, run.status())
}

// The job spends nearly all of its time in CHECKPOINT, so most kills land inside
// one. The verdict is the same wherever they land.
func TestKillAndRestart(t *testing.T) {
	source, cards := readFile(t, "testdata/job.bp"), deck(85)
	const files = " -tape 1=a.tap -dectape 8=a.dt -printer printed -punch punched job.bp"
	setUp := func(t *testing.T) {
		t.Helper()
		t.Chdir(t.TempDir())
		writeFile(t, "job.bp", source)
		writeFile(t, "cards", cards)
	}
	setUp(t)
	require.Zero(t, invoke(t, false, "", strings.Fields("run -cards cards"+files)...).status)
	wholeTape := readFile(t, "a.tap")

	for checkpoints := 1; checkpoints <= 7; checkpoints++ {
		t.Run(fmt.Sprint("after checkpoint ", checkpoints), func(t *testing.T) {
			setUp(t)
			run := startChild(t, "plain", "run -cards -"+files)
			run.send(cards) // with no end of file, so the job cannot finish
			for range checkpoints {
				run.await("CKP\n")
			}
			time.Sleep(time.Duration(checkpoints-1) * 200 * time.Microsecond)
			run.signal(os.Kill)
			require.Equal(t, -1, run.status())
			before := map[string]string{"printed": readFile(t, "printed"), "punched": readFile(t, "punched")}

			restart := invoke(t, false, "", strings.Fields("run -restart -cards cards"+files)...)
			require.Zero(t, restart.status, restart.stderr)
			assert.Equal(t, wholeTape, readFile(t, "a.tap"))

			skipped, err := strconv.Atoi(regexp.MustCompile(`after (\d+) cards`).FindStringSubmatch(restart.stderr)[1])
			require.NoError(t, err)
			assert.GreaterOrEqual(t, skipped, 10*checkpoints)
			rest := strings.Join(slices.Collect(strings.Lines(cards))[skipped:], "")
			for name, kept := range before {
				assert.True(t, strings.HasPrefix(cards, kept), "%s is the start of the deck", name)
				assert.GreaterOrEqual(t, len(kept)+len(rest), len(cards), "%s has lost nothing", name)
				assert.Equal(t, strings.TrimSuffix(kept, "\n")+"\n"+rest, readFile(t, name))
			}
		})
	}
}
