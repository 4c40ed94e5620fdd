// Bench times the buspak command against GnuCOBOL and SIMH, and measures its peak
// memory. Run it from the root of the checkout:
//
//	go run ./internal/bench
//
// It needs cobc, pdp7 and GNU time, from Debian's gnucobol3, simh and time.
package main

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"flag"
	"fmt"
	"io"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"
)

type bench struct {
	dir           string
	rounds, cards int
}

func main() {
	log.SetFlags(0)
	var b bench
	flag.IntVar(&b.rounds, "rounds", 9, "run each pair `n` times")
	flag.IntVar(&b.cards, "cards", 1_000_000, "the size of the payroll's deck")
	flag.Parse()
	var err error
	if b.dir, err = os.MkdirTemp("", "buspak-bench"); err != nil {
		log.Fatal(err)
	}
	if err := errors.Join(b.run(), os.RemoveAll(b.dir)); err != nil {
		log.Fatal(err)
	}
}

func (b *bench) run() error {
	if b.rounds < 1 || b.cards < 1 {
		return errors.New("-rounds and -cards must be positive")
	}
	for _, part := range []func() error{b.build, b.payroll, b.nativeLoop, b.memory} {
		if err := part(); err != nil {
			return err
		}
	}
	return nil
}

func (b *bench) path(name string) string { return filepath.Join(b.dir, name) }

func (b *bench) build() error {
	_, err := execute("go", "build", "-o", b.path("buspak"), "./cmd/buspak")
	if err == nil {
		_, err = execute("cobc", "-x", "-free", "-O2", "-o", b.path("cobol"), "examples/payroll/payroll.cob")
	}
	return err
}

func (b *bench) payrollCommand() []string {
	return []string{b.path("buspak"), "run", "-cards", b.path("deck"), "-printer", b.path("ours"), "examples/payroll/payroll.bp"}
}

func (b *bench) payroll() error {
	if err := writeDeck(b.path("deck"), b.cards); err != nil {
		return err
	}
	peer := []string{b.path("cobol"), b.path("deck"), b.path("theirs")}
	return b.race(fmt.Sprintf("payroll, %d cards", b.cards), "GnuCOBOL", b.payrollCommand(), peer, func(_, _ []byte) error {
		ours, err := takeDigest(b.path("ours"))
		theirs, peerErr := takeDigest(b.path("theirs"))
		if err == nil && peerErr == nil && !bytes.Equal(ours, theirs) {
			return errors.New("the two reports differ")
		}
		return errors.Join(err, peerErr)
	})
}

func (b *bench) nativeLoop() error {
	ours := []string{b.path("buspak"), "pdp7", "examples/nativeloop/loop.s"}
	return b.race("native loop", "SIMH", ours, []string{"pdp7", "examples/nativeloop/loop.simh"}, func(ours, theirs []byte) error {
		if ac := []byte("572475"); !bytes.Contains(ours, ac) || !bytes.Contains(theirs, ac) {
			return fmt.Errorf("the loop ended wrongly:\n%s%s", ours, theirs)
		}
		return nil
	})
}

// race runs the two commands in turn, so that both meet the same load.
func (b *bench) race(work, peerName string, ours, peer []string, check func(ours, theirs []byte) error) error {
	var seconds [2][]float64
	var ratios []float64
	for round := range b.rounds {
		var outputs [2][]byte
		for side, command := range [][]string{ours, peer} {
			start := time.Now()
			output, err := execute(command...)
			if err != nil {
				return err
			}
			seconds[side], outputs[side] = append(seconds[side], time.Since(start).Seconds()), output
		}
		if err := check(outputs[0], outputs[1]); err != nil {
			return err
		}
		ratios = append(ratios, seconds[1][round]/seconds[0][round])
	}
	fmt.Printf("%s: ours %.2f s, %s %.2f s; median ratio %.2fx (%.2f to %.2f in %d rounds)\n",
		work, median(seconds[0]), peerName, median(seconds[1]), median(ratios), slices.Min(ratios), slices.Max(ratios), b.rounds)
	return nil
}

func (b *bench) memory() error {
	for _, scale := range []int{1, 10} {
		if err := writeDeck(b.path("deck"), scale*b.cards); err != nil {
			return err
		}
		if err := b.showPeak(fmt.Sprintf("payroll, %d cards", scale*b.cards), b.payrollCommand()); err != nil {
			return err
		}
		// Sense switch 1 has the program fill a reel, and without it it copies one.
		feet := 2400 * scale
		tapeJob := []string{b.path("buspak"), "run", "-reel-feet", strconv.Itoa(feet), "internal/bench/reel.bp", "-tape"}
		if _, err := execute(append(tapeJob, "2="+b.path("full.tap"), "-sense", "1")...); err != nil {
			return err
		}
		if err := b.showPeak(fmt.Sprintf("tape copy, %d feet", feet), append(tapeJob, "1="+b.path("full.tap"), "-tape", "2="+b.path("copy.tap"))); err != nil {
			return err
		}
	}
	return nil
}

// showPeak asks GNU time, since a child of this process would inherit its peak.
func (b *bench) showPeak(work string, command []string) error {
	if _, err := execute(slices.Concat([]string{"time", "-f", "%M", "-o", b.path("peak")}, command)...); err != nil {
		return err
	}
	text, err := os.ReadFile(b.path("peak"))
	if err != nil {
		return err
	}
	kilobytes, err := strconv.ParseFloat(strings.TrimSpace(string(text)), 64)
	if err == nil {
		fmt.Printf("%s: peak memory %.1f MB\n", work, kilobytes*1024/1e6)
	}
	return err
}

func execute(command ...string) ([]byte, error) {
	output, err := exec.Command(command[0], command[1:]...).CombinedOutput()
	if err != nil {
		return nil, fmt.Errorf("%s: %w\n%s", strings.Join(command, " "), err, output)
	}
	return output, nil
}

// takeDigest removes the file too, so that no round pays to empty the last one's.
func takeDigest(path string) ([]byte, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	digest := sha256.New()
	_, err = io.Copy(digest, f)
	return digest.Sum(nil), errors.Join(err, f.Close(), os.Remove(path))
}

func median(values []float64) float64 {
	sorted := slices.Sorted(slices.Values(values))
	return (sorted[len(sorted)/2] + sorted[(len(sorted)-1)/2]) / 2
}
