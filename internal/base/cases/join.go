package cases

import "slices"

// Join returns the cases of two files of one kind, in order. Where their types differ, it has those of the first.
func Join(first, second *File) *File {
	joined := *first
	joined.Cases = slices.Concat(first.Cases, second.Cases)
	joined.parts = []*File{first, second}
	return &joined
}

// joinedAs is As for a file that Join has made. Each part has its own source to read again.
func (f *File) joinedAs(e Encoding) (*File, error) {
	first, err := f.parts[0].As(e)
	if err != nil {
		return nil, err
	}
	second, err := f.parts[1].As(e)
	if err != nil {
		return nil, err
	}
	return Join(first, second), nil
}
