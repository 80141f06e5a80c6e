package export

import "github.com/wolfnet-go/wolfnet/internal/formula"

// cHelpers holds the functions that C lacks. A file gets only those that it calls, or compilers would warn.
var cHelpers = map[formula.Op]string{
	formula.Fraction: `
static double fraction(double x)
{
	return x - floor(x);
}`,
	formula.Sigmoid: `
static double sigmoid(double x)
{
	return 1.0 / (1.0 + exp(-x));
}`,
	formula.Lookup: `
static double look_up(double index, const double *table, long n)
{
	return index >= 0.0 && index < (double)n ? table[(long)index] : 0.0;
}`,
	formula.Line: `
static double line(double sum, const double *w, const double *x, long n)
{
	for (long i = 0; i < n; i++)
		sum += w[i] * x[i];
	return sum;
}`,
	formula.Distance: `
static double distance(const double *x, const double *centre, const double *width, long n)
{
	double sum = 0.0;
	for (long i = 0; i < n; i++) {
		double d = (x[i] - centre[i]) / width[i];
		sum += d * d;
	}
	return sum;
}`,
	formula.Inner: `
static double inner(const double *a, const double *b, long n)
{
	double sum = 0.0;
	for (long i = 0; i < n; i++)
		sum += a[i] * b[i];
	return sum;
}`,
	formula.Largest: `
static double largest(const double *x, long n)
{
	double top = x[0];
	for (long i = 1; i < n; i++)
		top = fmax(top, x[i]);
	return top;
}`,
}
