//go:build !linux

package controller

import "os/exec"

func startUnprivileged(cmd *exec.Cmd) error { return cmd.Start() }
