package trainers

// WithoutProfile lets the tests compare a model's file with one from earlier defaults.
func (m *Model) WithoutProfile() *Model { return m.withoutProfile() }
