package parquet

import (
	"encoding/binary"
	"fmt"
	"math"
	"math/big"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/wolfnet-go/wolfnet/internal/records"
)

// A converter turns the values of a page into the cells that a CSV file of them would have.
type converter func(values) (records.Cells, error)

const (
	uuidSize         = 16
	maxExactInteger  = 1 << 53
	maxDecimalDigits = 76 // as in Arrow's widest decimal
	maxDecimalBytes  = 32
)

// spellEach returns the converter that makes text of each value.
func spellEach(spell func(value []byte) string) converter {
	return func(v values) (records.Cells, error) {
		text := make([]string, v.count)
		for i := range text {
			text[i] = spell(v.at(i))
		}
		return records.Cells{Text: text}, nil
	}
}

// numbersOrText returns the converter that makes numbers of a page if every value is exactly one, and otherwise text.
func numbersOrText(number func(value []byte) (v float64, exact bool), spell func(value []byte) string) converter {
	return func(v values) (records.Cells, error) {
		numbers := make([]float64, v.count)
		for i := range numbers {
			var exact bool
			numbers[i], exact = number(v.at(i))
			if !exact {
				return spellEach(spell)(v)
			}
		}
		return records.Cells{Numbers: numbers}, nil
	}
}

// signed reads an integer of 4 or 8 bytes.
func signed(value []byte) int64 {
	if len(value) == 4 {
		return int64(int32(binary.LittleEndian.Uint32(value)))
	}
	return int64(binary.LittleEndian.Uint64(value))
}

// unsigned reads an integer of 4 or 8 bytes.
func unsigned(value []byte) uint64 {
	if len(value) == 4 {
		return uint64(binary.LittleEndian.Uint32(value))
	}
	return binary.LittleEndian.Uint64(value)
}

func convertSigned(v values) (records.Cells, error) {
	number := func(value []byte) (float64, bool) {
		n := signed(value)
		return float64(n), -maxExactInteger <= n && n <= maxExactInteger
	}
	spell := func(value []byte) string { return strconv.FormatInt(signed(value), 10) }
	return numbersOrText(number, spell)(v)
}

func convertUnsigned(v values) (records.Cells, error) {
	number := func(value []byte) (float64, bool) {
		n := unsigned(value)
		return float64(n), n <= maxExactInteger
	}
	spell := func(value []byte) string { return strconv.FormatUint(unsigned(value), 10) }
	return numbersOrText(number, spell)(v)
}

// convertFloats leaves an infinity as text, which is refused with its row if the column is used.
func convertFloats(read func(value []byte) float64) converter {
	number := func(value []byte) (float64, bool) {
		v := read(value)
		if math.IsNaN(v) {
			return math.NaN(), true // without its payload, in which package datasets keeps words
		}
		return v, !math.IsInf(v, 0)
	}
	spell := func(value []byte) string { return string(records.AppendNumber(nil, read(value))) }
	return numbersOrText(number, spell)
}

func float64Value(value []byte) float64 {
	return math.Float64frombits(binary.LittleEndian.Uint64(value))
}

// float32Value returns the number with the shortest spelling: 0.1, and not 0.10000000149.
func float32Value(value []byte) float64 {
	narrow := math.Float32frombits(binary.LittleEndian.Uint32(value))
	var buf [32]byte
	shortest := strconv.AppendFloat(buf[:0], float64(narrow), 'e', -1, 32)
	v, _ := strconv.ParseFloat(string(shortest), 64) // which reads all that AppendFloat writes
	return v
}

// float16Value returns the exact number, as Arrow's CSV has it.
func float16Value(value []byte) float64 {
	const fractionBits, maxExponent, bias = 10, 31, 15
	bits := binary.LittleEndian.Uint16(value)
	exponent := int(bits>>fractionBits) & maxExponent
	fraction := float64(bits & (1<<fractionBits - 1))
	var v float64
	switch {
	case exponent == 0:
		v = math.Ldexp(fraction, 1-bias-fractionBits)
	case exponent < maxExponent:
		v = math.Ldexp(1<<fractionBits+fraction, exponent-bias-fractionBits)
	case fraction == 0:
		v = math.Inf(1)
	default:
		v = math.NaN()
	}
	return math.Copysign(v, float64(int16(bits)))
}

// convertDecimals spells decimals in full, so that each is rounded once, as in CSV.
func convertDecimals(scale int, storedAsInteger bool) converter {
	if storedAsInteger {
		return spellEach(func(value []byte) string { return withPoint(strconv.FormatInt(signed(value), 10), scale) })
	}
	spell := spellEach(func(value []byte) string { return withPoint(twosComplement(value).String(), scale) })
	return func(v values) (records.Cells, error) {
		if v.longest() > maxDecimalBytes {
			return records.Cells{}, refusal(fmt.Sprintf("a decimal is past the limit of %d digits", maxDecimalDigits))
		}
		return spell(v)
	}
}

// twosComplement reads a signed integer with its highest byte first.
func twosComplement(value []byte) *big.Int {
	n := new(big.Int).SetBytes(value)
	if len(value) > 0 && value[0] >= 0x80 {
		n.Sub(n, new(big.Int).Lsh(big.NewInt(1), uint(8*len(value))))
	}
	return n
}

// withPoint puts a point before the last digits of an integer.
func withPoint(integer string, decimals int) string {
	if decimals == 0 {
		return integer
	}
	digits := strings.TrimPrefix(integer, "-")
	sign := integer[:len(integer)-len(digits)]
	digits = strings.Repeat("0", max(decimals+1-len(digits), 0)) + digits
	point := len(digits) - decimals
	return sign + digits[:point] + "." + digits[point:]
}

func convertStrings(v values) (records.Cells, error) {
	if v.longest() > records.MaxCellBytes {
		return records.Cells{}, refusal(fmt.Sprintf("a cell is past the limit of %d KiB", records.MaxCellBytes>>10))
	}
	text := make([]string, v.count)
	for i := range text {
		if !utf8.Valid(v.at(i)) {
			return records.Cells{}, fmt.Errorf("the string %.40q is not UTF-8", v.at(i))
		}
		text[i] = records.Clean(string(v.at(i)))
	}
	return records.Cells{Text: text}, nil
}

func spellBoolean(value []byte) string { return strconv.FormatBool(value[0] != 0) }

func spellUUID(value []byte) string {
	return fmt.Sprintf("%x-%x-%x-%x-%x", value[:4], value[4:6], value[6:8], value[8:10], value[10:])
}
