package engine

import (
	"errors"

	"github.com/tarpit/tarpit/internal/base/link"
)

func writeLink(proj project) (string, error) {
	if _, _, err := proj.check(); err != nil {
		return "", err
	}
	fragment, err := link.Write(link.Project(proj))
	return fragment, withLinkCode(err)
}

func readLink(fragment string) (project, error) {
	held, err := link.Read(fragment)
	if err != nil {
		return project{}, withLinkCode(err)
	}
	proj := project(held)
	m, opts, err := proj.check()
	if err != nil {
		return project{}, errorf(invalid, "this link was not opened: %v", err)
	}
	// A link made by a script may capitalise the machine's name, or say "R01" for register 1. The page needs one spelling.
	proj.Machine = m.Info().Name
	if proj.Registers != nil {
		proj.Registers = link.RegistersOf(opts.Registers)
	}
	return proj, nil
}

// withLinkCode gives the code tooLarge to the errors of the package link that are about size.
func withLinkCode(err error) error {
	if errors.Is(err, link.ErrTooLong) || errors.Is(err, link.ErrOversized) {
		return errorf(tooLarge, "%v", err)
	}
	return err
}
