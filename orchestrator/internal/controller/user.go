package controller

import (
	"cmp"
	"os"
	"os/exec"
	"os/user"
	"strconv"
	"syscall"

	"github.com/cachenet/cachenet/internal/disk"
)

// asCallingUser has a command run as the user behind sudo, if there is one.
func asCallingUser(cmd *exec.Cmd) {
	uid, gid, found := disk.SudoUser()
	if !found {
		return
	}
	credential := &syscall.Credential{Uid: uint32(uid), Gid: uint32(gid)}
	name, home := os.Getenv("SUDO_USER"), os.Getenv("SUDO_HOME")
	// A user from a directory service is not found, and keeps only the first group.
	if u, err := user.LookupId(strconv.Itoa(uid)); err == nil {
		name, home = u.Username, u.HomeDir
		groups, _ := u.GroupIds()
		for _, group := range groups {
			if id, err := strconv.ParseUint(group, 10, 32); err == nil {
				credential.Groups = append(credential.Groups, uint32(id))
			}
		}
	}
	cmd.SysProcAttr.Credential = credential
	cmd.Env = append(cmd.Env, "USER="+name, "LOGNAME="+name, "HOME="+cmp.Or(home, cmd.Dir))
}
