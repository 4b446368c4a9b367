package main

import (
	"strings"
	"testing"
	"time"
)

func TestSummary(t *testing.T) {
	traffic := new(meter)
	traffic.jobs.Store(10)
	traffic.sent.Store(117_000)
	traffic.received.Store(50_000)
	var out strings.Builder
	summarise(&out, round{
		local:       run{Seconds: 9, cpu: 18 * time.Second},
		distributed: run{Seconds: 10, Generations: 190, cpu: 380 * time.Millisecond, workers: 19 * time.Second},
	}, traffic)
	for _, want := range []string{"90.0% of the rate", "92.9% by CPU", "100.0 ms of a worker and 2.00 ms", "11.7 kB and its result 5.0 kB", "feeds 50 threads", "link 1000."} {
		if !strings.Contains(out.String(), want) {
			t.Errorf("%q is not in:\n%s", want, &out)
		}
	}
}
