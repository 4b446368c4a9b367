package stop

import (
	"net"
	"os"
	"syscall"
	"testing"
)

func TestABrokenSocketIsNoClosedPipe(t *testing.T) {
	reader, writer, err := os.Pipe()
	if err != nil {
		t.Fatal(err)
	}
	defer writer.Close()
	reader.Close()
	if _, err := writer.WriteString("x"); !IsClosedPipe(err) {
		t.Errorf("%v is not taken for a closed pipe", err)
	}
	if err := (&net.OpError{Op: "write", Err: os.NewSyscallError("write", syscall.EPIPE)}); IsClosedPipe(err) {
		t.Errorf("%v is taken for a closed pipe", err)
	}
}
