package ssa

import (
	"fmt"
	"runtime"
	"runtime/debug"
	"slices"
	"sync"
	"sync/atomic"
)

// Failure is a panic that happened while a function was being worked on.
type Failure struct {
	Func  string
	Cause any
	Stack []byte
}

func (e *Failure) Error() string { return fmt.Sprintf("in function %s: %v", e.Func, e.Cause) }

// ForEach calls work for each function, on all cores, and reports whether any call returned true.
// A call may change only the function it is given, and must not read the body of one that changes.
// If calls panic, ForEach panics with the *Failure of the first such function.
func ForEach(funcs []*Func, work func(*Func) bool) bool {
	results := make([]bool, len(funcs))
	failures := make([]*Failure, len(funcs))
	var taken atomic.Int64
	worker := func() {
		for i := int(taken.Add(1)) - 1; i < len(funcs); i = int(taken.Add(1)) - 1 {
			results[i], failures[i] = attempt(funcs[i], work)
		}
	}
	var group sync.WaitGroup
	const funcsPerWorker = 8 // fewer are not worth a goroutine
	for range min(runtime.GOMAXPROCS(0)-1, len(funcs)/funcsPerWorker) {
		group.Go(worker)
	}
	worker()
	group.Wait()
	for _, failure := range failures {
		if failure != nil {
			panic(failure)
		}
	}
	return slices.Contains(results, true)
}

func attempt(f *Func, work func(*Func) bool) (result bool, failure *Failure) {
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case *Failure:
			failure = cause
		default:
			failure = &Failure{Func: f.Name, Cause: cause, Stack: debug.Stack()}
		}
	}()
	return work(f), nil
}
