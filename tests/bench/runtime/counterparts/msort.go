package main

import "fmt"

func merge(to, left, right []uint64) {
	i, j, k := 0, 0, 0
	for ; i < len(left) && j < len(right); k++ {
		if left[i] <= right[j] {
			to[k] = left[i]
			i++
		} else {
			to[k] = right[j]
			j++
		}
	}
	k += copy(to[k:], left[i:])
	copy(to[k:], right[j:])
}

// sortInto sorts `to`. `spare` starts with the same numbers, and the two change places at each
// level, so that nothing is allocated or copied back.
func sortInto(to, spare []uint64) {
	if len(to) < 2 {
		return
	}
	half := len(to) / 2
	sortInto(spare[:half], to[:half])
	sortInto(spare[half:], to[half:])
	merge(to, spare[:half], spare[half:])
}

func mergeSort() {
	var count int
	if _, err := fmt.Scan(&count); err != nil {
		panic(err)
	}
	numbers := make([]uint64, count)
	seed := uint64(42)
	for i := range numbers {
		seed = seed * 48271 % 2147483647
		numbers[i] = seed
	}
	spare := append([]uint64(nil), numbers...)
	half := count / 2
	done := make(chan struct{})
	go func() {
		sortInto(spare[:half], numbers[:half])
		close(done)
	}()
	sortInto(spare[half:], numbers[half:])
	<-done
	merge(numbers, spare[:half], spare[half:])
	fmt.Println(numbers[0], numbers[half-1], numbers[count-1])
}
