package publish

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"

	"github.com/mmsrun/mmsrun/internal/base/series"
	"github.com/mmsrun/mmsrun/internal/dev/dbserver"
	"github.com/mmsrun/mmsrun/internal/dev/testrun"
)

// A child publishes Tuesday. It kills itself before a step, or may write no file beyond a size.
func init() {
	child = func() bool {
		if len(os.Args) != 5 || os.Args[1] != "publisher" {
			return false
		}
		r, err := planned(os.Args[2], "tue")
		if err != nil {
			panic(err)
		}
		steps, _ := strconv.Atoi(os.Args[3])
		r.step = func(name string) error {
			if steps--; steps == 0 {
				fmt.Print("killed before ", name)
				_ = syscall.Kill(os.Getpid(), syscall.SIGKILL)
				select {}
			}
			return nil
		}
		if size, _ := strconv.ParseUint(os.Args[4], 10, 64); size > 0 {
			_ = syscall.Setrlimit(syscall.RLIMIT_FSIZE, &syscall.Rlimit{Cur: size, Max: size})
		}
		fmt.Print(r.publish())
		return true
	}
}

func publishInChild(folder string, steps, size int) string {
	command := exec.Command(os.Args[0], "publisher", folder, strconv.Itoa(steps), strconv.Itoa(size))
	command.Env = append(os.Environ(), "GORACE=atexit_sleep_ms=0")
	said, _ := command.CombinedOutput()
	return string(said)
}

func TestAKillBeforeAnyStepLeavesAllOrNothing(t *testing.T) {
	testrun.Long(t)
	servers.Each(t, func(t *testing.T, db *dbserver.Database) {
		morning := "mon"
		for n, said := 1, ""; said != "<nil>"; n++ {
			folder := siteOn(t, db)
			must(t, ready(t, folder, "mon").publish())
			if said = publishInChild(folder, n, 0); said == "killed before decide" {
				morning = "tue"
			} else if !strings.HasPrefix(said, "killed") && (said != "<nil>" || morning != "tue") {
				t.Fatal(said)
			}
			// Before anything is mended, the next run reads the plan that counts, and nobody sees one that does not.
			newest, err := series.Newest(filepath.Join(folder, "plans"), "plan", "csv", "xlsx")
			must(t, err)
			if len(newest) != 2 || !strings.Contains(read(t, newest[0]), morning) {
				t.Fatalf("%s: the newest plan is %v, want that of %s", said, newest, morning)
			}
			if seen := db.Text("select product from plan") + read(t, folder, "lineside.csv"); morning == "mon" && strings.Contains(seen, "tue") {
				t.Fatalf("%s: a reader sees %s", said, seen)
			}
			must(t, ready(t, folder, "mon").check())
			expectMorning(t, folder, db, morning, said)
		}
	})
}

func TestADiskThatFillsUpWithinAFileChangesNothing(t *testing.T) {
	servers.Each(t, func(t *testing.T, db *dbserver.Database) {
		folder := siteOn(t, db)
		must(t, ready(t, folder, "mon").publish())
		for _, size := range []int{10, 1000} {
			said := publishInChild(folder, 0, size)
			if expectMorning(t, folder, db, "mon", said); !strings.Contains(said, "file too large") {
				t.Error(said)
			}
		}
	}, "sqlite")
}
