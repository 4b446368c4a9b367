package vm

import (
	"fmt"
	"slices"

	"github.com/tarpit/tarpit/internal/base/cases"
	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/machine"
)

// Info is all that a machine declares about itself. Its JSON is part of the playground's protocol.
type Info struct {
	Name       string     `json:"name"`       // as given to -m
	Title      string     `json:"title"`      // as written in a sentence
	Extensions []string   `json:"extensions"` // with their dots, the usual one first
	Forms      []string   `json:"forms"`      // the forms of source
	Options    OptionList `json:"options"`    // its own options
	Cases      cases.Kind `json:"cases"`      // what its programs take and give

	Place, Places  string `json:"-"` // the noun for a place and its plural, such as "line" and "lines"
	HasOutput      bool   `json:"-"` // its programs can print
	ListsRegisters bool   `json:"-"` // `run` prints View.Registers at the end
	ShowsGraph     bool   `json:"-"` // the playground draws the flow graph beside a program

	// For the playground. Any may be empty.
	Keywords string   `json:"keywords,omitempty"` // the words to colour, as a regular expression that Go and JavaScript read alike
	Comments []string `json:"comments,omitempty"` // what starts a comment
	Primer   string   `json:"primer,omitempty"`   // explains the instructions in a few lines, while the editor is empty
	Labelled bool     `json:"labelled,omitempty"` // people know a line by its label, so the editor does not number lines
	Guide    Guide    `json:"guide,omitzero"`
	Presets  []Preset `json:"-"`
}

// A Guide explains a machine to a beginner.
type Guide struct {
	Intro        string        `json:"intro"` // a paragraph, with `code`
	Instructions []Instruction `json:"instructions"`
}

// An Instruction is one entry of a Guide.
type Instruction struct {
	Written string `json:"written"`         // if it starts with the name that listings show, the page explains the next step with it
	Short   string `json:"short,omitempty"` // its sign or code in the machine's other form
	Does    string `json:"does"`            // what follows "it" in a sentence
}

// A Preset is a search that the playground offers to try: for a text to print, or else for cases.
type Preset struct {
	Title  string `json:"title"`
	Target string `json:"target,omitempty"`
	Cases  string `json:"cases,omitempty"` // a cases file
}

// CheckForm returns an error unless form is one of the machine's.
func (info Info) CheckForm(form string) error {
	if !slices.Contains(info.Forms, form) {
		return fmt.Errorf("%s is not a form of %s source; use %s", text.Quote(form), info.Title, text.List(info.Forms, "or"))
	}
	return nil
}

// Convert is Program.Format for a form that a user has named.
func Convert(p Program, form string) (src []byte, losses machine.Diagnostics, err error) {
	if err := p.Machine().Info().CheckForm(form); err != nil {
		return nil, nil, err
	}
	return p.Format(form)
}
