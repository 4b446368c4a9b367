package handin

import (
	"slices"
	"strings"

	"github.com/tarpit/tarpit/internal/base/link"
	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/internal/vm"
)

const base64URL = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_"

// fragmentsIn returns the fragments of the share links in a text, such as "v1.eJyr…". One counts if it follows
// a "#", also where a mail filter has made that "%23", or if it stands alone and is too long for a version number.
func fragmentsIn(s string) []string {
	const shortestBare = 30
	var fragments []string
	for {
		before, after, found := strings.Cut(s, "v")
		if !found {
			return fragments
		}
		afterVersion := strings.TrimLeft(after, text.Digits)
		payload, hasDot := strings.CutPrefix(afterVersion, ".")
		s = after
		if !hasDot || afterVersion == after {
			continue
		}
		s = strings.TrimLeft(payload, base64URL)
		fragment := "v" + after[:len(after)-len(s)]
		followsHash := strings.HasSuffix(before, "#") || strings.HasSuffix(before, "%23")
		if followsHash && !text.StartsWithDigit(payload) || len(fragment) >= shortestBare {
			fragments = append(fragments, fragment)
		}
	}
}

func hasLink(s string) bool { return len(fragmentsIn(s)) > 0 }

// inLinks returns the program in the last of the share links in a text that can be opened.
func (s *search) inLinks(content string) (found find, ok bool) {
	const mostTried = 20
	fragments := fragmentsIn(content)
	if len(fragments) == 0 {
		return find{}, false
	}
	found = find{likeness: meant}
	for _, fragment := range slices.Backward(fragments[max(len(fragments)-mostTried, 0):]) {
		project, err := readWrapped(fragment, content)
		switch {
		case err != nil:
			found.Problem = err.Error()
		case strings.TrimSpace(project.Source) == "":
			found.Problem = "the link holds no program"
		default:
			found.Work = s.inProject(project)
			found.likeness = plain
			// A page may show the start of a link, and have all of it in the target.
			isOther := func(other string) bool { return !strings.HasPrefix(fragment, other) }
			if slices.ContainsFunc(fragments, isOther) {
				found.note = "of several links, the last that opens was marked"
			}
			return found, true
		}
	}
	return found, true
}

// readWrapped opens a link that stands in a text. If that fails, it adds the next lines,
// into which a mail program may have broken it. A link has a checksum, so no wrong join opens.
func readWrapped(fragment, content string) (link.Project, error) {
	project, err := link.Read(fragment)
	if err == nil {
		return project, nil
	}
	_, after, _ := strings.Cut(content, fragment)
	pieces := []string{fragment}
	for piece := range strings.FieldsSeq(after[:min(len(after), link.MaxLength)]) {
		piece = strings.Trim(piece, ">=") // mail starts a quoted line with the one, and ends a broken line with the other
		if piece != "" && !text.MadeOf(piece, base64URL) {
			break
		}
		pieces = append(pieces, piece)
	}
	// Any words after the link's end come after its checksum, and are not read.
	if joined, failure := link.Read(strings.Join(pieces, "")); failure == nil {
		return joined, nil
	}
	return project, err
}

func (s *search) inProject(project link.Project) Work {
	work := Work{Source: []byte(project.Source), Link: &project}
	m, err := s.Machines.Find("", nil, vm.Options{Machine: project.Machine})
	if err != nil || project.Machine == "" {
		return Work{Problem: "the link is for an unknown machine"}
	}
	work.Machine = m
	return work
}

// authorIn returns the name that a student put into a link on handing it in, or "".
func authorIn(s string) string {
	for _, fragment := range fragmentsIn(s) {
		if project, err := link.Read(fragment); err == nil && project.Author != "" {
			return project.Author
		}
	}
	return ""
}
