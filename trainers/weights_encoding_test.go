package trainers

import (
	"fmt"
	"strings"
	"testing"

	"github.com/wolfnet-go/wolfnet/datasets"
	"github.com/wolfnet-go/wolfnet/trainers/internal/plan"
)

// In each of 120 categories, two heavy rows have the target ±1 and four light ones the opposite.
func TestTargetEncodingFollowsTheHeavyRows(t *testing.T) {
	var text strings.Builder
	text.WriteString("c,y,w\n")
	for k := range 120 {
		y := float64(2*(k%2) - 1)
		text.WriteString(strings.Repeat(fmt.Sprintf("c%03d,%v,100\n", k, y), 2))
		text.WriteString(strings.Repeat(fmt.Sprintf("c%03d,%v,1\n", k, -y), 4))
	}
	d := readWeighted(t, text.String(), datasets.Options{Weight: "w", Task: datasets.Regress})
	p, err := plan.New(t.Context(), Config{}.request(nil), d)
	if err != nil {
		t.Fatal(err)
	}
	codes := p.Data.Encoder.Inputs[0].Codes
	if len(codes) != 120 || codes[0][0] > -0.9 || codes[1][0] < 0.9 {
		t.Errorf("the codes are %.2f, want about -0.96 and 0.96 in turn", codes)
	}
}
