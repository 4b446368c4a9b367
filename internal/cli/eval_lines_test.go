package cli

import (
	"regexp"
	"strings"
	"testing"
)

func TestEvalWarnsOnceOfDoubtfulLines(t *testing.T) {
	for _, c := range []struct {
		programs, flag string
		answers        int
		warnings       string
	}{
		{"IOH\r\n\r\nH\r", "--raw=false", 3, ""},
		{"IOH\rH\rH\r", "--raw=false", 1, "<stdin>:1:1: warning: .*CR line ends.*\n"},
		{"48\r48", "--hex", 1, "<stdin>:1:1: warning: .*CR line ends.*\n"},
		{"H\nH\rH\nH\rH\n \r\n\n", "--raw=false", 5, "<stdin>:2:1: warning: .*CR line ends.*\n<stdin>:5:1: warning: .*blank.*\n"},
		{"H\rH\n\n", "--raw", 2, ""},
	} {
		stdout, stderr, code := tarpit(c.programs, "eval", c.flag, "--cases", "../../examples/reustmann/reverse.cases.jsonl")
		if code != 0 || strings.Count(stdout, "\n") != c.answers || !regexp.MustCompile("^"+c.warnings+"$").MatchString(stderr) {
			t.Errorf("%q: exit code %d\n%s%s", c.programs, code, stdout, stderr)
		}
	}
}
