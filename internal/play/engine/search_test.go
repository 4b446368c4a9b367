package engine

import (
	"context"
	"fmt"
	"strings"
	"testing"
	"testing/synctest"
	"time"
)

// hopeless returns a searchSpec with no pattern to find.
func hopeless() searchSpec {
	g := searchSpec{Machine: "rodrego", Cases: "in1,out2\n"}
	for n := range 40 {
		g.Cases += fmt.Sprintf("%d,%d\n", n, (n*n*n*7919+n)%23)
	}
	return g
}

func TestSearchFindsAProgramThatRuns(t *testing.T) {
	c := newClient(t)
	p := ask[progress](c, "search", fields{"goal": searchSpec{Machine: "wentel", Target: `H\n`, Seed: "7"}})
	var curve []point
	for !p.Done {
		p = ask[progress](c, "progress", fields{"session": p.Session})
		curve = append(curve, p.Curve...)
	}
	if !p.Solved || p.Seed != "7" || !p.Samples[0].Passed || curve[len(curve)-1].Fitness != 1 {
		t.Fatalf("it ended as %+v, with the curve %v", p, curve)
	}
	if f := c.load(*p.Best).move("run", ""); string(f.Output) != "H\n" {
		t.Errorf("its program printed %q", f.Output)
	}
	c.refuses("progress", fields{"session": p.Session}, gone, "")
}

func TestTheNumberOfSearchesIsBounded(t *testing.T) {
	c := newClient(t)
	var last progress
	for range maxSearches {
		last = ask[progress](c, "search", fields{"goal": hopeless()})
	}
	c.refuses("search", fields{"goal": hopeless()}, busy, "4 searches")
	if p := ask[progress](c, "progress", fields{"session": last.Session}); p.Done || p.Best == nil || p.Passed >= p.Total {
		t.Errorf("after a slice: %+v", p)
	}
	ask[any](c, "close", fields{"session": last.Session})
	ask[progress](c, "search", fields{"goal": hopeless()})
}

func TestASearchEndsWhenItsClientLeaves(t *testing.T) {
	c := newClient(t)
	p := ask[progress](c, "search", fields{"goal": hopeless()})
	left, cancel := context.WithCancel(t.Context())
	cancel()
	exchange[any](left, c, "progress", fields{"session": p.Session})
	c.refuses("progress", fields{"session": p.Session}, gone, "")
}

func TestAnAbandonedSearchIsClosed(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		c := newClient(t)
		p := ask[progress](c, "search", fields{"goal": hopeless()})
		time.Sleep(searchIdle + time.Second)
		c.refuses("progress", fields{"session": p.Session}, gone, "")
	})
}

func TestRefusedGoals(t *testing.T) {
	c := newClient(t)
	for message, g := range map[string]searchSpec{
		"nothing to search for": {Machine: "wentel"},
		"cannot print":          {Machine: "rodrego", Target: "Hi"},
		"at most 256 bytes":     {Machine: "wentel", Target: strings.Repeat("a", maxCaseSize+1)},
		"1,000 examples":        {Machine: "reustmann", Cases: "input,output\n" + strings.Repeat("a,b\n", maxCases+1)},
		"smaller numbers":       {Machine: "rodrego", Cases: "in1,out2\n1000000,1000000\n"},
	} {
		c.refuses("search", fields{"goal": g}, mistakes, message)
	}
	p := c.refuses("search", fields{"goal": searchSpec{Machine: "reustmann", Cases: "input,output\na,b\na,c\n"}}, mistakes, "")
	if p.Diagnostics[0].Line != 3 {
		t.Errorf("a contradiction is reported as %v", p.Diagnostics)
	}
	c.refuses("search", fields{"goal": searchSpec{Machine: "wentel", Target: "a", Seed: "-1"}}, invalid, "seed")
}
