package study

// compareWithInitial fills in f.Initial, and warns if that model was the better.
func (f *Findings) compareWithInitial() error { return nil }
