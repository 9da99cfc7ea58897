package node

import (
	"bytes"
	"os"
	"testing"
)

func TestTheBuildCoversAllOfTheSource(t *testing.T) {
	if !bytes.Equal(hashSource(source), hashSource(os.DirFS("."))) {
		t.Error("the embed patterns in build.go miss a Go file")
	}
}
