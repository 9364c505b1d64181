// The Go counterparts of ../programs, with unbuffered channels. The argument names one.
package main

import (
	"fmt"
	"os"
)

var programs = map[string]func(){
	"call":    call,
	"shared":  shared,
	"chain":   func() { chain(1000, 5000) },
	"million": func() { chain(1000000, 3) },
	"farm":    farm,
	"select":  selection,
	"sieve":   sieve,
	"move":    move,
	"tree":    trees,
	"insert":  insertion,
	"msort":   mergeSort,
}

func main() {
	if len(os.Args) != 2 || programs[os.Args[1]] == nil {
		fmt.Fprintln(os.Stderr, "usage: counterparts PROGRAM")
		os.Exit(2)
	}
	programs[os.Args[1]]()
}
