package main

import (
	"fmt"
	"os"
	"path/filepath"
	"sort"
	"strings"
	"time"
)

// A pipeline of this many different stages comes to 1,000 lines of Honeysuckle.
const stages, edits = 42, 7

// A language gives the text of that pipeline in parts. A stage and its use are formats of the
// stage's number; the head is a format of the number that each edit changes.
type language struct {
	file                             string
	head, stage, middle, use, ending string
}

var honeysuckle = language{"turnaround.hpl", `collection Turnaround

  imports
    from Environment
      service Console
      value text

  service Stream is
    receive a Natural

  process source is
    {
      interface
        client of Stream

      send %d to Stream
    }
`, `
  process stage%[1]d is
    {
      interface
        provider of Stream alias input
        client of Stream alias output

      named Natural x

      repeat
        always
          sequence
            receive x from input
            repeat
              for each Natural from 1 for %[1]d
                if
                  is ((x \ 2) = 0)
                    assign x ((x ÷ 2) + Natural)
                  otherwise
                    assign x (((3 × x) + %[1]d) \ 1000003)
            send x to output
    }
`, fmt.Sprintf(`
  process sink is
    {
      interface
        provider of Stream
        client of Console

      named Natural x

      repeat
        always
          sequence
            receive x from Stream
            send (text of ( x ) + "\n") to Console
    }

  process main is
    {
      interface
        client of Console

      network
        repeat for %[1]d
          Stream > Stream
        Stream:%[1]d > Console

      parallel
        source
`, stages+1), "        stage%d\n", "        sink\n    }\n"}

var golang = language{"turnaround.go", `package main

import "fmt"

func source(output chan<- uint64) {
	output <- %d
	close(output)
}

func then(input chan uint64, stage func(<-chan uint64, chan<- uint64)) chan uint64 {
	output := make(chan uint64)
	go stage(input, output)
	return output
}
`, `
func stage%[1]d(input <-chan uint64, output chan<- uint64) {
	for x := range input {
		for i := uint64(1); i <= %[1]d; i++ {
			if x%%2 == 0 {
				x = x/2 + i
			} else {
				x = (3*x + %[1]d) %% 1000003
			}
		}
		output <- x
	}
	close(output)
}
`, `
func main() {
	stream := make(chan uint64)
	go source(stream)
`, "\tstream = then(stream, stage%d)\n", "\tfor x := range stream {\n\t\tfmt.Println(x)\n\t}\n}\n"}

// runAfterEdit writes the pipeline with `seed` as its input, and gives it to `tool run`.
func (l language) runAfterEdit(tool string, seed int64) (o outcome, lines int) {
	text := fmt.Sprintf(l.head, seed)
	uses := ""
	for i := 1; i <= stages; i++ {
		text += fmt.Sprintf(l.stage, i)
		uses += fmt.Sprintf(l.use, i)
	}
	text += l.middle + uses + l.ending
	path := filepath.Join(scratch, l.file)
	check(os.WriteFile(path, []byte(text), 0o600))
	return command{arguments: []string{tool, "run", path}}.run(), strings.Count(text, "\n")
}

func turnaround() {
	var ours, theirs []float64
	var lines int
	for i := 0; i < edits; i++ {
		seed := time.Now().UnixMicro() // No cache has seen this text.
		var our outcome
		our, lines = honeysuckle.runAfterEdit(hplc, seed)
		their, _ := golang.runAfterEdit("go", seed)
		agree("turnaround", our, their)
		ours, theirs = append(ours, milliseconds(our.first)), append(theirs, milliseconds(their.first))
	}
	sort.Float64s(ours)
	sort.Float64s(theirs)
	our, their := ours[edits/2], theirs[edits/2]
	fmt.Printf("turnaround, %d lines, median of %d edits: hplc run %.1f ms, go run %.1f ms, "+
		"%.1f times sooner; goal 5: %s\n", lines, edits, our, their, their/our, verdict(their/our >= 5))
}
