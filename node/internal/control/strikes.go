package control

const keptStrikes = 256

// Strike is a strike or a note that was played.
type Strike struct {
	Velocity float64
	At       [3]float64 // m
}

type strikeLog struct {
	latest [keptStrikes]Strike
	count  uint64
}

func (l *strikeLog) add(s Strike) {
	l.latest[l.count%keptStrikes] = s
	l.count++
}

// StrikesSince returns the strikes that followed the first count of them, or the last 256, and the count so far.
func (c *Controller) StrikesSince(count uint64) (strikes []Strike, total uint64) {
	c.mu.Lock()
	defer c.mu.Unlock()
	total = c.strikes.count
	for i := max(count, total-min(total, keptStrikes)); i < total; i++ {
		strikes = append(strikes, c.strikes.latest[i%keptStrikes])
	}
	return strikes, total
}
