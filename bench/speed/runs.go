package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"maps"
	"os"
	"reflect"
	"time"
)

// sameFields reports whether two results agree in the fields that both have, and in those of their states.
func sameFields(a, b []byte) bool {
	first, second := fields(a), fields(b)
	for name, value := range first {
		if other, ok := second[name]; ok && !reflect.DeepEqual(value, other) {
			return false
		}
	}
	return first["steps"] != nil && second["steps"] != nil
}

// fields returns the fields of a JSON result and of its "state" in one map, with exact numbers, or nil.
func fields(object []byte) (all map[string]any) {
	decoder := json.NewDecoder(bytes.NewReader(object))
	decoder.UseNumber()
	if decoder.Decode(&all) != nil {
		return nil
	}
	if state, ok := all["state"].(map[string]any); ok {
		delete(all, "state")
		maps.Copy(all, state)
	}
	return all
}

// singleTable times one run of 10^9 steps on each machine, in programs that no shortcut shortens.
func singleTable(w *workspace) error {
	const steps, data = "1000000000", "bench/testdata/"
	oneCase, err := w.write("cases.jsonl", reversals(1))
	if err != nil {
		return err
	}
	header("Machine", "Program", "Plain C", "`tarpit run`", "Ratio")
	for _, run := range []struct {
		machine, program string
		baseline         command
	}{
		{"Reustmann", "odometer.rm", evaluation{data + "odometer.rm", oneCase, 256, 8, steps}.baseline()},
		{"RodRego", "counter.rgo", command{args: []string{"rodrego", data + "counter.rgo", steps}}},
		{"RodRego", "shift.rgo", command{args: []string{"rodrego", data + "shift.rgo", steps}}},
		{"Wentel", "odometer.wentel", command{args: []string{"wentel", data + "odometer.wentel", steps}}},
	} {
		ours := command{args: []string{"tarpit", "run", "--json", "--max-steps", steps, data + run.program}}
		times, err := w.medianTimes(min(w.rounds, 3), sameFields, run.baseline, ours)
		if err != nil {
			return err
		}
		each := func(d time.Duration) string { return fmt.Sprintf("%.2f ns a step", d.Seconds()) }
		row(run.machine, run.program, each(times[0]), each(times[1]), ratio(times[0], times[1]))
	}
	return nil
}

// foldingTable times the RodRego runs that only folding can finish.
func foldingTable(w *workspace) error {
	src, err := os.ReadFile("testdata/conformance/rodrego-giants.jsonl")
	if err != nil {
		return err
	}
	var slowest time.Duration
	runs, digits := 0, 0
	for line := range bytes.Lines(src) {
		var giant struct {
			Source string
			Values map[string]json.Number
			Want   json.RawMessage
		}
		if err := json.Unmarshal(line, &giant); err != nil {
			return err
		}
		c := command{args: []string{"tarpit", "run", "--json", "-m", "rodrego", "-e", giant.Source}}
		for register, value := range giant.Values {
			c.args = append(c.args, "--set", register+"="+value.String())
		}
		took, printed, err := w.run(c)
		if err != nil {
			return err
		}
		runs++
		if !sameFields(giant.Want, printed) {
			return fmt.Errorf("giant run %d printed %s", runs, printed)
		}
		slowest = max(slowest, took)
		digits = max(digits, len(fmt.Sprint(fields(printed)["steps"])))
	}
	header("Giant RodRego runs", "Digits in the largest step count", "The slowest, as a process")
	row(fmt.Sprint(runs), fmt.Sprint(digits), millis(slowest))
	return nil
}
