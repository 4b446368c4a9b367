package cluster

import (
	"io"
	"net"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/nats-io/nats-server/v2/server"
)

// accept listens on loopback, and hands each connection to a goroutine of its own.
func accept(t *testing.T, handle func(*net.TCPConn)) (address string) {
	listener := must(net.Listen("tcp", "127.0.0.1:0"))
	t.Cleanup(func() { listener.Close() })
	go func() {
		for {
			conn, err := listener.Accept()
			if err != nil {
				return
			}
			go handle(conn.(*net.TCPConn))
		}
	}()
	return listener.Addr().String()
}

// relay joins conn to a server, and holds back all that passes, in each direction, for a delay.
func relay(conn net.Conn, address string, delay time.Duration) {
	upstream, err := net.Dial("tcp", address)
	if err != nil {
		conn.Close()
		return
	}
	go copyLate(upstream, conn, delay)
	copyLate(conn, upstream, delay)
}

func copyLate(to io.WriteCloser, from io.Reader, delay time.Duration) {
	type packet struct {
		data []byte
		due  time.Time
	}
	packets := make(chan packet, 1000)
	defer close(packets)
	go func() {
		defer to.Close()
		for p := range packets {
			time.Sleep(time.Until(p.due))
			to.Write(p.data)
		}
	}()
	for {
		data := make([]byte, 4096)
		n, err := from.Read(data)
		if err != nil {
			return
		}
		packets <- packet{data[:n], time.Now().Add(delay)}
	}
}

func TestDistantWorker(t *testing.T) {
	t.Parallel()
	s := serve(t, &server.Options{JetStream: true})
	c, _ := coordinate(t, Config{URL: s.ClientURL()})
	wait := submit(t, c, []byte("abc"))
	work(t, Config{URL: accept(t, func(conn *net.TCPConn) { relay(conn, s.Addr().String(), 550*time.Millisecond) })})
	wait()
}

// A frozen server's port still takes connections, which are reset when it is killed.
func TestWorkerOutlastsAResetConnection(t *testing.T) {
	t.Parallel()
	s := serve(t, &server.Options{JetStream: true})
	var connections atomic.Int32
	work(t, Config{URL: accept(t, func(conn *net.TCPConn) {
		if connections.Add(1) > 1 {
			relay(conn, s.Addr().String(), 0)
			return
		}
		time.Sleep(100 * time.Millisecond) // so that the reset meets the worker's read, and not its dialling
		conn.SetLinger(0)
		conn.Close()
	})}).await(t, "is connected")
}

func TestServerComesBackWithAnotherCertificate(t *testing.T) {
	t.Parallel()
	withCertificate := func(cert, key string, port int) *server.Server {
		config := must(server.GenTLSConfig(&server.TLSConfigOpts{CertFile: cert, KeyFile: key}))
		return serve(t, &server.Options{JetStream: true, TLSConfig: config, Port: port})
	}
	cert, key := certificate(t)
	s := withCertificate(cert, key, 0)
	port := s.Addr().(*net.TCPAddr).Port
	c, coordinator := coordinate(t, Config{URL: s.ClientURL(), CA: cert})
	worker := work(t, Config{URL: s.ClientURL(), CA: cert})
	submit(t, c, []byte("before"))()

	halt(s)
	otherCert, otherKey := certificate(t)
	s = withCertificate(otherCert, otherKey, port)
	coordinator.await(t, "is not trusted")
	worker.await(t, "is not trusted")
	waitFor(t, "a second try", func() bool { return c.client.conn.Stats().Reconnects > 1 })
	halt(s)
	withCertificate(cert, key, port)
	submit(t, c, []byte("after"))()
	if said := coordinator.String() + worker.String(); strings.Count(said, "is not trusted") != 2 {
		t.Errorf("each side should give the reason once:\n%s", said)
	}
}
