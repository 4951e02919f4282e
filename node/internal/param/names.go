package param

// TakesOwnNames is true of a choice that also takes what is not built in.
func (r *Row) TakesOwnNames() bool { return r.accepts != nil }
