package words

import "testing"

func TestNumbersForPeople(t *testing.T) {
	for x, want := range map[float64]string{
		0: "0", 2.9: "2.9", 5.787603: "5.788", 999.96: "1,000", 7688507.4: "7,688,507", -1234: "-1,234", 3e-7: "3e-07", 2.5e15: "2.5e+15",
	} {
		if got := Number(x); got != want {
			t.Errorf("%v is written %q, want %q", x, got, want)
		}
	}
	if got := Shortened("SEDAN-2.0-TDI-4711", 10); got != "SEDAN…4711" {
		t.Errorf("a long name is shortened to %q", got)
	}
}
