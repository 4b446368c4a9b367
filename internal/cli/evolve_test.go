//go:build unix

package cli

import (
	"bytes"
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"strconv"
	"testing"
	"time"
)

func evolveRiffle(args ...string) (*exec.Cmd, *bytes.Buffer) {
	cmd := exec.Command("tarpit", append([]string{"evolve", "--cases", "../../testdata/tasks/riffle.jsonl", "--seed", "4", "--json"}, args...)...)
	var stdout bytes.Buffer
	cmd.Stdout = &stdout
	return cmd, &stdout
}

func decodeEvolved(t *testing.T, stdout *bytes.Buffer) (result map[string]any) {
	t.Helper()
	if err := json.Unmarshal(stdout.Bytes(), &result); err != nil {
		t.Fatalf("%v in %q", err, stdout)
	}
	delete(result, "seconds")
	return result
}

func TestEvolveResumesAfterSignals(t *testing.T) {
	dir := t.TempDir()
	checkpoint, log := filepath.Join(dir, "checkpoint"), filepath.Join(dir, "log.csv")
	rows := func() int {
		data, _ := os.ReadFile(log)
		return bytes.Count(data, []byte("\n"))
	}
	stopped := func(signal os.Signal) (*exec.Cmd, *bytes.Buffer) {
		cmd, stdout := evolveRiffle("--checkpoint", checkpoint, "--log", log, "--time", "1m")
		enough := rows() + 4
		if err := cmd.Start(); err != nil {
			t.Fatal(err)
		}
		for deadline := time.Now().Add(time.Minute); rows() < enough && time.Now().Before(deadline); {
			time.Sleep(time.Millisecond)
		}
		cmd.Process.Signal(signal)
		cmd.Wait()
		return cmd, stdout
	}

	cmd, stdout := stopped(os.Interrupt)
	if result := decodeEvolved(t, stdout); cmd.ProcessState.ExitCode() != 130 || result["interrupted"] != true {
		t.Errorf("Ctrl-C gave %v and %v", cmd.ProcessState, result)
	}
	stopped(os.Kill)

	round := rows() / 16
	budget := strconv.Itoa(16_000<<(round+1) + 123) // beyond what either run reached
	resumed, got := evolveRiffle("--budget", budget, "--checkpoint", checkpoint, "--log", log)
	unbroken, want := evolveRiffle("--budget", budget, "--threads", "1")
	resumed.Run()
	unbroken.Run()
	result := decodeEvolved(t, got)
	if !reflect.DeepEqual(result, decodeEvolved(t, want)) {
		t.Errorf("resumed:\n%s\nunbroken:\n%s", got, want)
	}
	if float64(rows()-1) != result["generations"] {
		t.Errorf("the log has %d rows for %v generations", rows()-1, result["generations"])
	}
}
