package namespaces

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"slices"

	"github.com/cachenet/cachenet/orchestrator/experiment"
	"github.com/cachenet/cachenet/orchestrator/internal/emulation"
	"github.com/cachenet/cachenet/orchestrator/internal/machine"
	"github.com/cachenet/cachenet/orchestrator/internal/plan"
)

// Examine finds out, by trying, what this host can emulate.
func Examine(ctx context.Context) []Finding {
	program, err := emulation.FindProgram()
	findings := []Finding{finding("node program", program, err), examinePrivilege()}
	if err == nil && privileged() {
		findings = append(findings, finding("veth", "a small network was built, and its links carried packets", tryNetwork(ctx)))
		findings = append(findings, examineShaping(ctx)...)
	}
	// Fits leaves memory to the forecast, which knows the caches.
	memory := limit{remedy: "the free memory, or the cgroup's limit on it", value: machine.FreeMemory(), perNode: nodeBytes + linkBytes}
	tightest := slices.MinFunc(append(limits(), memory), func(a, b limit) int { return cmp.Compare(a.nodes(), b.nodes()) })
	return append(findings, Finding{Topic: "size", Text: fmt.Sprintf("up to %d nodes; for more, raise %s", tightest.nodes(), tightest.remedy)})
}

func finding(topic, text string, err error) Finding {
	if err != nil {
		return Finding{topic, true, err.Error()}
	}
	return Finding{topic, false, text}
}

func examinePrivilege() Finding {
	const topic = "namespaces"
	switch {
	case privileged() && os.Getenv(rootlessMark) != "":
		return Finding{topic, false, "available without root, in a user namespace"}
	case privileged():
		return Finding{topic, false, "available, with this process's own privileges"}
	}
	remedy := "allow unprivileged user namespaces (a container's seccomp profile may forbid them)"
	switch {
	case machine.Number("/proc/sys/user/max_user_namespaces") == 0:
		remedy = "raise the sysctl user.max_user_namespaces"
	case machine.Number("/proc/sys/kernel/unprivileged_userns_clone") == 0:
		remedy = "set the sysctl kernel.unprivileged_userns_clone to 1"
	case machine.Number("/proc/sys/kernel/apparmor_restrict_unprivileged_userns") == 1, appArmorDenies(os.DirFS("/")):
		program, _ := os.Executable() // the advice holds without it
		remedy = appArmorRemedy(os.DirFS("/"), program)
	}
	return Finding{topic, true, "not available: use sudo, or " + remedy}
}

func tryNetwork(ctx context.Context) error {
	e, err := experiment.Load("", []experiment.Override{{Key: "topology", Values: []string{"line,routers=1"}}})
	if err != nil {
		return err
	}
	p, err := plan.NewNetwork(&e.Runs[0].Settings)
	if err != nil {
		return err
	}
	n, err := Backend{}.Build(ctx, p, 1)
	if err != nil {
		return err
	}
	return n.Close()
}

func examineShaping(ctx context.Context) []Finding {
	has, err := tryQdiscs(ctx, "tbf", "netem")
	if err != nil {
		return []Finding{finding("shaping", "", err)}
	}
	bandwidth, delay := "limited by the kernel's tbf", "applied by the kernel's netem"
	if !has["tbf"] {
		bandwidth = "cannot be limited until the module sch_tbf is loaded"
	}
	if !has["netem"] {
		delay = "applied by the node programs; for netem, load the module sch_netem"
	}
	return []Finding{{Topic: "bandwidth", Text: bandwidth}, {Topic: "delay, loss", Text: delay}}
}

func tryQdiscs(ctx context.Context, kinds ...string) (has map[string]bool, err error) {
	l, err := newLauncher()
	if err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, l.Close()) }()
	p, err := l.Launch(ctx, "")
	has = map[string]bool{}
	for _, kind := range kinds {
		if err == nil {
			has[kind], err = emulation.HasQdisc(p.PID, kind)
		}
	}
	return has, err
}
