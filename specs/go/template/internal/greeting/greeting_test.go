package greeting

import "testing"

func TestFor(t *testing.T) {
	got, want := For("tests"), "Hello, tests!"
	if got != want {
		t.Errorf("For(%q) = %q, want %q", "tests", got, want)
	}
}
