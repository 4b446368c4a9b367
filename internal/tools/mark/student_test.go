package mark

import (
	"context"
	"fmt"
	"math/big"
	"os"

	"github.com/tarpit/tarpit/internal/base/cases"
	"github.com/tarpit/tarpit/internal/base/link"
	"github.com/tarpit/tarpit/internal/machines"
	"github.com/tarpit/tarpit/internal/tools/mark/handin"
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
