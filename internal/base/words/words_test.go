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

func TestASentenceNamesOnlyAFew(t *testing.T) {
	names := []string{"a", "b", "c", "d", "e", "f", "g"}
	for count, want := range map[int]string{0: "", 1: "a", 2: "a and b", 6: "a, b, c, d, e and f", 7: "a, b, c, d, e and 2 more"} {
		if got := Joined(names[:count]); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
