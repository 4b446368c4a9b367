package handin

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/internal/tools/mark/document"
	"github.com/tarpit/tarpit/internal/vm"
)

// inProgramFile takes a file with a machine's extension as it is, unless the program is in a link or a code block.
func (s *search) inProgramFile(name string, data []byte, content string) find {
	found := find{Work: Work{Source: data, Machine: s.Machines.ByExtension(name)}, likeness: meant}
	seen := s.Machines.Recognise(data)
	if seen != nil {
		found.likeness = plain
	}
	if slices.Contains(s.Suited, seen) && !slices.Contains(s.Suited, found.Machine) {
		found.Machine = seen
		found.note = fmt.Sprintf("read as %s, in spite of its extension", seen.Info().Title)
	}
	if seen == nil && hasLink(content) && !onlyInComments(data) {
		return s.inText(content, nil)
	}
	if blocks := fencedBlocks(content); len(blocks) > 0 && (s.inBlocks(blocks).likeness > none || !s.parses(found)) {
		return s.inText(content, nil)
	}
	return found
}

// inDocument looks with the numbers of automatic lists, which may be a program's labels, and then without.
func (s *search) inDocument(d document.Document) find {
	numbered, bare := d.Text(true), d.Text(false)
	if len(numbered) > maxText {
		return problem(tooMuchText())
	}
	found := s.inText(numbered, d.Links)
	if bare != numbered && !s.parses(found) {
		if other := s.inText(bare, d.Links); s.parses(other) || other.likeness > found.likeness {
			found = other
		}
	}
	found.FirstLine = 0
	if mended := withoutAutomaticCapitals(found.Source); found.Link == nil && !bytes.Equal(mended, found.Source) {
		found.Source = mended
		found.note = "labels with a capital were read as their jumps spell them"
	}
	isOtherLink := func(target string) bool { return strings.Contains(target, "://") }
	if found.Problem == noProgram && slices.ContainsFunc(d.Links, isOtherLink) {
		found.Problem = "the link is not a share link from the playground"
	}
	return found
}

// inText looks for a program in a code block, in a share link, and among the prose.
func (s *search) inText(content string, targets []string) find {
	if len(content) > maxText {
		return problem(tooMuchText())
	}
	written := s.inBlocks(fencedBlocks(content))
	if written.likeness < plain {
		written = likelier(written, s.inMarkedUp(content))
	}
	linked, hasLink := s.inLinks(content + "\n" + strings.Join(targets, "\n"))
	switch {
	case !hasLink, written.likeness == plain && (linked.Problem != "" || onlyInComments([]byte(content)) && len(targets) == 0):
		return written
	case written.likeness == plain && strings.TrimSpace(string(written.Source)) != strings.TrimSpace(string(linked.Source)):
		if s.parses(written) {
			linked.note = "the link was marked, and not the program that is written beside it"
		}
	}
	return linked
}

// likelier returns the second find only if it is more like a program than the first.
func likelier(first, second find) find {
	if second.likeness > first.likeness {
		return second
	}
	return first
}

// A block is some lines of a text.
type block struct {
	firstLine int
	lines     []string
}

func (b block) source() []byte { return []byte(strings.Join(b.lines, "\n") + "\n") }

// fencedBlocks returns the code blocks of Markdown. One that is never closed runs to the end.
func fencedBlocks(content string) []block {
	var blocks []block
	fence, indent := "", ""
	for number, line := range text.Lines(content) {
		trimmed := strings.TrimSpace(line)
		switch {
		case fence != "" && strings.HasPrefix(trimmed, fence) && text.MadeOf(trimmed, fence):
			fence = ""
		case fence != "":
			last := &blocks[len(blocks)-1]
			last.lines = append(last.lines, strings.TrimPrefix(line, indent))
		case strings.HasPrefix(trimmed, "```") && !strings.Contains(strings.TrimLeft(trimmed, "`"), "`"), strings.HasPrefix(trimmed, "~~~"):
			fence = trimmed[:len(trimmed)-len(strings.TrimLeft(trimmed, trimmed[:1]))]
			indent = line[:strings.Index(line, fence)]
			blocks = append(blocks, block{firstLine: number + 1})
		}
	}
	return blocks
}

// inBlocks takes the last of the blocks that look most like a program. It passes
// over any that is under half as long as the longest, as a quoted line or two would be.
func (s *search) inBlocks(blocks []block) find {
	var likeliest []find
	for _, b := range blocks {
		found := s.inBlock(b)
		if len(likeliest) > 0 && found.likeness > likeliest[0].likeness {
			likeliest = nil
		}
		if found.likeness > none && (len(likeliest) == 0 || found.likeness == likeliest[0].likeness) {
			likeliest = append(likeliest, found)
		}
	}
	longest := 0
	for _, found := range likeliest {
		longest = max(longest, len(found.Source))
	}
	chosen := problem(noProgram)
	for i, found := range likeliest {
		if 2*len(found.Source) >= longest {
			chosen = found
			if len(likeliest) > 1 {
				chosen.note = fmt.Sprintf("of %d pieces of code, number %d was marked", len(likeliest), i+1)
			}
		}
	}
	return chosen
}

// inBlock says how much some lines look like a program, and for which machine.
func (s *search) inBlock(b block) find {
	found := find{Work: Work{Source: b.source(), FirstLine: b.firstLine}, likeness: plain}
	found.Machine = s.Machines.Recognise(found.Source)
	if found.Machine != nil {
		return found
	}
	sample := vm.SampleOf(found.Source)
	most := vm.Unlike
	for _, m := range s.Suited {
		if degree := m.Resembles(sample); degree > most {
			most = degree
			found.Machine = m
		}
	}
	switch most {
	case vm.Unlike:
		return problem(noProgram)
	case vm.Possibly:
		found.likeness = possible
	}
	return found
}

// parses reports whether a find is a program with no error.
func (s *search) parses(f find) bool {
	if f.Problem != "" {
		return false
	}
	_, err := f.Machine.Parse(f.Source, s.Options)
	return err == nil
}
