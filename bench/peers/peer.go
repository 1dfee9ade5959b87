// The cases on goroutines, measured as trial.rs does. It has a worker for each core that it is pinned to.
//
//	peer SHAPE CALLERS WARM_UP_MS MEASURED_MS SAMPLE_EVERY FORM
//
// It prints the calls, and then in seconds the elapsed time, the processor time and each sample.
package main

import (
	"bufio"
	"fmt"
	"os"
	"strconv"
	"strings"
	"sync/atomic"
	"syscall"
	"time"
)

const (
	warming int32 = iota
	measuring
	over
)

type request struct {
	n     uint64
	reply chan uint64
}

type tally struct {
	calls   uint64
	samples []time.Duration
}

func number(position int) int {
	value, err := strconv.Atoi(os.Args[position])
	if err != nil {
		panic(err)
	}
	return value
}

func processorTime() time.Duration {
	var usage syscall.Rusage
	if err := syscall.Getrusage(syscall.RUSAGE_SELF, &usage); err != nil {
		panic(err)
	}
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}

func keepCalling(requests chan<- request, timed bool, sampleEvery uint64, phase *atomic.Int32) (counted tally) {
	reply, timer := make(chan uint64, 1), time.NewTimer(time.Minute)
	for now := phase.Load(); now != over; now = phase.Load() {
		if now == measuring {
			counted.calls++
		}
		var began time.Time
		if counted.calls%sampleEvery == 1 {
			began = time.Now()
		}
		requests <- request{counted.calls, reply}
		var result uint64
		if timed {
			timer.Reset(time.Minute)
			select {
			case result = <-reply:
			case <-timer.C:
			}
		} else {
			result = <-reply
		}
		if result != counted.calls+1 {
			panic("a wrong reply")
		}
		if !began.IsZero() {
			counted.samples = append(counted.samples, time.Since(began))
		}
	}
	return counted
}

func main() {
	timed, callers, capacity := os.Args[1] == "Timed_Calls", number(2), 0
	if strings.HasPrefix(os.Args[6], "bounded") {
		capacity = callers
	}
	requests, tallies := make(chan request, capacity), make(chan tally)
	go func() {
		for next := range requests {
			next.reply <- next.n + 1
		}
	}()
	var phase atomic.Int32
	for i := 0; i < callers; i++ {
		go func() { tallies <- keepCalling(requests, timed, uint64(number(5)), &phase) }()
	}

	time.Sleep(time.Duration(number(3)) * time.Millisecond)
	began, used := time.Now(), processorTime()
	phase.Store(measuring)
	time.Sleep(time.Duration(number(4)) * time.Millisecond)
	phase.Store(over)
	elapsed, spent := time.Since(began), processorTime()-used

	var all tally
	for i := 0; i < callers; i++ {
		one := <-tallies
		all = tally{all.calls + one.calls, append(all.samples, one.samples...)}
	}
	output := bufio.NewWriter(os.Stdout)
	defer output.Flush()
	fmt.Fprintln(output, all.calls, elapsed.Seconds(), spent.Seconds())
	for _, sample := range all.samples {
		fmt.Fprintln(output, sample.Seconds())
	}
}
