package plot

// RingOf returns a series that marks a point as a [Front] does.
func RingOf(name string) Series { return Series{Name: name, Dot: markRing} }
