package console

import (
	"fmt"
	"strings"
	"testing"

	"github.com/tarpit/tarpit/internal/tools/debug"
)

func TestAnswersFitTheScreen(t *testing.T) {
	var wide strings.Builder // its listing leaves no room for the registers beside it
	for i := range 60 {
		fmt.Fprintf(&wide, "a_rather_long_label_%d INC %d a_rather_long_label_%d\n", i, i, (i+1)%60)
	}
	for _, source := range []Source{
		{Path: "a.rgo", Text: []byte(wide.String())},
		{Path: "a.rm", Text: []byte("LIDDO]")},
		{Path: "a.wentel", Text: []byte("a_rather_long_label: INC\nOUT1\nRIGHT\nJEQ 0, a_rather_long_label\n")},
	} {
		for _, size := range []screen{{80, 24}, {60, 20}, {132, 50}} {
			var out strings.Builder
			config := configFor(t, source, "", &out)
			session, _ := debug.New(config.Program, config.Debug)
			c := &console{Config: config, session: session, out: &debug.ErrWriter{To: &out}, screen: func() screen { return size }}
			for command, wanted := range map[string][]string{"step 70": {"Step ", "→ "}, "list": {"→ "}, "memory": nil, "help": commandNames()} {
				out.Reset()
				c.execute(t.Context(), command)
				rows := 1 // the prompt
				for line := range strings.Lines(out.String()) {
					rows += 1 + max(0, len([]rune(line))-2)/size.columns
				}
				if rows > size.rows {
					t.Errorf("%s takes %d rows of %v:\n%s", command, rows, size, &out)
				}
				for _, want := range wanted {
					if !strings.Contains(out.String(), want) {
						t.Errorf("%s lacks %q on %v:\n%s", command, want, size, &out)
					}
				}
			}
		}
	}
}
