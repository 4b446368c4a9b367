package play

import (
	"encoding/csv"
	"os"
	"path/filepath"
	"reflect"
	"strings"

	"github.com/chromedp/chromedp"

	"github.com/tarpit/tarpit/internal/tools/course"
)

// The scene of TestInChromium in which a teacher sets homework, three students do it, and the teacher marks it.

const (
	doubleTask = "Put **twice** as many beans into register 2 as register 1 holds.\n\n" +
		"- Use `DEB` and `INC`.\n- <img src=x class=planted onerror=alert(1)> [a link](javascript:alert(1))\n\nHint: go round a loop."
	doubleStart = "# Double a number\n1 DEB 1 2 3   # take a bean\n2 INC 2 1\n3 END\n"
	doubleRight = "1 DEB 1 2 4\n2 INC 2 3\n3 INC 2 1\n4 END\n"

	// This knows the answers to the open cases, and no others.
	doubleTable = "a DEB 1 b end\nb INC 2 c\nc INC 2 d\nd DEB 1 e end\ne INC 2 f\nf INC 2 end\nend END\n"
)

func week(teacher tab) {
	downloads := teacher.downloadTo()
	handout := teacher.setHomework()
	assertNoSecret(teacher.T, "the link", unpackLink(teacher.T, handout))

	one := teacher.anotherBrowser(handout)
	one.shows("#task-title", "Double a number")
	one.await(`[$("#task-text strong").textContent, $$("#task-text li").length, $$(".planted, #task-text a").length]`, "twice,2,0")
	one.click("#check")
	one.mentions("#verdict", "Not yet: 1 of 3")
	one.enter("#source", doubleRight)
	one.visit(handout) // on another day, from the same link
	one.shows("#source", doubleRight)
	one.click("#check")
	one.shows("#cost", "Size: 4 lines. Steps in all: 15.")
	one.counts("#verdict tbody tr[data-passed]", 3)
	one.shows("#course [data-solved]", "Double a number")
	assertNoSecret(one.T, "a student's storage", one.eval(`JSON.stringify(localStorage)`))

	two := teacher.anotherBrowser(handout)
	two.enter("#source", doubleTable)
	two.click("#check")
	two.mentions("#verdict", "Solved")

	three := teacher.anotherBrowser(handout)
	three.do(chromedp.EmulateViewport(390, 664))
	three.enter("#source", "1 DEB 1 2 4\n2 INC 2 3\n3 INC 2 2\n4 END\n")
	links := []string{one.handIn("Student One"), two.handIn("Student Two"), three.handIn("")}

	// The teacher's browser keeps the draft.
	teacher.visit(teacher.url)
	teacher.shows("#draft-hidden", secretCases)
	teacher.click("#teach-steps [value=mark]")
	teacher.enter("#links", links[0]+"\n"+links[1]+"\nStudent Three, "+links[2]+"\nStudent Four, "+links[0][:len(links[0])-20])
	teacher.click("#mark-links")
	const scores = `$$("#marks-rows tr").map((row) => row.cells[0].textContent + " " + row.cells[1].textContent)`
	teacher.await(scores, "Student Four 0/5,Student One 5/5,Student Three 1/5,Student Two 3/5")
	teacher.mentions("#marks-rows tr:nth-child(1)", "cut short")
	teacher.mentions("#marks-rows tr:nth-child(3)", "never halts")
	teacher.mentions("#marks-status", "1 of 4 students passed every case")
	teacher.click("#save-marks")
	want := [][]string{{"Student Four", "0"}, {"Student One", "5"}, {"Student Three", "1"}, {"Student Two", "3"}}
	if got := columns(teacher, teacher.downloaded(downloads, "*-marks.csv"), "student", "passed"); !reflect.DeepEqual(got, want) {
		teacher.Errorf("the saved marks are %q; want %q", got, want)
	}
	teacher.click("#marks-rows tr:nth-child(4) button") // which opens on the first hidden case
	teacher.shows("#source", doubleTable)
	teacher.shows(register("R1", "input"), "7")

	// Another computer has only the teacher's saved copy, and gets the answers as Canvas gives them.
	elsewhere := teacher.anotherBrowser(teacher.url)
	elsewhere.click("#tab-teach")
	elsewhere.upload("#draft-file", teacher.downloaded(downloads, "double-a-number-*.zip"))
	elsewhere.shows("#draft-solution", secretSolution)
	elsewhere.click("#teach-steps [value=mark]")
	elsewhere.upload("#class-file", canvasDownload(elsewhere, links[1]))
	elsewhere.await(`$$("#marks-rows .score").map((cell) => cell.textContent)`, "5/5,0/5,3/5")
	elsewhere.drop("#marks-table", "form.csv", "Name,Link\n<b>Student One</b>,"+links[0])
	elsewhere.await(scores, "<b>Student One</b> 5/5")
}

// setHomework writes the exercise, and returns the link to it.
func (p tab) setHomework() string {
	p.click("#tab-teach")
	p.click("#hand-out")
	p.mentions("#notice", "needs a title")
	p.enter("#draft-title", "Double a number")
	p.enter("#draft-task", doubleTask)
	p.enter("#draft-start", doubleStart)
	p.enter("#draft-cases", "in1,out2\n0,0\n1,2\n2,5\n")
	p.enter("#draft-hidden", secretCases)
	p.enter("#draft-solution", secretSolution)
	p.mentions("#draft-cases-problems", "Line 4: The solution fails this case")
	p.enter("#draft-cases", "in1,out2\n0,0\n1,2\n2,4\n")
	p.shows("#draft-status", "3 open cases and 2 hidden. Your solution passes them all.")
	p.click("#hand-out")
	p.await(`$("#share-dialog").open`, "true")
	return p.eval(content("#link"))
}

func (p tab) handIn(name string) string {
	p.Helper()
	p.click("#hand-in")
	p.await(`$("#share-dialog").open`, "true")
	if name != "" {
		unsigned := p.eval(content("#link"))
		p.enter("#author", name)
		p.await(content("#link")+" !== "+quoted(unsigned), "true")
	}
	return p.eval(content("#link"))
}

// canvasDownload returns the path of a zip that takes several requests to upload.
func canvasDownload(p tab, link string) string {
	data, err := course.Zip([]course.File{
		{Name: "onestudent_101_9001_double.rgo", Data: []byte(doubleRight)},
		{Name: "threestudent_103_9003_photo.jpg", Data: noise(1200 << 10)},
		{Name: "twostudent_102_9002_answer.txt", Data: []byte("Here is mine: " + link)},
	})
	if err != nil {
		p.Fatal(err)
	}
	return filepath.Join(writeFolder(p.T, map[string]string{"submissions.zip": string(data)}), "submissions.zip")
}

// columns returns some columns of a CSV file, without the header.
func columns(p tab, path string, names ...string) (rows [][]string) {
	data, _ := os.ReadFile(path)
	records, err := csv.NewReader(strings.NewReader(strings.TrimPrefix(string(data), "\uFEFF"))).ReadAll()
	if err != nil {
		p.Fatal(err)
	}
	for _, record := range records[1:] {
		var row []string
		for _, name := range names {
			for i, heading := range records[0] {
				if heading == name {
					row = append(row, record[i])
				}
			}
		}
		rows = append(rows, row)
	}
	return rows
}
