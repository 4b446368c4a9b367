package handin

import (
	"cmp"
	"fmt"
	"path"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/tarpit/tarpit/internal/base/text"
)

// A likeness is how much something that was handed in looks like the answer.
type likeness int

const (
	none     likeness = iota // a picture, or text with no program in it
	possible                 // text that might be a program, if there is nothing better
	meant                    // a program's file or a link, though it may be empty or broken
	plain                    // plainly a program
)

// A find is what one file holds, with all that decides whether it is the one to mark.
type find struct {
	Work
	note     string
	likeness likeness
	owner
	modified time.Time
	replaced bool // by a later upload of the same name
}

// choose returns a person as a student, with the latest of their programs.
func (s *search) choose(p *person) Student {
	student := Student{Name: p.name, ID: p.id}
	if len(p.answers) > 0 {
		s.chooseAnswer(&student, p.answers)
		return student
	}
	var finds []find
	for _, u := range p.uploads {
		finds = append(finds, s.inFile(u, 0)...)
	}
	if len(finds) == 0 {
		student.Work = Work{Where: p.where, Problem: "nothing was handed in"}
		return student
	}
	markReplaced(finds)
	slices.SortStableFunc(finds, s.compare)
	chosen := finds[len(finds)-1]
	student.Work = chosen.Work
	student.Late = chosen.late
	if chosen.note != "" {
		student.Notes = append(student.Notes, chosen.note)
	}
	if others := otherFiles(finds, chosen); len(others) > 0 {
		student.Notes = append(student.Notes, fmt.Sprintf("took %s, and not %s", path.Base(chosen.ownName), strings.Join(others, ", ")))
	}
	return student
}

// chooseAnswer takes the latest row, or the last if the times do not tell.
func (s *search) chooseAnswer(student *Student, answers []answer) {
	order := "last"
	if !slices.ContainsFunc(answers, func(a answer) bool { return a.time == 0 }) {
		order = "latest"
		slices.SortStableFunc(answers, func(a, b answer) int { return cmp.Compare(a.time, b.time) })
	}
	latest := answers[len(answers)-1]
	for _, a := range answers {
		if strings.TrimSpace(a.text) != "" { // an empty row is no attempt
			latest = a
		}
	}
	found := s.inText(latest.text, nil)
	switch {
	case strings.TrimSpace(latest.text) == "":
		found.Problem = "nothing was handed in"
	case found.Problem == noProgram:
		found.Problem = "there is no share link in the row"
	}
	student.Work = found.Work
	student.Where = latest.where
	student.Name = cmp.Or(latest.name, student.Name)
	if found.note != "" {
		student.Notes = append(student.Notes, found.note)
	}
	if latest.guessedLetters {
		student.Notes = append(student.Notes, "the sheet is not UTF-8, so the name was read as Windows-1252")
	}
	if len(answers) > 1 {
		student.Notes = append(student.Notes, fmt.Sprintf("the %s of %d rows was marked", order, len(answers)))
	}
	other := slices.IndexFunc(answers, func(a answer) bool { return a.name != "" && !strings.EqualFold(a.name, student.Name) })
	if other >= 0 {
		student.Notes = append(student.Notes, answers[other].where+" has the same ID under another name")
	}
}

// markReplaced marks each file that was handed in again under its name, so that the later counts even if it is no program.
func markReplaced(finds []find) {
	latest := map[string]int64{}
	for _, f := range finds {
		name, _ := cutVersion(f.ownName)
		latest[name] = max(latest[name], f.upload)
	}
	for i, f := range finds {
		if name, _ := cutVersion(f.ownName); f.upload < latest[name] {
			finds[i].replaced = true
		}
	}
}

// compare orders finds so that the one to mark comes last.
func (s *search) compare(a, b find) int {
	_, versionA := cutVersion(a.ownName)
	_, versionB := cutVersion(b.ownName)
	byTruth := func(holds func(find) bool) int { return cmp.Compare(count(holds(a)), count(holds(b))) }
	return cmp.Or(
		byTruth(func(f find) bool { return !f.replaced }),
		cmp.Compare(min(a.likeness, meant), min(b.likeness, meant)),
		byTruth(func(f find) bool { return f.Machine == nil || slices.Contains(s.Suited, f.Machine) }),
		byTruth(func(f find) bool { return f.late }),
		cmp.Compare(a.upload, b.upload),
		cmp.Compare(a.likeness, b.likeness),
		byTruth(func(f find) bool { return f.Problem != emptyFile && f.Problem != noProgram }),
		byTruth(func(f find) bool { return s.Machines.ByExtension(f.Where) != nil }),
		cmp.Compare(versionA, versionB),
		a.modified.Truncate(time.Minute).Compare(b.modified.Truncate(time.Minute)), // the seconds may tell only the order of unpacking
		byTruth(func(f find) bool { return !nameHas(f.ownName, "start starter template example old draft backup test") }),
		byTruth(func(f find) bool { return nameHas(f.ownName, "final answer solution") }),
		strings.Compare(a.ownName, b.ownName),
	)
}

// nameHas reports whether a file's name has one of some words.
func nameHas(name, words string) bool { return haveCommonWord(path.Base(name), words) }

func count(b bool) int {
	if b {
		return 1
	}
	return 0
}

// cutVersion splits a name such as "add-2.rgo", "add (2).rgo" or "add_v2.rgo" into "add.rgo" and 2.
func cutVersion(name string) (string, int) {
	stem := strings.TrimSuffix(strings.TrimSuffix(name, path.Ext(name)), ")")
	bare := strings.TrimRight(stem, text.Digits)
	version, _ := strconv.Atoi(stem[len(bare):])
	for _, mark := range []string{"-", " (", "(", "_v", "-v", " v"} {
		if before, found := strings.CutSuffix(bare, mark); found && bare != stem {
			return before + path.Ext(name), version
		}
	}
	return name, version
}

// otherFiles names a few of the files that were passed over, the likeliest first. The same file from a second download is left out.
func otherFiles(finds []find, chosen find) []string {
	const mostNamed = 4
	var names []string
	for _, f := range slices.Backward(finds) {
		isSame := f.ownName == chosen.ownName && f.upload == chosen.upload && slices.Equal(f.Source, chosen.Source)
		isBlankText := f.likeness == none && strings.HasSuffix(f.ownName, "onlinetext.html")
		if !isSame && !isBlankText {
			names = append(names, path.Base(f.ownName))
		}
	}
	if len(names) > mostNamed {
		names = append(names[:mostNamed], fmt.Sprintf("or %d more", len(names)-mostNamed))
	}
	return names
}
