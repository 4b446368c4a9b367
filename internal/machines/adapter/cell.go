// Package adapter holds what the adapters of several machines share: reading
// addresses, laying out a view, and finding the flow of a program in a memory.
package adapter

import (
	"fmt"
	"math/big"
	"strconv"
	"strings"

	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/internal/vm"
)

// AddressedCell is Program.Cell for a machine with a memory and some named
// cells. A memory cell is written as a place of p, bare or as [17], mem[17] or @17.
func AddressedCell(p vm.Program, name string, named ...vm.Cell) (vm.Cell, error) {
	var names []string
	for _, cell := range named {
		if strings.EqualFold(name, cell.Name) {
			return cell, nil
		}
		names = append(names, cell.Name)
	}
	inner := strings.TrimPrefix(name, "@")
	if before, rest, ok := strings.Cut(name, "["); ok && strings.HasPrefix("memory", strings.ToLower(before)) {
		inner = strings.TrimSuffix(rest, "]")
	}
	address, err := p.Place(inner)
	if err != nil && !text.IsDigits(inner) {
		err = fmt.Errorf("there is no cell %s; use %s", text.Quote(name), text.List(append(names, "an address such as [17]"), "or"))
	}
	return vm.MemoryCell(address), err
}

// ParseAddress reads an address below size, in decimal or after 0x.
func ParseAddress(name string, size uint64) (uint64, error) {
	number, base := name, 10
	if hex, ok := strings.CutPrefix(strings.ToLower(name), "0x"); ok {
		number, base = hex, 16
	}
	address, err := strconv.ParseUint(number, base, 64)
	if err != nil || address >= size {
		return 0, fmt.Errorf("there is no address %s; they go from 0 to %d", text.Quote(name), size-1)
	}
	return address, nil
}

// Within returns value if it is one that a cell can hold.
func Within(cell vm.Cell, value *big.Int, highest uint64) (uint64, error) {
	if !value.IsUint64() || value.Uint64() > highest {
		return 0, fmt.Errorf("%s can hold only 0 to %d", cell.Name, highest)
	}
	return value.Uint64(), nil
}
