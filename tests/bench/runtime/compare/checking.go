package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
)

// A long program is many numbered copies of one unit, and an entry point that uses each.
type longProgram struct {
	file, head, unit, middle, use, ending string
}

// The unit has a class, a value, a service that branches, both of its ends, and a network.
var longHoneysuckle = longProgram{"long.hpl", `collection Long

  imports
    from Environment
      service Console
      value text

  class Command is
    Deposit
    or Report
`, `
  class Account%[1]d has
    a String Owner%[1]d
    and a Natural Funds%[1]d

  Natural value interest%[1]d
    of
      Natural sum
      Natural years
    is
      if
        is (years = 0)
          sum
        otherwise
          interest%[1]d of ( (sum + (sum ÷ 20)), (years - 1) )

  service Bank%[1]d is
    {
      named Command order

      sequence
        receive order
        if
          order is
            Deposit
              receive a Natural
            Report
              send a Natural
    }

  process teller%[1]d is
    {
      interface
        provider of Bank%[1]d

      named
        Account%[1]d account
        Command wish
        Natural amount

      sequence
        create account : ( "Ada", %[1]d )
        repeat
          always
            sequence
              receive wish from Bank%[1]d
              if
                wish is
                  Deposit
                    sequence
                      receive amount from Bank%[1]d
                      assign account[Funds%[1]d] (account[Funds%[1]d] + amount)
                  Report
                    send interest%[1]d of ( account[Funds%[1]d], 3 ) to Bank%[1]d
    }

  process saver%[1]d is
    {
      interface
        client of Bank%[1]d
        client of Console

      named Natural saved

      sequence
        repeat
          for each Natural from 1 to 10
            sequence
              send Deposit to Bank%[1]d
              send (Natural × 5) to Bank%[1]d
        send Report to Bank%[1]d
        receive saved from Bank%[1]d
        send (text of ( saved ) + "\n") to Console
    }

  process branch%[1]d is
    {
      interface
        client of Console

      network
        Bank%[1]d

      parallel
        teller%[1]d
        saver%[1]d
    }
`, `
  process main is
    {
      interface
        client of Console

      sequence
`, "        branch%d\n", "    }\n"}

var longC = longProgram{"long.c", `#include <stdio.h>

enum command { DEPOSIT, REPORT };
`, `
struct account%[1]d {
  const char *owner;
  unsigned long funds;
};

static unsigned long interest%[1]d(unsigned long sum, unsigned long years) {
  if (years == 0)
    return sum;
  return interest%[1]d(sum + sum / 20, years - 1);
}

static unsigned long teller%[1]d(struct account%[1]d *account, enum command wish,
                                 unsigned long amount) {
  switch (wish) {
  case DEPOSIT:
    account->funds += amount;
    break;
  case REPORT:
    return interest%[1]d(account->funds, 3);
  }
  return 0;
}

static void saver%[1]d(void) {
  struct account%[1]d account = {"Ada", %[1]d};
  for (unsigned long i = 1; i <= 10; i++)
    teller%[1]d(&account, DEPOSIT, i * 5);
  printf("%%lu\n", teller%[1]d(&account, REPORT, 0));
}
`, "\nint main(void) {\n", "  saver%d();\n", "}\n"}

// secondsALine writes the program at about that length, and gives it to the checker.
func (p longProgram) secondsALine(lines int, checker ...string) float64 {
	var units, uses strings.Builder
	for i := 1; i <= lines/strings.Count(p.unit+p.use, "\n"); i++ {
		fmt.Fprintf(&units, p.unit, i)
		fmt.Fprintf(&uses, p.use, i)
	}
	text := p.head + units.String() + p.middle + uses.String() + p.ending
	path := filepath.Join(scratch, p.file)
	check(os.WriteFile(path, []byte(text), 0o600))
	return command{append(checker, path), "", "CCACHE_DISABLE=1"}.best().time.Seconds() /
		float64(strings.Count(text, "\n"))
}

func checking() {
	small := longHoneysuckle.secondsALine(10000, hplc, "check")
	large := longHoneysuckle.secondsALine(100000, hplc, "check")
	theirs := longC.secondsALine(100000, "gcc", "-fsyntax-only")
	fmt.Printf("checking 100,000 lines: hplc check %.0f lines a second, gcc -fsyntax-only %.0f, "+
		"%.2f times as many; goal 1: %s\n", 1/large, 1/theirs, theirs/large, verdict(large <= theirs))
	growth := 10 * large / small
	fmt.Printf("checking 100,000 lines takes %.1f times as long as 10,000; goal at most 15: %s\n",
		growth, verdict(growth <= 15))
}
