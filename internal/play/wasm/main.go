//go:build js && wasm

// Wasm is the playground's engine for a browser. web/js/worker.js gives it the site's catalog, starts it, and passes it requests.
package main

import (
	"context"
	"encoding/json"
	"syscall/js"

	"github.com/tarpit/tarpit/internal/play/catalog"
	"github.com/tarpit/tarpit/internal/play/engine"
)

func main() {
	var offered catalog.Catalog
	if err := json.Unmarshal([]byte(js.Global().Get("catalog").String()), &offered); err != nil {
		js.Global().Call("postMessage", map[string]any{"failed": "catalog.json is damaged"})
		return
	}
	e := engine.New(offered)
	js.Global().Call("engineReady", js.FuncOf(func(_ js.Value, args []js.Value) any {
		request, reply := args[0].String(), args[1]
		// A call from JavaScript must not wait for other goroutines, and a request may.
		go func() { reply.Invoke(string(e.Handle(context.Background(), []byte(request)))) }()
		return nil
	}))
	select {}
}
