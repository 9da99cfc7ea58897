//go:build !linux

package extsort

import "os"

func unnamedFile() (*os.File, error) { return removedFile() }
