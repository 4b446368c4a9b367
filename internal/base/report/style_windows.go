package report

import (
	"os"

	"golang.org/x/sys/windows"
)

// enableVirtualTerminal asks the console to read escape sequences, and reports whether it will.
func enableVirtualTerminal(console *os.File) bool {
	var mode uint32
	handle := windows.Handle(console.Fd())
	return windows.GetConsoleMode(handle, &mode) == nil &&
		windows.SetConsoleMode(handle, mode|windows.ENABLE_VIRTUAL_TERMINAL_PROCESSING) == nil
}
