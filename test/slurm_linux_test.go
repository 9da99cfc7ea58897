package test

import (
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"

	"github.com/google/go-cmp/cmp"
)

// circumstances matches where a run was made and how long it took, in run.json and the report.
var circumstances = regexp.MustCompile(`"(host|seconds)": \{[^}]*\}|(\s*<p>cachenet \S+ on .*</p>)+`)

// contents returns a result folder's files by path, without Slurm's and the circumstances.
func contents(t *testing.T, dir string) map[string]string {
	t.Helper()
	files := map[string]string{}
	err := fs.WalkDir(os.DirFS(dir), ".", func(path string, e fs.DirEntry, err error) error {
		switch {
		case err != nil:
		case path == "slurm":
			return fs.SkipDir
		case e.IsDir():
			files[path] = "a folder"
		default:
			files[path] = circumstances.ReplaceAllString(string(readFile(t, filepath.Join(dir, path))), "")
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return files
}

// matchesLocal compares the whole folder with that of the same sweep made here.
func (s *submission) matchesLocal(runs int) {
	s.t.Helper()
	got, want := contents(s.t, s.out), contents(s.t, run(s.t, s.settings...).path)
	if n := len(open(s.t, s.out).runs); n != runs || want["report.html"] == "" || exists(filepath.Join(s.out, "slurm", "claim"))() {
		s.t.Errorf("%d runs of %d, or no report, or a claim is left", n, runs)
	}
	if diff := cmp.Diff(want, got); diff != "" {
		s.t.Errorf("the folder differs from a local one:\n%.3000s", diff)
	}
}

func (s *submission) expectTasks(format string, want ...string) {
	s.t.Helper()
	if got := s.tasks("all", format); !slices.Equal(slices.Sorted(slices.Values(got)), slices.Sorted(slices.Values(want))) {
		s.t.Errorf("the tasks' %s are %q, want %q", format, got, want)
	}
}

func TestSlurmGivesWhatALocalSweepGives(t *testing.T) {
	topology, script := loginOnly("line5.graphml"), loginOnly("probcache.star")
	s := newSubmission(t, "backend=sim", "topology="+topology, "log=requests", "repeat=3", "sweep.cache.strategy=[lce,"+script+"]", "sweep.cache.size=[10,50]")
	write(t, topology, readFile(t, "testdata/line5.graphml"))
	write(t, script, readFile(t, exampleScripts+"probcache.star"))
	text := s.expect(s.command(), 0, "submitted runs 1-7 as job", "submitted runs 8-12 as job", "run 12 of 12")
	s.matchesLocal(12)
	s.expectTasks("%K", strings.Fields("1 2 3 4 5 6 7 0 1 2 3 4")...)
	checkOwner(t, s.out, nobody)
	hosts := map[string]bool{}
	for _, r := range open(t, s.out).runs {
		hosts[r.Host.Name] = true
	}
	if len(hosts) != 2 || !hosts["n1"] || !hosts["n2"] {
		t.Errorf("the runs were made on %v:\n%s", hosts, text)
	}
}

func TestSlurmEmulatesWithoutRootOnNodesOfItsOwn(t *testing.T) {
	s := newSubmission(t, "topology=tree,depth=2", "workers=cores", "speedup=auto", "repeat=3", "sweep.backend=[netns,sim]")
	// This login node cannot emulate, and the tasks do not inherit the reason.
	s.env = []string{"CACHENET_NODE=/absent", "SBATCH_EXPORT=PATH"}
	s.expect(s.local(), 1, "CACHENET_NODE")
	s.expect(s.command(), 0)
	s.expectTasks("%u %K %C %h", "nobody 1 2 NO", "nobody 2 2 NO", "nobody 3 2 NO", "nobody 4 1 OK", "nobody 5 1 OK", "nobody 6 1 OK")
	f := open(t, s.out)
	for _, r := range f.runs[:3] {
		if accounted(t, r); r.Speedup != f.runs[0].Speedup || sum(f.table(t, "000"+strconv.Itoa(r.Number)+"/links.csv"), "kernel_sent") < 1200 {
			t.Errorf("run %d has speedup %v and the first %v, or the kernel carried too few packets", r.Number, r.Speedup, f.runs[0].Speedup)
		}
	}

	// No pilot would find this speedup, so a resumed run that has it has kept it.
	record := regexp.MustCompile(`"speedup": [^,]*`).ReplaceAll(f.file(t, "0001/run.json"), []byte(`"speedup": 0.777`))
	write(t, filepath.Join(s.out, "0001", "run.json"), record)
	remove(t, filepath.Join(s.out, "0002"))
	if s.expect(s.command("--resume"), 0); open(t, s.out).runs[1].Speedup != 0.777 {
		t.Error("a resumed run has another speedup")
	}
}

func TestSlurmTakesAZooNetworkFromTheFolder(t *testing.T) {
	t.Parallel()
	s := newSubmission(t, "backend=sim", "topology=zoo,name=Abilene")
	write(t, loginOnly("Abilene.graphml"), readFile(t, corpus(t, "zoo/graphml/Abilene.graphml")))
	s.env = []string{"CACHENET_ZOO=" + loginOnly("")}
	s.expect(s.command(), 0)
	s.matchesLocal(1)
}

// disturbable is a sweep of three runs, of which the second takes long enough to be disturbed.
func disturbable(t *testing.T) *submission {
	s := newSubmission(t)
	s.settings = []string{"backend=sim", "sweep.workload.requests=[600,600000,700]"}
	return s
}

func TestSlurmResumesATaskThatWasKilled(t *testing.T) {
	t.Parallel()
	s := disturbable(t)
	cmd := start(t, s.command())
	task := s.making(2)
	s.slurm("scancel", "--signal=KILL", "--batch", task)
	s.await(cmd, 1, "2 of 3 runs are in", "task "+task, "making run 2,")
	// As if it had been writing its results.
	write(t, filepath.Join(s.out, ".0002.KILLED.partial"), nil)
	s.expect(s.command("--resume"), 0, "submitted run 2 as job")
	s.expectTasks("%K", "1", "2", "3", "2")
	s.matchesLocal(3)
}

func TestSlurmSurvivesARequeue(t *testing.T) {
	t.Parallel()
	s := disturbable(t)
	cmd := start(t, s.command())
	task := s.making(2)
	s.slurm("scontrol", "requeue", task)
	if text := s.await(cmd, 0); strings.Contains(text, "task "+task) {
		t.Errorf("a requeued task is called a failure:\n%s", text)
	}
	if log := string(readFile(t, filepath.Join(s.out, "slurm", task+".log"))); strings.Count(log, "making run 2,") != 2 {
		t.Errorf("the log lacks an attempt:\n%s", log)
	}
	s.expectTasks("%K", "1", "2", "3")

	// A task that is requeued after its run is done leaves that run alone.
	before := readFile(t, filepath.Join(s.out, "0001", "run.json"))
	first := s.tasks("all", "%F")[0] + "_1"
	s.slurm("scontrol", "requeue", first)
	s.until("it has run again", func() bool { return len(s.alive()) == 0 })
	log := string(readFile(t, filepath.Join(s.out, "slurm", first+".log")))
	if !strings.Contains(log, "done already") || !slices.Equal(before, readFile(t, filepath.Join(s.out, "0001", "run.json"))) {
		t.Errorf("the run was made again:\n%s", log)
	}
	s.matchesLocal(3)
}

func TestSlurmDropsAWaitingTaskWhoseRunIsDone(t *testing.T) {
	t.Parallel()
	s := newSubmission(t, "backend=sim", "repeat=2")
	cmd, tasks := s.held(2)
	s.release(tasks[0])
	s.until("the first has ended", func() bool { return len(s.alive()) == 1 })
	s.slurm("scontrol", "requeuehold", tasks[0])
	s.release(tasks[1])
	s.await(cmd, 0)
	s.expectTasks("%K %T", "1 CANCELLED", "2 COMPLETED")
}

func TestSlurmJobsOutliveTheirSubmitter(t *testing.T) {
	t.Parallel()
	for signal, status := range map[syscall.Signal]int{syscall.SIGHUP: 130, syscall.SIGKILL: -1, syscall.SIGTERM: 130} {
		t.Run(signal.String(), func(t *testing.T) {
			t.Parallel()
			s := newSubmission(t, "backend=sim", "repeat=3")
			cmd, tasks := s.held(3)
			if err := syscall.Kill(-cmd.Process.Pid, signal); err != nil {
				t.Fatal(err)
			}
			s.await(cmd, status)
			s.expect(unprivileged(command("run", filepath.Join(s.out, "experiment.yaml"), "--resume")), 2, "has jobs in Slurm's queue", "scancel")

			// While nobody watches, one task makes its run and one is lost.
			s.release(tasks[0])
			s.slurm("scancel", tasks[1])
			eventually(t, "the first run is done", exists(filepath.Join(s.out, "0001")))
			cmd = start(t, s.command("--resume"))
			eventually(t, "the second run is done", exists(filepath.Join(s.out, "0002")))
			s.release(tasks[2])
			if text := s.await(cmd, 0, "re-attached to job", "submitted run 2 as job"); strings.Count(text, "submitted") != 1 {
				t.Errorf("too much was submitted:\n%s", text)
			}
			if done := s.tasks("completed", "%K"); len(done) != 3 {
				t.Errorf("the tasks %v have run", done)
			}
			s.matchesLocal(3)
		})
	}
}

func TestSlurmSweepsMoveBetweenClusterAndHost(t *testing.T) {
	t.Parallel()
	s := newSubmission(t, "backend=sim", "repeat=10")
	s.expect(s.local(), 0)
	for _, run := range []string{"0002", "0004", "0005", "0009"} {
		remove(t, filepath.Join(s.out, run))
	}
	cmd := start(t, s.command("--resume", "--sbatch=--hold"))
	s.until("the tasks are queued", func() bool { return len(s.alive()) == 4 })
	_ = cmd.Process.Kill()
	s.await(cmd, -1, "submitted runs 2,4-5 as job")

	// A copy has no jobs. The original is not for a host that cannot see the queue.
	duplicate := filepath.Join(t.TempDir(), "copy")
	if err := os.CopyFS(duplicate, os.DirFS(s.out)); err != nil {
		t.Fatal(err)
	}
	if status, text := finish(t, command(runArgs(duplicate, append(s.settings, "--resume")...)...)); status != 0 {
		t.Errorf("exit status %d:\n%s", status, text)
	}
	blind := s.local("--resume")
	blind.Env = append(blind.Env, "PATH=/absent")
	s.expect(blind, 1, "cannot tell whether Slurm jobs still write")

	tasks := s.alive()
	s.slurm("scancel", tasks[0])
	s.release(tasks[1:]...)
	s.until("the tasks have ended", func() bool { return len(s.alive()) == 0 })
	s.expect(s.local("--resume"), 0, "9 of 10 runs are done")
	s.matchesLocal(10)
}

func TestSlurmExtendsAFolderThatHasNoJobs(t *testing.T) {
	t.Parallel()
	s := newSubmission(t, "backend=sim", "repeat=2", "cache.strategy=lcd")
	cmd, tasks := s.held(2)
	_ = cmd.Process.Kill()
	s.await(cmd, -1)
	s.settings = slices.Insert(s.settings, 0, "cache.strategy=lce")
	s.expect(s.command("--extend"), 2, "has jobs in Slurm's queue")
	s.release(tasks...)
	s.until("the tasks have ended", func() bool { return len(s.alive()) == 0 })
	s.expect(s.command("--extend", "--partition=absent"), 2, "cannot submit")
	s.expect(s.command("--extend"), 0, "2 of 4 runs are done", "submitted runs 1-2 as job")
	s.matchesLocal(4)
}

func TestSlurmCancelsOnCtrlC(t *testing.T) {
	s := newSubmission(t)
	s.settings = append(slices.Clone(endless), "repeat=9")
	cmd := start(t, s.command())
	s.making(1)
	if err := syscall.Kill(-cmd.Process.Pid, syscall.SIGINT); err != nil {
		t.Fatal(err)
	}
	s.await(cmd, 130, "cancelling jobs", "0 of 9 runs are in")
	nodes := strings.Fields(s.slurm("sh", "-c", "grep -hs '^cachenet' /proc/[0-9]*/comm || true"))
	if len(s.alive()) > 0 || len(nodes) > 0 || exists(filepath.Join(s.out, "slurm", "claim"))() {
		t.Errorf("the tasks %v, the processes %v or the claim are left", s.alive(), nodes)
	}
}

func TestSlurmReportsAFailedTaskWithItsLog(t *testing.T) {
	t.Parallel()
	s := newSubmission(t, "sweep.backend=[netns,sim]")
	s.env = []string{"CACHENET_NODE=/absent"}
	s.expect(s.command(), 1, "1 of 2 runs are in", "run 1 (lce/lru backend=netns seed=1): task", "ended as FAILED", "_1.log:\n",
		"this compute node cannot emulate: CACHENET_NODE")
}

func TestSlurmSaysWhatTheNodesCannotSee(t *testing.T) {
	t.Parallel()
	s := newSubmission(t, "backend=sim")
	cmd := s.command()
	write(t, loginOnly("cachenet"), readFile(t, cmd.Path))
	cmd.Path = loginOnly("cachenet")
	s.expect(cmd, 1, "this node cannot run "+cmd.Path)

	s.out = loginOnly("out")
	s.expect(s.command("repeat=5"), 1, "cannot write to "+s.out, "use --out", "also failed: 4-5")
}

func TestSlurmTasksRefuseWhatChangedWhileTheyWaited(t *testing.T) {
	t.Parallel()
	s := newSubmission(t, "backend=sim", "repeat=2")
	cmd, program := s.command("--sbatch=--hold"), filepath.Join(s.home, "cachenet")
	build := readFile(t, cmd.Path)
	s.slurm("cp", cmd.Path, program)
	cmd.Path = program
	submitter := start(t, cmd)
	s.until("the tasks are queued", func() bool { return len(s.alive()) == 2 })
	tasks := s.alive()

	file := filepath.Join(s.out, "experiment.yaml")
	saved := string(readFile(t, file))
	write(t, file, []byte(strings.Replace(saved, "size: 100", "size: 7", 1)))
	s.release(tasks[0])
	s.until("the first has ended", func() bool { return len(s.alive()) == 1 })
	write(t, file, []byte(saved))

	write(t, program+".new", append(build, 0))
	s.slurm("mv", program+".new", program)
	s.release(tasks[1])
	s.await(submitter, 1, "0 of 2 runs", "has changed since this job was submitted", "is not the build that submitted")
}

func TestSlurmPathsStayText(t *testing.T) {
	t.Parallel()
	for name, path := range map[string]string{
		"pattern":   `it's "100%" %j %A_%a %%,$(exit 1) $HOME` + " `exit 1` *\n#SBATCH --hold\r\n#PBS -h\n",
		"backslash": `a\b\\%a\`,
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			s := newSubmission(t, "backend=sim", "repeat=2", "topology="+loginOnly(name+".graphml"))
			write(t, loginOnly(name+".graphml"), readFile(t, "testdata/line5.graphml"))
			parent := filepath.Dir(s.out)
			s.out = filepath.Join(parent, path, "out")
			s.expect(s.command(), 0)
			s.matchesLocal(2)
			for dir, want := range map[string]int{parent: 1, filepath.Join(s.out, "slurm"): 3} {
				if entries, err := os.ReadDir(dir); len(entries) != want {
					t.Errorf("%s holds %v, %v", dir, entries, err)
				}
			}
		})
	}
}

func TestSlurmFindsAFolderAboveASymbolicLink(t *testing.T) {
	t.Parallel()
	s := newSubmission(t, "backend=sim")
	target, link := s.home, filepath.Join(t.TempDir(), "link")
	s.slurm("mkdir", filepath.Join(target, "work"))
	s.slurm("ln", "-s", filepath.Join(target, "work"), link)
	cmd := s.command("--out=../new/out")
	cmd.Dir, cmd.Env = link, append(cmd.Env, "PWD="+link)
	s.expect(cmd, 0)
	s.matchesLocal(1)
}

func TestSlurmPassesOptionsOnAndKeepsItsOwn(t *testing.T) {
	t.Parallel()
	s := newSubmission(t, "backend=sim", "repeat=2")
	s.env = []string{
		"SBATCH_ARRAY_INX=5", "SBATCH_JOB_NAME=mine", "SBATCH_WAIT=1", "SBATCH_ERROR=/absent/log", "SBATCH_PARTITION=main",
		"SQUEUE_PARTITION=main", "SQUEUE_NAMES=mine", "SQUEUE_FORMAT2=jobid",
	}
	s.expect(s.command("--partition=second", "--account=lab", "--time=7", "--sbatch=--mem-per-cpu=300M", "--sbatch=--nice=5"), 0, "SBATCH_WAIT is ignored")
	s.expectTasks("%K %P %a %l %m %y", "1 second lab 7:00 300M 5", "2 second lab 7:00 300M 5")
}

func TestSlurmRefusingASweepLeavesNoFolder(t *testing.T) {
	t.Parallel()
	s := newSubmission(t, "backend=sim")
	for want, settings := range map[string][]string{
		"invalid partition":    {"--partition=absent"},
		"unrecognized option":  {"--sbatch=--colour"},
		"Memory specification": {"cache.size=1e9", "workload.catalog=1e12", "workload.chunks=1e5"},
	} {
		if s.expect(s.command(settings...), 2, want); exists(s.out)() {
			t.Errorf("%v leaves a folder", settings)
		}
	}
}

func TestSlurmIsAsStrictAsAHost(t *testing.T) {
	t.Parallel()
	s := newSubmission(t, "topology=tree,depth=2", "speedup=1000")
	s.expect(s.command("--strict"), 3, "degraded")
	s.expect(s.command("--resume"), 0, "1 of 1 runs are done")
	s.expectTasks("%K", "1")
}

// Such a limit needs accounting, so a wrapper plays its part.
func TestSlurmFeedsAQueueThatLimitsSubmissions(t *testing.T) {
	t.Parallel()
	s := newSubmission(t, "backend=sim", "repeat=7")
	s.wrap("sbatch", `for arg; do case $arg in --array=*) range=${arg#*=};; --comment=*) test=${arg#*=};; esac; done
		if [ $((${range#*-} - ${range%-*} + 1 + $(squeue -h -r -o %k | grep -cx "$test"))) -gt 4 ]; then
			echo 'sbatch: error: QOSMaxSubmitJobPerUserLimit' >&2
			exit 1
		fi
		exec $real "$@"`)
	s.expect(s.command(), 0, "Slurm limits your jobs")
	s.expectTasks("%K", strings.Fields("1 2 3 4 5 6 7")...)
}

func TestSlurmWaitsForTheUsersOtherJobsButNotForAClosedAccount(t *testing.T) {
	s := newSubmission(t, "backend=sim", "repeat=2")
	sbatch := s.wrap("sbatch", `[ ! -e "$0.open" ] || exec $real "$@"
		echo >>"$0.calls"
		echo 'sbatch: error: AssocMaxSubmitJobLimit' >&2
		exit 1`)
	if s.expect(s.command(), 2, "cannot submit", "AssocMaxSubmitJobLimit"); exists(s.out)() {
		t.Error("a folder is left")
	}

	remove(t, sbatch+".calls")
	_, other := finish(t, unprivileged(exec.Command("sbatch", "--parsable", "--hold", "--wrap=true")))
	defer s.slurm("scancel", strings.TrimSpace(other))
	cmd := start(t, s.command())
	eventually(t, "one task is refused twice", func() bool { calls, _ := os.ReadFile(sbatch + ".calls"); return len(calls) >= 3 })
	write(t, sbatch+".open", nil)
	s.await(cmd, 0, "Slurm limits your jobs (AssocMaxSubmitJobLimit)")
	s.expectTasks("%K", "1", "2")
}

// Every task counts against MaxJobCount, even for some minutes after it has ended.
func TestSlurmFeedsAClusterThatIsFull(t *testing.T) {
	s := newSubmission(t, "backend=sim", "repeat=7")
	file := filepath.Join(*slurmFolder, "slurm.conf")
	usual := string(readFile(t, file))
	configure := func(more string) {
		write(t, file, []byte(usual+more))
		s.slurm("scontrol", "reconfigure")
	}
	defer configure("")
	jobs := len(strings.Fields(s.slurm("squeue", "--noheader", "--array", "--states=all", "--format=%i")))
	configure("MaxJobCount=" + strconv.Itoa(jobs+4))

	cmd := start(t, s.command())
	eventually(t, "the runs that fit are done", exists(filepath.Join(s.out, "summary.csv")))
	if n := len(s.tasks("all", "%K")); n >= 7 {
		t.Errorf("the cluster took %d tasks", n)
	}
	configure("")
	s.await(cmd, 0, "MaxJobCount", "submitted runs 1-3 as job")
	s.expectTasks("%K", strings.Fields("1 2 3 4 5 6 7")...)
	s.matchesLocal(7)
}

// A stopped controller still gets the request that sbatch has given up on.
func TestSlurmWaitsOutAControllerThatDoesNotAnswer(t *testing.T) {
	s := newSubmission(t, "backend=sim", "repeat=2")
	sbatch := s.wrap("sbatch", `echo >>"$0.calls"; until [ -e "$0.go" ]; do sleep 0.05; done; exec $real "$@"`)
	squeue := s.wrap("squeue", `$real "$@" || { touch "$0.failed"; exit 1; }`)
	controller := strings.TrimSpace(string(readFile(t, filepath.Join(*slurmFolder, "slurmctld.pid"))))
	signal := func(name string) { s.slurm("sh", "-c", "kill -"+name+" "+controller) }
	defer signal("CONT")

	cmd := start(t, s.command())
	eventually(t, "sbatch is called", exists(sbatch+".calls"))
	signal("STOP")
	write(t, sbatch+".go", nil)
	eventually(t, "squeue fails too", exists(squeue+".failed"))
	signal("CONT")
	s.await(cmd, 0, "no answer from Slurm, still trying: sbatch", "still trying: slurm_load_jobs")
	s.expectTasks("%K", "1", "2")
	s.matchesLocal(2)
}
