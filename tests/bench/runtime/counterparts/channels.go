package main

import (
	"bytes"
	"fmt"
	"sync"
)

func call() {
	requests, replies := make(chan uint64), make(chan uint64)
	go func() {
		for x := range requests {
			replies <- x + 1
		}
	}()
	var n uint64
	for i := 0; i < 2000000; i++ {
		requests <- n
		n = <-replies
	}
	fmt.Println(n)
}

type request struct {
	value uint64
	reply chan uint64
}

// clients runs `count` copies of a client, and closes `service` when all have ended.
func clients[T any](count int, service chan T, client func(index uint64)) {
	var running sync.WaitGroup
	for i := 0; i < count; i++ {
		running.Add(1)
		go func(index uint64) {
			defer running.Done()
			client(index)
		}(uint64(i))
	}
	running.Wait()
	close(service)
}

func shared() {
	requests := make(chan request)
	go clients(100, requests, func(uint64) {
		reply := make(chan uint64)
		for i := 0; i < 20000; i++ {
			requests <- request{1, reply}
			<-reply
		}
	})
	var total uint64
	for r := range requests {
		total += r.value
		r.reply <- total
	}
	fmt.Println(total)
}

func count(first, last uint64, output chan<- uint64) {
	for x := first; x <= last; x++ {
		output <- x
	}
	close(output)
}

func relay(input <-chan uint64, output chan<- uint64) {
	for x := range input {
		output <- x + 1
	}
	close(output)
}

func filter(input <-chan uint64, output chan<- uint64) {
	prime := <-input
	for x := range input {
		if x%prime != 0 {
			output <- x
		}
	}
	close(output)
}

// pipeline starts all of its stages, and then counts into them.
func pipeline(first, last uint64, length int, stage func(<-chan uint64, chan<- uint64)) <-chan uint64 {
	head := make(chan uint64)
	tail := head
	for i := 0; i < length; i++ {
		output := make(chan uint64)
		go stage(tail, output)
		tail = output
	}
	go count(first, last, head)
	return tail
}

func printSum(input <-chan uint64) {
	var sum uint64
	for x := range input {
		sum += x
	}
	fmt.Println(sum)
}

func chain(services int, values uint64) {
	printSum(pipeline(1, values, services-1, relay))
}

func sieve() {
	for prime := range pipeline(2, 17393, 2000, filter) {
		fmt.Println(prime)
	}
}

func collatz(job uint64) (steps uint64) {
	for offset := uint64(1); offset <= 10000; offset++ {
		for n := job*10000 + offset; n != 1; steps++ {
			if n%2 == 0 {
				n /= 2
			} else {
				n = 3*n + 1
			}
		}
	}
	return steps
}

func farm() {
	work, tally := make(chan request), make(chan uint64)
	for i := 0; i < 4; i++ {
		go func() {
			for r := range work {
				r.reply <- collatz(r.value)
			}
		}()
	}
	go clients(4, tally, func(lane uint64) {
		reply := make(chan uint64)
		for i := uint64(0); i < 75; i++ {
			work <- request{lane + 4*i, reply}
			tally <- <-reply
		}
	})
	printSum(tally)
}

func selection() {
	var lines [8]chan uint64
	for i := range lines {
		lines[i] = make(chan uint64)
		go func(amount uint64, line chan<- uint64) {
			for j := 0; j < 250000; j++ {
				line <- amount
			}
		}(uint64(i+1), lines[i])
	}
	var sum, x uint64
	for i := 0; i < 2000000; i++ {
		select {
		case x = <-lines[0]:
		case x = <-lines[1]:
		case x = <-lines[2]:
		case x = <-lines[3]:
		case x = <-lines[4]:
		case x = <-lines[5]:
		case x = <-lines[6]:
		case x = <-lines[7]:
		}
		sum += x
	}
	fmt.Println(sum)
}

func move() {
	var length int
	if _, err := fmt.Scan(&length); err != nil {
		panic(err)
	}
	there, back := make(chan []byte), make(chan []byte)
	go func() {
		for parcel := range there {
			parcel[1] = 'b'
			back <- parcel
		}
	}()
	parcel := bytes.Repeat([]byte("."), length)
	for i := 0; i < 2000000; i++ {
		parcel[0] = 'a'
		there <- parcel
		parcel = <-back
	}
	fmt.Println(len(parcel), string(parcel[:2]))
}
