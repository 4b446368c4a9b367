package engine

import (
	"context"
	"fmt"
	"strings"
	"testing"
	"testing/synctest"
	"time"
)

const sums = "input1,output1\n[],0\n[4],4\n[1 2],3\n[7 -2 9],14\n[30 1 1 5],37\n[2 8 3 6 1],20\n[9 9 1 4 2 70],95\n"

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

func TestSearchOnTypedCasesPausesWithinGenerations(t *testing.T) {
	spec := searchSpec{Machine: "reustmann", Seed: "1", Cases: sums, Typed: true}
	j, err := newSearchJob(spec)
	if err != nil {
		t.Fatal(err)
	}
	defer j.close()
	// The slice is over from the start, so it pauses wherever it can.
	if _, more := j.next(); !more || j.progress.Tried != 0 {
		t.Fatalf("it first paused after %d programs", j.progress.Tried)
	}
	j.sliceEnd = time.Now().Add(time.Hour)
	j.next()
	j.describeBest(t.Context())
	p := j.progress
	if !p.Solved || p.Types != "ints:int" || p.Outline == "" || p.Extends == nil || !*p.Extends || !p.Samples[3].Passed {
		t.Fatalf("it ended as %+v", p)
	}
	p.Best.Input = "[100, 20, 3]"
	if f := newClient(t).load(*p.Best).move("run", ""); string(f.Output) != "123\n" {
		t.Errorf("its program printed %q", f.Output)
	}
}

func TestSearchWarnsOfNumbersThatAreReadAsText(t *testing.T) {
	p := ask[progress](newClient(t), "search", fields{"goal": searchSpec{Machine: "reustmann", Cases: sums}})
	if p.Types != "" || len(p.Warnings) == 0 || !strings.Contains(p.Warnings[0].Message, "--types") {
		t.Errorf("got %+v", p)
	}
}

func TestTheNumberOfSearchesIsBounded(t *testing.T) {
	c := newClient(t)
	var last progress
	for range maxSearches {
		last = ask[progress](c, "search", fields{"goal": hopeless()})
	}
	c.refuses("search", fields{"goal": hopeless()}, busy, "4 searches")
	for last.Best == nil && !last.Done {
		last = ask[progress](c, "progress", fields{"session": last.Session})
	}
	if last.Done || last.Passed >= last.Total {
		t.Errorf("after a generation: %+v", last)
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
		"256 bytes, numbers":    {Machine: "reustmann", Cases: "input1,input2,output1\n[" + strings.Repeat("1 ", maxCaseSize) + "],1,1\n"},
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
