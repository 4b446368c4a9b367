package handin

import (
	"archive/zip"
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/tarpit/tarpit/internal/base/cases"
	"github.com/tarpit/tarpit/internal/base/link"
	"github.com/tarpit/tarpit/internal/machines"
	"github.com/tarpit/tarpit/rodrego"
)

const right, wrong = "1 DEB 1 2 3\n2 INC 2 1\n3 END\n", "1 INC 2 2\n2 END\n"

// zipOf takes names and contents by turns.
func zipOf(files ...string) string {
	var packed bytes.Buffer
	w := zip.NewWriter(&packed)
	for i := 0; i < len(files); i += 2 {
		entry, _ := w.Create(files[i])
		entry.Write([]byte(files[i+1]))
	}
	w.Close()
	return packed.String()
}

func wordOf(text string) string {
	return zipOf("word/document.xml", "<body><p><t>"+strings.ReplaceAll(text, "\n", "</t></p><p><t>")+"</t></p></body>")
}

func linkTo(source string) string {
	fragment, _ := link.Write(link.Project{Machine: "rodrego", Source: source})
	return "https://example.org/#" + fragment
}

func readFor(t testing.TB, kind cases.Kind, name, content string) (Class, error) {
	return Reader{Machines: machines.All(), Suited: machines.All().ForCases(kind)}.Read(t.Context(), InMemory(name, []byte(content)))
}

// outcome returns "right", "wrong", any other source, or the problem.
func outcome(s Student) string {
	return cmp.Or(map[string]string{right: "right", wrong: "wrong"}[string(s.Source)], string(s.Source), s.Problem)
}

func checkClass(t *testing.T, name, content, want string) {
	t.Helper()
	class, err := readFor(t, cases.Registers, name, content)
	var got []string
	for _, s := range class.Students {
		got = append(got, fmt.Sprintf("%s/%s/%s", s.Name, s.ID, outcome(s)))
	}
	for _, skipped := range class.Skipped {
		got = append(got, "skipped "+skipped)
	}
	if err != nil || strings.Join(got, "; ") != want {
		t.Errorf("got  %s, %v\nwant %s", strings.Join(got, "; "), err, want)
	}
}

func TestCanvas(t *testing.T) {
	files := []string{
		"one_11_99_move.rgo", wrong, "one_11_100_move-1.rgo", right, "one_11_101_shot.png", "\x89PNG",
		"one_12_7_move.rgo", wrong, "one_LATE_12_8_sum_1_2_final.rgo", right,
		"two--old_late_13_9_a.txt", right, "two--old_late_13_10_a-1.txt", "",
		"LATE_anon_a1B2c_5_a.rgo", right, "quiz14_question_3_4_a.rgo", right, "team_a_15_text.html", "<pre>" + right,
		"núñez_16_link.html", `<meta content="0; url=` + linkTo(right) + `">`, "__MACOSX/._one_11_99_move.rgo", "", "marks.pdf", "%PDF-",
	}
	const want = "anon/a1B2c/right; núñez/16/right; one/11/right; one/12/right; quiz/14/right; team_a/15/right; two--old/13/the file is empty; skipped "
	checkClass(t, "c.zip", zipOf(files...), want+"c.zip/marks.pdf")
	checkClass(t, "c.zip", zipOf("inner.zip", zipOf(files...)), want+"c.zip/inner.zip/marks.pdf")
	for i := 0; i < len(files); i += 2 {
		files[i] = "hw_2026_03_01/" + files[i]
	}
	checkClass(t, "c.zip", zipOf(files...), want+"c.zip/hw_2026_03_01/marks.pdf")
}

func TestCanvasGroupsWithNumbers(t *testing.T) {
	checkClass(t, "c.zip", zipOf("team_1_201_9001_a.rgo", right, "lab_group_1_202_9002_a.rgo", wrong,
		"team_2_LATE_203_text.html", "<pre>"+right, "one_24_9003_2026_a.rgo", right,
	), "lab_group_1/202/wrong; one/24/right; team_1/201/right; team_2/203/right")
}

func TestProgramsInListsAndTables(t *testing.T) {
	instructions := func(source []byte) (list []rodrego.Instruction) {
		p, err := rodrego.Parse(source, rodrego.ParseOptions{})
		if err != nil {
			t.Fatal(err)
		}
		for i := range p.Len() {
			list = append(list, p.Instruction(i))
		}
		return list
	}
	for _, content := range []string{
		"- 1 DEB 1 2 3\n- `2 INC 2 1`\n- 3 END\n",
		"| 1 | DEB | 1 | 2 | 3 |\n| 2 | INC | 2 | 1 | |\n| 3 | END | | | |\n",
	} {
		class, err := readFor(t, cases.Registers, "c.zip", zipOf("one_1_1_a.md", content))
		if err != nil {
			t.Fatal(err)
		}
		if got := instructions(class.Students[0].Source); !slices.Equal(got, instructions([]byte(right))) {
			t.Errorf("%q: got %v", content, got)
		}
	}
}

func TestRowsAreCountedAsInASpreadsheetAndNamesArePlain(t *testing.T) {
	checkClass(t, "c.csv", "name,program\nOne\x1b\aA,\""+right+"\"\n,\""+wrong+"\"\n", "One A//right; row 3//wrong")
}

func TestIsClass(t *testing.T) {
	for content, want := range map[string]bool{
		"name,link\n": true, "name,program\nOne,1 END\n": true, "One," + linkTo(right): true,
		"in1,out2\n1,1\n": false, "step,instruction,register\n1,END\n": false,
	} {
		if got := IsClass("a.csv", func() ([]byte, error) { return []byte(content), nil }); got != want {
			t.Errorf("%q: got %v", content, got)
		}
	}
}

func TestMoodle(t *testing.T) {
	checkClass(t, "m.zip", zipOf(
		"One_1_assignsubmission_file_/a (10).rgo", right, "One_1_assignsubmission_file_/a (9).rgo", wrong,
		"One_1_assignsubmission_onlinetext_/onlinetext.html", "<p>See the file.</p>",
		"One_2_assignsubmission_onlinetext_onlinetext.html", "<p>"+strings.ReplaceAll(right, "\n", "<br>"),
		`Group 2_3_assignsubmission_file\x\a.txt`, right, "Default group_assignsubmission_file/a.rgo", wrong,
		"Jos\x82_4_assignsubmission_file_a.rgo", right, "None_5_assignsubmission_file_/", "", ". Mono_6_assignsubmission_file_/.DS_Store", "",
	), ". Mono/6/nothing was handed in; Default group//wrong; Group 2/3/right; José/4/right; None/5/nothing was handed in; One/1/right; One/2/right")
}

func TestPlainFolders(t *testing.T) {
	checkClass(t, "p.zip", zipOf("a.zip", zipOf("sum_1_2_x.rgo", right, "shot.png", "\x89PNG"), "b.rgo", wrong), "a//right; b//wrong")
	checkClass(t, "p.zip", zipOf("hw/a/sum_1_2_x.rgo", right, "hw/b/sum_1_2_x.rgo", wrong), "a//right; b//wrong")
	checkClass(t, "p.zip", zipOf("a.rgo", right, "a.pdf", "%PDF-", "b.zip", zipOf("x.rgo", wrong), "c.md", "No.", "d/", "", "README.md", "Hello", "../e.rgo", right),
		"a//right; b//wrong; c//"+noProgram+"; d//nothing was handed in; e//right; skipped p.zip/README.md")
}

func TestFindingTheProgram(t *testing.T) {
	const typo = "1 DEP 1 2 3\n2 INC 2 1\n3 EDN\n"
	for _, test := range []struct{ name, content, want string }{
		{"a.docx", wordOf("Student One\n20481234\n12 March 2026\n" + right + "It took 2 hours. Thanks!"), "right"},
		{"a.docx", wordOf("Homework\n" + typo + "Thanks"), typo},
		{"a.docx", wordOf("1 DEB 1 2 3\nThis part puts it back.\n2 INC 2 1\n3 END"), "1 DEB 1 2 3\n\n2 INC 2 1\n3 END\n"},
		{"a.docx", wordOf("At first I had\n" + wrong + "But my answer is\n" + right), "right"},
		{"a.docx", wordOf("Dear teacher,\nI ran out of time."), noProgram},
		{"a.docx", wordOf("Student One\nPHIL 101 – Homework 3\n" + right), "right"},
		{"a.txt", "Loop 1 - Put Done\nPut 2 + Loop\nDone END\n", "Loop 1 - Put Done\nPut 2 + Loop\nDone END\n"},
		{"a.docx", wordOf("Loop deb 1 put Done # Put\nPut inc 2 loop\nDone end"), "loop deb 1 put Done # Put\nput inc 2 loop\nDone end\n"},
		{"a.txt", "Loop deb 1 loop 2\n2 end\n", "Loop deb 1 loop 2\n2 end\n"},
		{"a.txt", linkTo(right)[:60] + "\r\n" + linkTo(right)[60:90] + "\r\n" + linkTo(right)[90:] + "\r\nThanks a lot", "right"},
		{"a.txt", "> " + linkTo(right)[:60] + "\n> " + linkTo(right)[60:] + "\n", "right"},
		{"a.eml", linkTo(right)[:60] + "=\n" + linkTo(right)[60:90] + "=\n" + linkTo(right)[90:], "right"},
		{"a.txt", "> 1 DEB 1 2 3\n> 2 INC 2 1\n> 3 END\n", "> 1 DEB 1 2 3\n> 2 INC 2 1\n> 3 END\n"}, // RodRego reads this as it is
		{"a.txt", "> > 1 DEB 1 2 3\n> > 2 INC 2 1\n> > 3 END\n", "right"},
		{"a.txt", right + "On Monday you wrote:\n> 1 INC 2 2\n> 2 END\n", "right"},
		{"a.md", "`1 DEB 1 2 3`\n`2 INC 2 1`\n`3 END`\n", "right"},
		{"a.zip", zipOf("add.rgo", right, "start.rgo", wrong), "right"},
		{"a.zip", zipOf("add_final.rgo", right, "add_first.rgo", wrong), "right"},
		{"a.rgo", wordOf(right), "right"},
		{"a.rgo", `{\rtf1 ` + strings.ReplaceAll(right, "\n", `\par `) + "}", "right"},
		{"a.rgo", linkTo(right), "right"},
		{"a.rgo", "```\n" + right + "```\n", "right"},
		{"a.rgo", "# from " + linkTo(wrong) + "\n" + right, "# from " + linkTo(wrong) + "\n" + right},
		{"a.py", right, "right"},
		{"a.md", "# Task\n~~~text\n" + right + "~~~\nThe line\n```\n2 INC 2 1\n```\ngives\n```\nR2 = 3\n```", "right"},
		{"a.txt", "First " + linkTo(wrong) + ", then (" + linkTo(right) + ").", "right"},
		{"a.txt", "https://filter.example/?url=" + strings.Replace(linkTo(right), "#", "%23", 1) + "&data=1", "right"},
		{"a.txt", linkTo(right)[:50], string(link.ErrDamaged)},
		{"a.html", `<a href="https://example.org/doc">mine</a>`, "the link is not a share link from the playground"},
		{"a.zip", zipOf("start.rgo", "# to do\n", "b.zip", zipOf("c.docx", wordOf(right))), "right"},
		{"a.zip", zipOf("b.zip", zipOf("c.zip", zipOf("d.zip", zipOf("a.rgo", right)))), "the archives lie more than 3 deep within each other"},
		{"a.zip", zipOf("a.rgo", right)[:40], "the archive is damaged or cut short"},
		{"a.zip", zipOf("a.rgo", strings.Repeat(" ", maxFile+1)), "the file is larger than the limit of 32 MiB"},
		{"a.zip", zipOf(strings.Split(strings.Repeat("a,,", maxStudentFiles)+"a,", ",")...), "the archive holds more than the limit of 1000 files"},
		{"a.txt", strings.Repeat(right, maxText/20), tooMuchText()},
		{"a.rgo", "%PDF-1.7", "it is a PDF, whose text is not read"},
	} {
		checkClass(t, "c.zip", zipOf("one_1_2_"+test.name, test.content), "one/1/"+test.want)
	}
}

func TestFindingOtherMachinesPrograms(t *testing.T) {
	for content, want := range map[string]string{
		"My echo\nIN\nOUT\nHALT\nThanks": "IN\nOUT\nHALT\n",
		"Here it is:\nLIzHO]\nBye":       "LIzHO]\n",
		"It greets.\n.print “Hi”":        ".print \"Hi\"\n",
		"Hello":                          noProgram,
	} {
		class, _ := readFor(t, cases.Bytes, "one_1_2_a.docx", wordOf(content))
		if got := outcome(class.Students[0]); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestSheets(t *testing.T) {
	for sheet, want := range map[string]string{
		// Google Forms, sorted by hand.
		"Timestamp,Username,Your name,Your link\n2026/03/02 1:00:00 PM GMT+1,a@x,One,RIGHT\n2026/03/02 11:00:00 AM GMT+1,a@x,one,WRONG\n" +
			"2026/03/02 11:00:00 AM GMT+1,b@x,One,WRONG\n": "One/a@x/right; One/b@x/wrong",
		// Microsoft Forms, with the day first.
		"ID;Start time;Completion time;Email;Name;Your name;Link\n1;;1/4/26 9:00;anonymous;;One;RIGHT\n2;;3/3/26 9:00;anonymous;;One;WRONG\n" +
			"3;;31/3/26 9:00;anonymous;;Two;sorry\n": "One//right; Two//there is no share link in the row",
		"Week 3\n\nSurname\tFirst name\tStudent ID\tLink\nOne\tA\t7\tWRONG\nOne\tA\t7\tRIGHT\nOne\tA\t7\t\nTwo\tB\t8\n": "A One/7/right; B Two/8/nothing was handed in",
		"name,id,link\nA One,7,WRONG\nB Two,7,WRONG\n\"One, A\",7,RIGHT\n":                                              "B Two/7/wrong; One, A/7/right",
		"name;submitted;link\nOne;Monday, 2 March 2026, 1:00 PM;RIGHT\nOne;Feb 27, 2026 2:00 PM;WRONG\n":                "One//right",
		"name,program\nOne,\"" + right + "\"\n":                                                                         "One//right",
		"One,forgot the link\nTwo,7,RIGHT,thanks\n":                                                                     "One//there is no share link in the row; Two/7/right",
		"name,link\n\"One,RIGHT\nTwo \"T\",WRONG\n":                                                                     `One//right; Two T//wrong`,
		"One, Student: RIGHT\nWRONG Two\nThree - RIGHT\n":                                                               "One, Student//right; Three//right; Two//wrong",
		"One\nRIGHT\n\nTwo\nThree\nWRONG\n":                                                                             "One//right; Three//wrong; Two//nothing was handed in",
		"```csv\nname,id,link\nOne,7.0,WRONG\nOne,7,RIGHT\n```\n":                                                       "One/7/right",
		"RIGHT\nWRONG\n": "row 1//right; row 2//wrong",
	} {
		checkClass(t, "", strings.NewReplacer("RIGHT", linkTo(right), "WRONG", linkTo(wrong)).Replace(sheet), want)
	}
}

func TestRefusedSources(t *testing.T) {
	for name, content := range map[string]string{"empty.zip": zipOf(), "cut.zip": zipOf("a", "b")[:30], "cases.csv": "in1,out2\n1,1\n"} {
		if class, err := readFor(t, cases.Registers, name, content); err == nil {
			t.Errorf("%s gave %+v", name, class)
		}
	}
}

func FuzzRead(f *testing.F) {
	f.Add("a_1_2_b.md", "Hi\n```\n"+right+"```\n"+linkTo(right))
	f.Add("a_1_assignsubmission_file_/b.csv", "time,name,link\n1/2/26,a,"+linkTo(right))
	f.Fuzz(func(t *testing.T, name, content string) {
		for _, source := range []string{content, zipOf(name[:min(len(name), 200)]+"x", content)} {
			class, _ := readFor(t, cases.Registers, "", source)
			for _, s := range class.Students {
				if s.Label == "" || (s.Problem == "") == (s.Machine == nil) {
					t.Errorf("%+v", s)
				}
			}
		}
	})
}
