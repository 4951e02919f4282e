package node

import "testing"

func TestOneNumberMovesOneAxis(t *testing.T) {
	n := open(t, twig("/listener/position/y 2"), Options{Rate: 8000})
	send(t, n, "/listener/position/x 5", "/plant/elm/add 1 0 3", "/plant/elm/position/z -4")
	expect(t, n, "/listener/position 5 2 -3", "/listener/position/z -3", "/plant/elm/position 1 0 -4", "/plant/elm/position/x 1")
	send(t, n, "/norm/plant/elm/position/x 0.5", "/midi/bind /listener/position/x 9", "/midi/in 176 9 127")
	expect(t, n, "/plant/elm/position 0 0 -4", "/norm/listener/position/x 1")
	refused(t, n, "/plant/ash/position/x 1", "unknown plant")
	refused(t, n, "/midi/bind /plant/elm/position/x 9", "cannot follow a CC")

	send(t, n, "/listener/position 0 0 0", "/ramp /listener/position 1 2 3 0.1", "/listener/position/y 7", "/ramp /listener/position/z 9 0.05")
	pull(n, 0.15)
	expect(t, n, "/listener/position 1 7 9")
	expect(t, open(t, n.Preset(), Options{Rate: 8000}), "/listener/position 1 7 9")
}
