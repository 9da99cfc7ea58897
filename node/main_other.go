//go:build !linux

package node

import "errors"

func serveStdio() error { return errors.New("emulation needs Linux") }
