package mark

import (
	"context"
	"encoding/json"
	"fmt"
	"math/big"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/tarpit/tarpit/internal/base/cases"
	"github.com/tarpit/tarpit/internal/machines"
	"github.com/tarpit/tarpit/internal/vm"
)

const (
	moveCases = "name,in1,out2\nnone,0,0\nthree,3,3\n"
	mover     = "1 DEB 1 2 3\n2 INC 2 1\n3 END\n"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func score(t *testing.T, name, src, casesFile string, maxSteps int64) Score {
	p := must(machines.All().Load(name, []byte(src), vm.Options{}))
	s := marker{cases: must(cases.Parse([]byte(casesFile))).Cases, maxSteps: big.NewInt(maxSteps), threads: make(chan struct{}, 1)}.mark(t.Context(), p)
	s.Program = name
	return s
}

// folder makes files in a new working directory.
func folder(t *testing.T, files map[string]string) {
	t.Chdir(t.TempDir())
	for name, content := range files {
		if err := os.MkdirAll(filepath.Dir(name), 0o777); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(name, []byte(content), 0o666); err != nil {
			t.Fatal(err)
		}
	}
}

func classOf(files ...string) Class {
	return Class{
		Machines: machines.All(),
		Files:    files, Cases: must(cases.Parse([]byte(moveCases))), MaxSteps: big.NewInt(10_000),
		Read: func(_ context.Context, path string) ([]byte, error) { return os.ReadFile(path) },
	}
}

func scoresOf(ctx context.Context, c Class) (scores []Score) {
	for s := range c.Mark(ctx) {
		scores = append(scores, s)
	}
	return scores
}

func TestFirstFailure(t *testing.T) {
	const echo = `{"input":"a","output":"a"}`
	long := fmt.Sprintf(`{"input":"%sa","output":"%[1]sb"}`, strings.Repeat("x", 99))
	for _, test := range []struct{ name, src, cases, want string }{
		{"right.rgo", mover, moveCases, ""},
		{"wrong.rgo", "1 END", moveCases, `case 2 "three" (R1=3): wanted R2=3, got R2=0`},
		{"loop.rgo", "1 DEB 1 2 3\n2 INC 1 1\n3 END", moveCases, "never halts: it loops at lines 1 and 2"},
		{"fault.rgo", "1 INC 2 x", moveCases, `case 1 "none" (R1=0): fault: line 1 jumps to "x"`},
		{"loop.rm", "L]", echo, `case 1 ("a"): never halts: it loops at address 1`},
		{"flood.rm", "ILDO]", echo, `keeps printing; wanted "a", got "aaaaaaaaaa`},
		{"long.rm", "LIzHO]", long, "they differ from byte 100 on"},
	} {
		s := score(t, test.name, test.src, test.cases, DefaultMaxSteps)
		if got := s.remark(); !strings.Contains(got, test.want) || (s.Status == Passed) != (test.want == "") {
			t.Errorf("%s: %s, %s; want %s", test.name, s.Status, got, test.want)
		}
	}
}

func TestHaltingOnTheLastStepPasses(t *testing.T) {
	if s := score(t, "a.rgo", mover, moveCases, 8); s.Passed != 2 || s.Steps.Int64() != 10 || s.Size != 3 {
		t.Errorf("with 8 steps: %+v", s)
	}
	if s := score(t, "a.rgo", mover, moveCases, 7); s.Passed != 1 || s.Steps.Int64() != 9 || s.Failure.Reason != "still running after 7 steps" {
		t.Errorf("with 7 steps: %+v", s)
	}
}

func TestJSONIsExact(t *testing.T) {
	huge := strings.Repeat("9", 200)
	for want, s := range map[string]Score{
		`"input":{"2":` + huge + `},"wanted":{"2":1},"got":{"2":` + huge + `}`: score(t, "a.rgo", "1 END", "in2,out2\n"+huge+",1", 9),
		`"input":[255],"wanted":"a","got":[255]`:                               score(t, "a.rm", "IOH", `{"input":[255],"output":"a"}`, 9),
	} {
		if got := string(must(json.Marshal(s))); !strings.Contains(got, want) {
			t.Errorf("got %s\nwant %s in it", got, want)
		}
	}
}

func TestNoSubmissionStopsTheRest(t *testing.T) {
	folder(t, map[string]string{"typo.rgo": "1 INK 2 1", "huge.rgo": "", "other.rm": "IOH", "essay.txt": "My dog ate it.", "good.rgo": mover})
	if err := os.Truncate("huge.rgo", 1<<30); err != nil {
		t.Fatal(err)
	}
	var got []Status
	for _, s := range scoresOf(t.Context(), classOf("typo.rgo", "huge.rgo", "absent.rgo", "other.rm", "essay.txt", "good.rgo")) {
		if got = append(got, s.Status); s.Total != 2 || (s.Error == "") != (s.Status == Passed) {
			t.Errorf("%+v", s)
		}
	}
	if want := []Status{Invalid, Invalid, Unreadable, Unsuited, Invalid, Passed}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestThreadsChangeNothing(t *testing.T) {
	files, table := map[string]string{}, "in1,out2\n"
	for i := range 20 {
		files[fmt.Sprintf("%02d.rgo", i)] = fmt.Sprintf("1 DEB 1 2 %d\n2 INC 2 %d\n3 END\n", 1+i%4, 1+i%3)
	}
	for i := range 200 {
		table += fmt.Sprintf("%d,%[1]d\n", i)
	}
	folder(t, files)
	found, _ := Find(machines.All(), []string{"."}, "")
	c := classOf(found...)
	c.Cases, c.MaxSteps, c.Threads = must(cases.Parse([]byte(table))), big.NewInt(300), 1
	want := string(must(json.Marshal(scoresOf(t.Context(), c))))
	c.Threads = 7
	if got := string(must(json.Marshal(scoresOf(t.Context(), c)))); got != want || len(found) != 20 {
		t.Errorf("on 7 threads: %s\non 1: %s", got, want)
	}
}

func TestInterruptionKeepsWhatWasReached(t *testing.T) {
	folder(t, map[string]string{"a.rgo": mover, "b.rgo": mover})
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	c := classOf("a.rgo", "b.rgo")
	c.Read = func(ctx context.Context, path string) ([]byte, error) {
		if path == "b.rgo" {
			<-ctx.Done()
		}
		return os.ReadFile(path)
	}
	var scores []Score
	for s := range c.Mark(ctx) {
		scores = append(scores, s)
		cancel()
	}
	if got, want := headline(scores), "1 of 2 programs passed every case. Interrupted, with 1 program not fully marked."; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestFind(t *testing.T) {
	folder(t, map[string]string{
		"c/zoe.rgo": "", "c/ann/work.RGO": "", "c/bob.txt": mover, "c/cy.docx": "PK", "c/cases.txt": moveCases, "c/big.values": "1 1" + strings.Repeat("0", 30),
		"c/.git/x.rgo": "", "c/__MACOSX/zoe.rgo": "", "c/zoe.rgo~": mover,
	})
	files, skipped := Find(machines.All(), []string{"absent", "c/zoe.rgo", "c"}, "c/cases.txt")
	got := filepath.ToSlash(fmt.Sprint(files, skipped))
	if want := "[absent c/zoe.rgo c/ann/work.RGO c/bob.txt] [c/cy.docx]"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
