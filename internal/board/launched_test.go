package board

import (
	"strings"
	"testing"
	"time"

	"github.com/mmsrun/mmsrun/internal/board/api"
)

func TestALaunchTakesTheFirstUnitOfItsOrder(t *testing.T) {
	t.Parallel()
	d := copyTestdata(t)
	bank := strings.Replace(strings.ReplaceAll(d.read("bank.csv"), "\n", ",1\n"), ",1\n", ",quantity\n", 1)
	d.write("bank.csv", strings.Replace(bank, "2,VAN,red,no,,2026-03-02,1", "2,VAN,red,no,,2026-03-02,2", 1))
	d.replace("week.csv", "north,2026-03-03,VAN,10\n", "north,2026-03-03,VAN,10\nnorth,2026-03-03,VAN,2\n")
	d.rollOn().act("pin", fields{"units": d.day(2).Units[1:2]})
	d.write("launched.csv", d.read("launched.csv")+"2,north,2026-03-02 07:00\n")
	d.act("read", nil)
	if missing := call[api.Review](d, "review", nil).Changes.Missing; len(missing) > 0 {
		t.Errorf("these are called left out: %v", missing)
	}
	d.act("accept", nil)
	d.expect(2, "9 10* 2 11")
}

func TestAPlanThatBeginsInThePastIsNotPublished(t *testing.T) {
	d := newDesk(t)
	d.write("live.csv", "order,product\nA,van\nB,van\nC,van\n")
	d.write("stopped.csv", "order,time\nA,"+time.Now().AddDate(0, 0, -3).Format(time.DateOnly)+" 06:00\n")
	d.write("live.hcl", `
table "orders" { file = "live.csv" }
table "actuals" { file = "stopped.csv" }
line {
  cycle_time = "1h"
  shift "day" {
    from = "06:00"
    to   = "10:00"
  }
}
horizon {
  days      = 7
  published = "live"
}
measure "variance" {}
sequencer "auto" { iterations = 10 }`)
	if _, err := d.serve("live.hcl").try("publish", nil); err == nil || !strings.Contains(err.Error(), "--from today") {
		t.Fatalf("publishing gave %v", err)
	}
	d.serve("live.hcl", "--from", "today").act("publish", nil)
	d.mentions(d.read("live/plan-001.csv"), ",B,", ",C,")
}
