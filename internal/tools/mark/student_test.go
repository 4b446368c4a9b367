package mark

import (
	"context"
	"fmt"
	"math/big"
	"os"
	"reflect"
	"strings"
	"testing"

	"github.com/tarpit/tarpit/internal/base/cases"
	"github.com/tarpit/tarpit/internal/base/link"
	"github.com/tarpit/tarpit/internal/machines"
	"github.com/tarpit/tarpit/internal/tools/mark/handin"
	"github.com/tarpit/tarpit/internal/tools/mark/like"
	"github.com/tarpit/tarpit/internal/vm"
)

func linkTo(source string) string {
	return "https://example.org/#" + must(link.Write(link.Project{Machine: "rodrego", Source: source}))
}

// Marking with no file system, as the playground does it. The bytes may as well be a zip or a sheet.
func ExampleClass_ReadStudents() {
	pasted := "Student One " + linkTo(mover) + "\nStudent Two: " + linkTo("1 END") + "\nStudent Three\n"

	ctx := context.Background()
	class := Class{Machines: machines.All(), Cases: must(cases.Parse([]byte(moveCases))), MaxSteps: big.NewInt(DefaultMaxSteps)}
	found := must(class.ReadStudents(ctx, handin.InMemory("", []byte(pasted))))
	var scores []Score
	for _, student := range found.Students {
		scores = append(scores, class.MarkStudent(ctx, student))
	}
	WriteCSV(os.Stdout, scores)
	fmt.Println(Summarise(scores).Headline)
	// Output:
	// student,id,program,passed,total,percent,steps,size,status,remark,late,notes
	// Student One,,row 1,2,2,100,10,3,passed,,,
	// Student Three,,row 3,0,2,0,,,invalid,nothing was handed in,,
	// Student Two,,row 2,1,2,50,2,1,failed,"case 2 ""three"" (R1=3): wanted R2=3, got R2=0",,
	// 1 of 3 students passed every case. 1 could not be marked.
}

// classWith returns a class with a student for each source, named "0", "1" and so on.
func classWith(sources ...string) Class {
	c := classOf()
	for i, source := range sources {
		work := handin.Work{Source: []byte(source), Machine: machines.All().Recognise([]byte(source))}
		c.Students = append(c.Students, handin.Student{Name: fmt.Sprint(i), Label: fmt.Sprint(i), Work: work})
	}
	return c
}

// counter counts in binary from the label "count", which nothing can fold. After each count it goes to next.
func counter(next string) string {
	var source strings.Builder
	for i := range 60 {
		fmt.Fprintf(&source, "count%.0d DEB %d count%d set%[1]d\nset%[1]d INC %[2]d %[4]s\n", i, 10+i, i+1, next)
	}
	return source.String() + "count60 END\n"
}

func TestSummary(t *testing.T) {
	c := classWith(
		mover, "top DEB 1 more done # mine\ndone END\nmore INC 2 top", "L0: R1- -> L1, L2\nL1: R2+ -> L0\nL2: HALT",
		"1 DEB 1 2 3\n2 INC 3 1\n3 END", "1 END", "1 DEB 1 2 3\n2 INC 2 2\n3 END", "a DEB 1 b c\nb INC 2 b\nc END",
		"1 DEB 1 2 3\n2 INK 2 1", "1 INC 1")
	want := Summary{
		Headline:  "3 of 9 students passed every case. 2 could not be marked.",
		Unmarked:  []Group{{"the program has a mistake that keeps it from running", []string{"7", "8"}}},
		Failures:  []Group{{`case 2 "three" (R1=3): wanted R2=3, got R2=0`, []string{"3", "4"}}, {`case 2 "three" (R1=3): never halts`, []string{"5", "6"}}},
		Identical: []Group{{"passed 2 of 2", []string{"0", "1", "2"}}, {"passed 1 of 2", []string{"5", "6"}}},
	}
	scores := scoresOf(t.Context(), c)
	if got := Summarise(scores); !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v\nwant %+v", got, want)
	}
	if a, b := scores[5].Failure.Places, scores[6].Failure.Places; a[0] != "2" || b[0] != "b" {
		t.Errorf("each must see their own labels, but got %v and %v", a, b)
	}
}

func TestIdenticalProgramsInMemory(t *testing.T) {
	of := func(source string) fingerprint {
		return fingerprintOf(must(machines.All().Load("a.rm", []byte(source), vm.Options{})))
	}
	if of("IOH") != of("IN // read\nOUT\nHALT\n") || of("IOH") == of("IOOH") {
		t.Error("the form must not count, and the instructions must")
	}
}

func TestAMistakeIsNamedByItsLabel(t *testing.T) {
	for source, want := range map[string]string{
		"# move\n\n1 DEB 1 2 3\n2. INK 2 1\n3 END": "line 2: ",
		"\nL0: R1- -> L1, L2\nL1: R2+ ->":          "line L1: ",
		"\nDEB 1 2 3\nINK 2 1\nEND":                `at "INK 2 1": `,
	} {
		if got := scoresOf(t.Context(), classWith(source))[0].Error; !strings.HasPrefix(got, want) {
			t.Errorf("got %q, want it to start %q", got, want)
		}
	}
}

func TestAStallShortensLaterRunsUnlessPatient(t *testing.T) {
	// It stalls if register 1 is empty, and otherwise moves it.
	c := classWith("0 DEB 1 2 count\n" + mover + counter("count"))
	c.Cases = must(cases.Parse([]byte("in1,out2\n0,0\n0,0\n3,3\n")))
	c.MaxSteps = big.NewInt(12_000_000)
	hasty := scoresOf(t.Context(), c)[0]
	c.Patient = true
	patient := scoresOf(t.Context(), c)[0]
	if len(hasty.Notes) != 1 || len(patient.Notes) != 0 || hasty.Passed != 1 || patient.Passed != 1 || hasty.Steps.Cmp(patient.Steps) != 0 {
		t.Errorf("got %+v\nand %+v", hasty, patient)
	}
}

func likeClass(t *testing.T, solution string, sources ...string) Class {
	c := classWith(sources...)
	c.Cases = nil
	c.MaxSteps = big.NewInt(DefaultMaxSteps)
	p := must(machines.All().Load("a.rgo", []byte(solution), vm.Options{}))
	c.AddCasesLike(must(like.Make(t.Context(), p, []uint64{1}, []uint64{2}, c.MaxSteps, false)))
	return c
}

func TestATableOfAnswersDoesNotPass(t *testing.T) {
	for _, n := range []int{0, 7, 100, 101, 3000} {
		var table strings.Builder
		for i := range n {
			fmt.Fprintf(&table, "a%d DEB 1 b%[1]d end\nb%[1]d INC 2 a%d\n", i, i+1)
		}
		fmt.Fprintf(&table, "a%d DEB 1 end end\nend END\n", n)
		s := scoresOf(t.Context(), likeClass(t, mover, table.String()))[0]
		if want := fmt.Sprintf("smallest wrong input (R1=%d): wanted R2=%[1]d, got R2=%d", n+1, n); s.remark() != want {
			t.Errorf("got %q, want %q", s.remark(), want)
		}
	}
}

func TestASlowerMethodPassesLargeInputs(t *testing.T) {
	const isFull, drains = "1 DEB 1 2 3\n2 INC 2 3\n3 END", "1 DEB 1 2 4\n2 DEB 1 2 3\n3 INC 2 4\n4 END"
	if s := scoresOf(t.Context(), likeClass(t, isFull, drains))[0]; s.Status != Passed || len(s.Notes) > 0 {
		t.Errorf("one that empties the register: %s %v", s.remark(), s.Notes)
	}
	unfolded := "1 DEB 1 2 3\n2 INC 2 count\n3 END\n" + counter("1")
	if s := scoresOf(t.Context(), likeClass(t, mover, unfolded))[0]; s.Status != Passed || !strings.Contains(s.notes(), "too long to check") {
		t.Errorf("one that does not fold: %s %v", s.remark(), s.Notes)
	}
}

func TestStudentsNamesStayText(t *testing.T) {
	c := classWith(mover)
	c.Students[0].Name, c.Students[0].Label, c.Students[0].ID, c.Students[0].Notes = "=a\x1b[2J", "=a\x1b[2J", "+1\n", []string{"@b\x1b"}
	scores := scoresOf(t.Context(), c)
	var table, sheet strings.Builder
	WriteTable(&table, append(scores, scores...), 40)
	WriteCSV(&sheet, scores)
	if want := `'=a\x1b[2J,'+1\n,,2,2,100,10,3,passed,,,'@b\x1b`; !strings.Contains(sheet.String(), want) || strings.Contains(table.String(), "\x1b") {
		t.Errorf("got %q and %q", &sheet, &table)
	}
}
