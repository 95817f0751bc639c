package sweep

import "math/rand/v2"

// candidateOrders is how many random orders each key chooses from.
const candidateOrders = 32

// latinHypercube returns, for each key, the stratum from 0 to n−1 that each of
// n samples takes. Every stratum of every key is taken once.
//
// In a small sample two random orders are often correlated by chance, and one
// key's effect on the cost then passes for the other's. So each key takes, of
// several random orders, the one least correlated with those before it. The
// arithmetic is in whole numbers, and so the same on every machine.
func latinHypercube(keys, n int, seed uint64) [][]int {
	random := rand.New(rand.NewPCG(seed, uint64(n)))
	var orders [][]int
	for range keys {
		var best []int
		var least int64
		for range candidateOrders {
			order, worst := random.Perm(n), int64(0)
			for _, other := range orders {
				c := covariance(order, other)
				worst = max(worst, c, -c)
			}
			if best == nil || worst < least {
				best, least = order, worst
			}
		}
		orders = append(orders, best)
	}
	return orders
}

// covariance returns 4n times the covariance of two orders of 0 to n−1.
func covariance(a, b []int) int64 {
	var sum int64
	last := len(a) - 1
	for i := range a {
		sum += int64(2*a[i]-last) * int64(2*b[i]-last)
	}
	return sum
}
