package reustmann

import (
	"cmp"
	"strings"

	"github.com/tarpit/tarpit/internal/base/cases"
	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/machine"
)

// typing reads .types or .offset.
func (p *longParser) typing(name string, at machine.Position, rest []text.Field) {
	if earlier, twice := p.settings[name]; twice {
		p.fail(at, "%s was already given on line %d", name, earlier.at.Line)
		return
	}
	if len(rest) == 0 {
		p.fail(at, "%s needs a value, as in .types ints,int:bool or .offset 128", name)
		return
	}
	var items []string
	for _, item := range rest {
		items = append(items, item.Text)
	}
	// The line was split at commas and spaces, and the colon may have had spaces around it.
	written := strings.NewReplacer(",:,", ":", ",:", ":", ":,", ":").Replace(strings.Join(items, ","))
	var err error
	if name == ".types" {
		p.program.types, err = cases.ParseTypes(written)
	} else {
		p.program.offset, err = cases.ParseOffset(written)
	}
	if err != nil {
		p.fail(rest[0].At, "%v", err)
	}
	p.settings[name] = setting{at: rest[0].At}
}

// resolveTypes chooses between the types and offset asked for and the source's own.
func (p *longParser) resolveTypes(types cases.Types, offset *int64) {
	own := &p.program
	_, statesTypes := p.settings[".types"]
	_, statesOffset := p.settings[".offset"]
	if version := p.settings[".version"]; version.value == untypedVersion && (statesTypes || statesOffset) {
		p.fail(version.at, "a program with .types or .offset is of version %d", typedVersion)
	}
	if statesTypes && !types.IsZero() && types != own.types {
		p.warnOfOverride(".types", own.types, types)
	}
	if offset != nil {
		if (statesTypes || statesOffset) && *offset != own.offset {
			p.warnOfOverride(".offset", own.offset, *offset)
		}
		own.offset = *offset
	}
	own.types = cmp.Or(types, own.types)
	if own.offset != 0 && own.types.IsZero() && !statesTypes {
		p.fail(p.settings[".offset"].at, "%v", errOffsetWithoutTypes())
	}
}

func (p *longParser) warnOfOverride(directive string, own, asked any) {
	p.diagnostics.Add(machine.Warning, p.settings[directive].at,
		"the program was written for %s %v, but %v was asked for; it may behave differently", directive[1:], own, asked)
}
