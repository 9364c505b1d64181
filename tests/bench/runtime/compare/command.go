package main

import (
	"bufio"
	"io"
	"log"
	"os"
	"os/exec"
	"strings"
	"syscall"
	"time"
)

// A command is run at least twice, and then until it has had this many runs or this much time.
const (
	mostRuns = 15
	mostTime = 1500 * time.Millisecond
)

type command struct {
	arguments []string
	input     string
	setting   string // An environment variable, or "".
}

type outcome struct {
	output      string
	time, first time.Duration // Until it ended, and until its first output.
	bytes       int64         // Its peak resident size.
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

func (c command) run() (o outcome) {
	child := exec.Command(c.arguments[0], c.arguments[1:]...)
	child.Stdin = strings.NewReader(c.input)
	var complaints strings.Builder
	child.Stderr = &complaints
	if c.setting != "" {
		child.Env = append(os.Environ(), c.setting)
	}
	pipe, err := child.StdoutPipe()
	check(err)
	start := time.Now()
	check(child.Start())
	reader := bufio.NewReader(pipe)
	if _, err := reader.Peek(1); err == nil {
		o.first = time.Since(start)
	}
	output, err := io.ReadAll(reader)
	check(err)
	if err := child.Wait(); err != nil {
		log.Fatalf("%s: %v\n%s", strings.Join(c.arguments, " "), err, complaints.String())
	}
	o.output, o.time = string(output), time.Since(start)
	o.bytes = child.ProcessState.SysUsage().(*syscall.Rusage).Maxrss * 1024
	return o
}

func (c command) best() outcome {
	start := time.Now()
	best := c.run()
	for runs := 1; runs < 2 || (runs < mostRuns && time.Since(start) < mostTime); runs++ {
		o := c.run()
		agree(c.arguments[0], o, best)
		if o.time < best.time {
			best = o
		}
	}
	return best
}
