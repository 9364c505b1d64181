package main

import "fmt"

type tree struct {
	left, right *tree
	key         uint64
}

func (t *tree) total() uint64 {
	if t == nil {
		return 0
	}
	return t.left.total() + t.key + t.right.total()
}

func grown(depth uint64) *tree {
	if depth == 0 {
		return nil
	}
	return &tree{grown(depth - 1), grown(depth - 1), depth}
}

func trees() {
	var sum uint64
	for i := 0; i < 20; i++ {
		sum += grown(19).total()
	}
	fmt.Println(sum)
}

// insert changes the tree in place, as a Go programmer would.
func (t *tree) insert(key uint64) *tree {
	if t == nil {
		return &tree{key: key}
	}
	if key < t.key {
		t.left = t.left.insert(key)
	} else {
		t.right = t.right.insert(key)
	}
	return t
}

func insertion() {
	var index *tree
	for i, key := 0, uint64(1); i < 500000; i++ {
		key = key * 48271 % 2147483647
		index = index.insert(key)
	}
	fmt.Println(index.total())
}
