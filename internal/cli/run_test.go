package cli

import (
	"fmt"
	"strings"
	"testing"
)

func TestEndOfInputKey(t *testing.T) {
	for system, want := range map[string]string{"windows": "Ctrl-Z", "linux": "Ctrl-D", "darwin": "Ctrl-D"} {
		if got := endOfInputKey(system); !strings.HasPrefix(got, want) {
			t.Errorf("%s: got %s, want %s", system, got, want)
		}
	}
}

func TestEachLineKeepsTheOrderOfALongList(t *testing.T) {
	const programs = 5000
	var list strings.Builder
	for i := range programs {
		fmt.Fprintf(&list, "%d+B_0-B*\n", i)
	}
	stdout, stderr, code := tarpit(list.String(), "run", "-", "--each-line", "--json")
	lines := strings.Split(strings.TrimSpace(stdout), "\n")
	if code != 0 || len(lines) != programs || stderr != "5000 programs: 5000 halted.\n" {
		t.Fatalf("exit code %d, %d lines: %s", code, len(lines), stderr)
	}
	for i, line := range lines {
		if want := fmt.Sprintf(`"file_line":%d,"program":"%d+B_0-B*"}`, i+1, i); !strings.HasSuffix(line, want) {
			t.Fatalf("got %s, want it to end in %s", line, want)
		}
	}
}
