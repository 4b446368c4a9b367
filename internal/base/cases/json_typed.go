package cases

import "encoding/json"

// addTyped hands on a case, if it has the columns of the first one and no gap among them.
func (r *jsonReader) addTyped(one Case) {
	if r.columns[output] == 0 {
		r.columns[input] = len(r.row.inputs)
		r.columns[output] = len(r.row.outputs)
		r.typed.begin(r.collector, one.At, len(r.row.inputs), len(r.row.outputs))
	}
	for _, side := range []role{input, output} {
		if len(*r.row.side(side)) > r.columns[side] {
			r.errorf(one.At, "this case has %q, but the first case has not", columnName(side, len(*r.row.side(side))-1))
			return
		}
		for i := range r.columns[side] {
			if !r.row.has(numbered(side, uint64(i))) {
				r.errorf(one.At, "this case has no %q", columnName(side, i))
				return
			}
		}
	}
	if !r.stopped {
		r.typed.take(r.collector, one, &r.row)
	}
}

// rejectUntyped is reject, unless the token could be part of a typed case.
func (r *jsonReader) rejectUntyped(token json.Token, message string) {
	switch token.(type) {
	case json.Number, bool, string:
		if r.typed == nil && r.kind != Registers {
			r.stopForTypes()
		}
	}
	r.reject(token, message)
}
