package plot

import (
	"strings"
	"testing"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

func TestWrapKeepsANumberOnOneLine(t *testing.T) {
	style := TextStyle(draw.XLeft, draw.YTop)
	for _, number := range []string{"1.25e-05", "-0.125", "1,200,000", "3e+08", "12345.678"} {
		for _, title := range []string{"température: l2=" + number, "the_penalty_is " + number + " here"} {
			for width := vg.Length(60); width < 160; width++ {
				if got := Wrap(style, title, width); !strings.Contains(got, number) && !strings.Contains(got, "…") {
					t.Fatalf("at a width of %v: %q", width, got)
				}
			}
		}
	}
}

func TestWrapBreaksANumberThatIsWiderThanALine(t *testing.T) {
	style := TextStyle(draw.XLeft, draw.YTop)
	if got := Wrap(style, strings.Repeat("8", 20), 60); got != "8888888888\n8888888888" {
		t.Errorf("got %q", got)
	}
}
