package machine

// A Watch says where to pause a machine that has a memory: after a step that arrives
// at one of Places, or that leaves one of Cells with another value than the one given.
// Each step looks at all of them, so they should be few.
type Watch struct {
	Places []uint32
	Cells  []WatchedCell
}

// A WatchedCell is an address, and the value that it is expected to keep.
type WatchedCell struct{ Address, Value uint32 }
