package cli

import (
	"strings"
	"testing"

	"github.com/tarpit/tarpit/internal/machines"
)

func TestEveryCommandShowsAnExample(t *testing.T) {
	for _, cmd := range (&app{machines: machines.All()}).rootCommand(nil).Commands() {
		help, _, code := tarpit("", cmd.Name(), "--help")
		if _, examples, _ := strings.Cut(help, "Examples:"); code != 0 || !strings.Contains(examples, "tarpit "+cmd.Name()) {
			t.Errorf("exit code %d, and no example in:\n%s", code, help)
		}
	}
}
