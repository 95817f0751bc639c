package result

// ShowsPercent reports whether the reports give the saving as a percentage too.
// Against token bores, which cost next to nothing, a share means nothing.
func ShowsPercent(c Cost) bool { return c.SavingPercent != nil && *c.SavingPercent >= -1000 }
