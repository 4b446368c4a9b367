package cli

import (
	"strings"
	"testing"
)

func TestEveryCommandShowsAnExample(t *testing.T) {
	for _, cmd := range (&app{}).rootCommand().Commands() {
		help, _, code := tarpit("", cmd.Name(), "--help")
		if _, examples, _ := strings.Cut(help, "Examples:"); code != 0 || !strings.Contains(examples, "tarpit "+cmd.Name()) {
			t.Errorf("exit code %d, and no example in:\n%s", code, help)
		}
	}
}

func TestJSONStreamsLongOutput(t *testing.T) {
	const n = 9 << 20
	stdout, stderr, code := tarpit(strings.Repeat("a", n), "run", "-e", "LIzHO]", "--json")
	var got struct {
		Status string
		Output string `json:"output_hex"`
	}
	if decode(t, stdout, &got); code != 0 || got.Status != "halted" || got.Output != strings.Repeat("61", n) {
		t.Errorf("exit code %d, status %q, %d digits of output\n%s", code, got.Status, len(got.Output), stderr)
	}
}
