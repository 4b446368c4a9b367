package engine

import (
	"archive/zip"
	"bytes"
	"context"
	"math/big"
	"path"
	"strings"

	"github.com/tarpit/tarpit/internal/base/report"
	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/internal/machines"
	"github.com/tarpit/tarpit/internal/tools/course"
	"github.com/tarpit/tarpit/internal/tools/mark"
)

// A draft is an exercise that a teacher writes in the page. It comes with each
// request that needs it, and is kept nowhere but in the teacher's browser.

// reviewed is the answer to "review".
type reviewed struct {
	course.Review
	Handout *project `json:"work,omitempty"` // what to share with students, unless the draft has an error
}

func reviewDraft(ctx context.Context, draft course.Exercise) (*reviewed, error) {
	m, err := machines.All().Lookup(draft.Machine)
	if err != nil {
		return nil, err
	}
	review, err := draft.Check(ctx, m, big.NewInt(mark.DefaultMaxSteps))
	if err != nil {
		return nil, err
	}
	for part, problems := range review.Problems {
		review.Problems[part] = firstDiagnostics(problems)
	}
	r := &reviewed{Review: review}
	if review.Cases != nil {
		handout := project(draft.Handout()).withCase(caseToWatch(casesIn(draft.Cases)))
		r.Handout = &handout
	}
	return r, nil
}

// packDraft returns a zip archive of the draft's folder.
func packDraft(draft course.Exercise) ([]byte, error) {
	m, err := machines.All().Lookup(draft.Machine)
	if err != nil {
		return nil, err
	}
	return course.Zip(draft.Files(m))
}

// unpacked is the answer to "unpack".
type unpacked struct {
	Drafts []course.Exercise `json:"drafts"`
	Notes  []string          `json:"notes,omitempty"`
}

// unpackDrafts reads a zip archive of an exercise or a course, or else the loose files of one exercise.
func unpackDrafts(files []course.File) (*unpacked, error) {
	if len(files) == 1 && strings.EqualFold(path.Ext(files[0].Name), ".zip") {
		return readDrafts(files[0].Name, files[0].Data)
	}
	data, err := course.Zip(files)
	if err != nil {
		return nil, err
	}
	found, err := readDrafts("exercise", data)
	if err != nil {
		return nil, err
	}
	found.Drafts[0].ID = "" // loose files have no folder to name it, so the page does
	return found, nil
}

func readDrafts(name string, data []byte) (*unpacked, error) {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, errorf(invalid, "%s is damaged, or is not a zip archive", text.Quote(name))
	}
	drafts, notes, err := course.Read(machines.All(), archive, name)
	if err != nil {
		return nil, errorf(invalid, "no exercise was opened: %s", report.Message(err))
	}
	return &unpacked{drafts, notes}, nil
}
