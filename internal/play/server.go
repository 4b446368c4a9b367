package play

import (
	"context"
	"errors"
	"fmt"
	"net"
	"net/http"
	"strconv"
	"time"

	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/internal/play/catalog"
	"github.com/tarpit/tarpit/internal/play/engine"
)

// DefaultAddress has a fixed port because a browser has separate storage for each: on another, a user's programs would seem lost.
const DefaultAddress = "127.0.0.1:8087"

// A Server is the playground at an address.
type Server struct {
	listener net.Listener
	address  *net.TCPAddr
	hostName string // as the user gave it
}

// Listen takes an address of the form HOST:PORT. With no host it is loopback:
// other computers are let in only by naming an address that they can reach.
func Listen(address string) (*Server, error) {
	host, port, err := net.SplitHostPort(address)
	if _, portErr := strconv.ParseUint(port, 10, 16); err != nil || portErr != nil {
		return nil, fmt.Errorf("%s is not an address; write a host and a port, like %s", text.Quote(address), DefaultAddress)
	}
	if host == "" {
		host = "127.0.0.1"
	}
	listener, err := net.Listen("tcp", net.JoinHostPort(host, port))
	if err != nil {
		return nil, fmt.Errorf("%s; choose another address with --addr", text.Printable(err.Error()))
	}
	return &Server{listener, listener.Addr().(*net.TCPAddr), host}, nil
}

// URL returns the address of the page, for a browser on this computer.
func (s *Server) URL() string {
	host := s.hostName
	if s.address.IP.IsUnspecified() {
		host = "127.0.0.1"
	}
	return "http://" + net.JoinHostPort(host, strconv.Itoa(s.address.Port)) + "/"
}

// IsPrivate reports whether only this computer can reach the server.
func (s *Server) IsPrivate() bool { return s.address.IP.IsLoopback() }

// Serve offers a catalog, and answers requests until ctx ends.
func (s *Server) Serve(ctx context.Context, offered catalog.Catalog) error {
	e := engine.New(offered)
	defer e.Close()
	server := &http.Server{
		Handler:           newHandler(e.Handle, s.hostName),
		BaseContext:       func(net.Listener) context.Context { return ctx },
		MaxHeaderBytes:    64 << 10,
		ReadHeaderTimeout: 10 * time.Second,
		ReadTimeout:       30 * time.Second,
		WriteTimeout:      time.Minute,
		IdleTimeout:       2 * time.Minute,
	}
	stopWatching := context.AfterFunc(ctx, func() { server.Close() })
	defer stopWatching()
	if err := server.Serve(s.listener); !errors.Is(err, http.ErrServerClosed) {
		return err
	}
	return nil
}
