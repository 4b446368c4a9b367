// Package machine holds the vocabulary that Tarpit's machines share: how a run
// is limited, how it ended, and how a mistake in a source text is reported.
//
// The packages reustmann, rodrego and wentel have one shape:
//
//	Run(ctx, src, Options, Limit)   parse and run, in one call
//	Parse(src, ParseOptions)        a Program, from source
//	NewProgram(...)                 a Program, from instructions
//	New(program, Options)           a Machine, at step 0
//
// A Program never changes, and has Len, Form, Format, Position and Warnings. A
// Machine has Step and Run to execute it; Status, Result and State to inspect
// it; and Load, Reset, Clone and Program. The interface [Machine] has the methods that are the same for all three.
//
// A mistake in a source text is a [Diagnostics], for errors.As. Other errors have
// kinds, such as [ErrDoesNotFit], for errors.Is.
//
// The zero value of each struct of options works. A zero Program or Machine does
// not: make them with the functions above. Structs may gain fields, so name the
// fields in a literal.
package machine
