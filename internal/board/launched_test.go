package board

import (
	"strings"
	"testing"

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
