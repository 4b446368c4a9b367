package mark

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/tarpit/tarpit/internal/base/report"
	"github.com/tarpit/tarpit/internal/base/text"
)

// A Summary is what a teacher wants to know of a whole class. Its text is printable.
type Summary struct {
	Headline  string  `json:"headline"`
	Unmarked  []Group `json:"unmarked"`  // by the reason
	Failures  []Group `json:"failures"`  // by the first case failed, and how
	Identical []Group `json:"identical"` // with the same program, apart from labels and comments
}

// A Group is the students who have one thing in common. The largest of a kind comes first.
type Group struct {
	What     string   `json:"what"`
	Students []string `json:"students"`
}

// IdenticalCaveat is to stand with every list of identical programs.
const IdenticalCaveat = "Short programs often come out the same by themselves, so this alone shows nothing."

// Summarise sums up the scores of students.
func Summarise(scores []Score) Summary {
	isUnmarked := func(s Score) bool { return s.Error != "" }
	isMarked := func(s Score) bool { return s.Status == Passed || s.Status == Failed }
	hasFailed := func(s Score) bool { return s.Status == Failed }
	summary := Summary{
		Headline:  headline(scores),
		Unmarked:  groupBy(scores, isUnmarked, Score.whyUnmarked, Score.whyUnmarked),
		Failures:  groupBy(scores, hasFailed, Score.failureKind, Score.failureKind),
		Identical: groupBy(scores, isMarked, func(s Score) fingerprint { return s.fingerprint }, Score.result),
	}
	summary.Identical = slices.DeleteFunc(summary.Identical, func(g Group) bool { return len(g.Students) < 2 })
	return summary
}

// groupBy groups the chosen scores by a key. The first of each group gives it its title.
func groupBy[K comparable](scores []Score, chosen func(Score) bool, key func(Score) K, title func(Score) string) []Group {
	groups := []Group{}
	index := map[K]int{}
	for _, s := range scores {
		if !chosen(s) {
			continue
		}
		k := key(s)
		if _, known := index[k]; !known {
			index[k] = len(groups)
			groups = append(groups, Group{What: title(s)})
		}
		group := &groups[index[k]]
		group.Students = append(group.Students, text.Tame(s.title(), widestName))
	}
	slices.SortStableFunc(groups, func(a, b Group) int { return cmp.Compare(len(b.Students), len(a.Students)) })
	return groups
}

func (s Score) whyUnmarked() string {
	if s.mistyped {
		return "the program has a mistake that keeps it from running"
	}
	return s.Error
}

func (s Score) failureKind() string { return s.Failure.kind }

func (s Score) result() string { return fmt.Sprintf("passed %d of %d", s.Passed, s.Total) }

func headline(scores []Score) string {
	count := map[Status]int{}
	for _, s := range scores {
		count[s.Status]++
	}
	noun := "program"
	if byStudent(scores) {
		noun = "student"
	}
	line := fmt.Sprintf("%d of %s passed every case.", count[Passed], text.Count(len(scores), noun))
	if n := count[Invalid] + count[Unsuited] + count[Unreadable]; n > 0 && byStudent(scores) {
		line += fmt.Sprintf(" %d could not be marked.", n)
	}
	if n := count[Interrupted]; n > 0 {
		line += fmt.Sprintf(" Interrupted, with %s not fully marked.", text.Count(n, noun))
	}
	return line
}

// write writes the groups for a terminal so wide, or unwrapped if columns is 0.
func (s Summary) write(w io.Writer, style report.Style, columns int) {
	for _, section := range []struct {
		title  string
		groups []Group
	}{
		{"Could not be marked:", s.Unmarked},
		{"First failures:", s.Failures},
		{"The same program, apart from labels and comments:", s.Identical},
	} {
		if len(section.groups) > 0 {
			fmt.Fprintf(w, "\n%s\n", style.Bold(section.title))
		}
		for _, group := range section.groups {
			fmt.Fprintln(w, withRemark(fmt.Sprintf("%5d", len(group.Students)), group.What, columns))
			fmt.Fprintln(w, withRemark("       ", strings.Join(group.Students, "; "), columns)) // a name may hold a comma
		}
	}
	if len(s.Identical) > 0 {
		fmt.Fprintln(w, withRemark("     ", IdenticalCaveat, columns))
	}
}
