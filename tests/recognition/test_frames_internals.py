import numpy as np

from nx_ejnet.recognition import frames


def test_a_frame_must_hold_every_slot():
    assert frames._are_permutations(np.array([[0, 1, 2, 3], [3, 1, 0, 2]]))
    assert not frames._are_permutations(np.array([[0, 1, 2, 3], [0, 0, 3, 3]]))  # though the sums agree
