// Compares built Honeysuckle programs with Go, with C and with the floor, in one run:
//
//	compare HPLC FLOOR NBODY [NAME…]
//
// It is run in the folder above. It fails if any results differ; a missed goal is only shown.
package main

import (
	"fmt"
	"log"
	"os"
	"path/filepath"
	"runtime"
	"sort"
	"strconv"
	"strings"
	"time"
)

type program struct {
	name, input string
	goal        float64 // Go's time divided by ours; 0 if there is none.
	hasFloor    bool
}

const megabyte = "1048576\n"

var programs = []program{
	{"call", "", 5, true},
	{"shared", "", 5, true},
	{"chain", "", 4, true},
	{"million", "", 10, true},
	{"farm", "", 0.9, false},
	{"select", "", 1, false},
	{"sieve", "", 1, false},
	{"move", megabyte, 0, false},
	{"tree", "", 1 / 1.5, false},
	{"insert", "", 1 / 1.5, false},
	{"msort", "2000000\n", 0, false},
}

var hplc, floor, nbodyInC, scratch string

func verdict(met bool) string {
	if met {
		return "met"
	}
	return "MISSED"
}

func build(name string) string {
	executable := filepath.Join(scratch, name)
	command{arguments: []string{hplc, "build", "programs/" + name + ".hpl", "-o", executable}}.run()
	return executable
}

func agree(name string, ours, theirs outcome) {
	if ours.output != theirs.output {
		log.Fatalf("%s gives %q, but its counterpart %q", name, ours.output, theirs.output)
	}
}

// goAtItsBest runs a counterpart on one core and on two.
func goAtItsBest(p program) (best outcome, cores int) {
	for n := 1; n <= 2; n++ {
		o := command{[]string{filepath.Join(scratch, "counterparts"), p.name}, p.input,
			"GOMAXPROCS=" + strconv.Itoa(n)}.best()
		if n == 1 || o.time < best.time {
			best, cores = o, n
		}
	}
	return best, cores
}

// furtherGoal measures what is asked of a program besides its speed against Go.
func furtherGoal(p program, executable string, ours, theirs outcome) string {
	switch p.name {
	case "million":
		return fmt.Sprintf("million: %d bytes a process (Go %d); goal at most 300: %s\n",
			ours.bytes/1e6, theirs.bytes/1e6, verdict(ours.bytes <= 300e6))
	case "farm":
		alone := command{[]string{executable}, "", "HONEYSUCKLE_THREADS=1"}.best()
		agree(p.name, alone, theirs)
		gain := alone.time.Seconds() / ours.time.Seconds()
		return fmt.Sprintf("farm: %.2f times its speed on one worker; goal 1.8: %s\n", gain,
			verdict(gain >= 1.8))
	case "move":
		small := command{[]string{executable}, "2\n", ""}.best()
		growth := ours.time.Seconds() / small.time.Seconds()
		return fmt.Sprintf("move: 1 MB takes %.2f times as long as 2 bytes; goal constant, to 1.25: %s\n",
			growth, verdict(growth <= 1.25))
	}
	return ""
}

func compare(p program) (further string) {
	executable := build(p.name)
	ours := command{[]string{executable}, p.input, ""}.best()
	theirs, cores := goAtItsBest(p)
	agree(p.name, ours, theirs)
	lowest := ""
	if p.hasFloor {
		bare := command{arguments: []string{floor, p.name}}.best()
		agree(p.name, ours, bare)
		lowest = fmt.Sprintf("%.1f", milliseconds(bare.time))
	}
	ratio := theirs.time.Seconds() / ours.time.Seconds()
	fmt.Printf("%-8s %9.1f %9.1f %6d %9s %7.2f", p.name, milliseconds(ours.time),
		milliseconds(theirs.time), cores, lowest, ratio)
	if p.goal > 0 {
		fmt.Printf(" %6.2f %s", p.goal, verdict(ratio >= p.goal))
	}
	fmt.Println()
	return furtherGoal(p, executable, ours, theirs)
}

// nbody is arithmetic on reals in one process, so its peer is C.
func nbody() {
	const steps = "1000000\n"
	ours := command{[]string{build("nbody")}, steps, ""}.best()
	theirs := command{[]string{nbodyInC}, steps, ""}.best()
	agree("nbody", ours, theirs)
	fmt.Printf("nbody: hplc %.1f, C %.1f, speed %.2f\n", milliseconds(ours.time),
		milliseconds(theirs.time), theirs.time.Seconds()/ours.time.Seconds())
}

func latency() {
	fields := strings.Fields(command{arguments: []string{build("latency")}}.run().output)
	for column, since := range []string{"a request", "a timer's deadline"} {
		var samples []float64
		for i := column; i < len(fields); i += 2 {
			nanoseconds, err := strconv.ParseFloat(fields[i], 64)
			check(err)
			samples = append(samples, nanoseconds/1000)
		}
		sort.Float64s(samples)
		fmt.Printf("pre-emption, from %s: median %.2f µs, 99th percentile %.2f µs\n", since,
			samples[len(samples)/2], samples[len(samples)*99/100])
	}
}

func milliseconds(d time.Duration) float64 {
	return d.Seconds() * 1000
}

func main() {
	log.SetFlags(0)
	if len(os.Args) < 4 {
		log.Fatal("usage: compare HPLC FLOOR NBODY [NAME…]")
	}
	hplc, floor, nbodyInC = os.Args[1], os.Args[2], os.Args[3]
	chosen := " " + strings.Join(os.Args[4:], " ") + " "
	wanted := func(name string) bool { return len(os.Args) == 4 || strings.Contains(chosen, " "+name+" ") }
	var err error
	scratch, err = os.MkdirTemp("", "honeysuckle-bench")
	check(err)
	defer os.RemoveAll(scratch)
	command{arguments: []string{"go", "build", "-buildvcs=false", "-o", scratch, "./counterparts"}}.run()

	fmt.Printf("%s, %d cores. Milliseconds from start to exit, the best of up to %d runs.\n",
		runtime.Version(), runtime.NumCPU(), mostRuns)
	fmt.Printf("%-8s %9s %9s %6s %9s %7s %6s\n", "", "hplc", "Go", "cores", "floor", "speed", "goal")
	further := ""
	for _, p := range programs {
		if wanted(p.name) {
			further += compare(p)
		}
	}
	fmt.Print(further)
	if wanted("nbody") {
		nbody()
	}
	if wanted("latency") {
		latency()
	}
	if wanted("turnaround") {
		turnaround()
	}
	if wanted("checking") {
		checking()
	}
}
