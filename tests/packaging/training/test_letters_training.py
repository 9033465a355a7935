import cv2
import numpy as np

from tests.support import needs_torch


@needs_torch
def test_the_exported_network_gives_the_trained_scores():
    import torch

    from training.letters import build_network, distort, to_onnx

    torch.manual_seed(0)
    network, tiles = build_network(), distort(torch.rand(8, 1, 32, 32))
    network(tiles)  # Gives the normalisation something to fold into the weights.
    exported = cv2.dnn.readNetFromONNX(np.frombuffer(to_onnx(network), np.uint8))
    exported.setInput(tiles.numpy())
    expected = network.eval()(tiles).detach().numpy()
    np.testing.assert_allclose(exported.forward().reshape(8, -1), expected, atol=1e-4)
