"""Muon (Jordan et al., "Muon: An optimizer for hidden layers in neural networks").

PyTorch's own takes only matrices and always works in bfloat16, which many processors lack.
"""

from collections.abc import Iterable

import torch
from torch import Tensor, nn

from training.precision import FASTEST


class Muon:
    def __init__(self, weights: Iterable[Tensor], decay: float, momentum: float = 0.95) -> None:
        self.weights = list(weights)
        self.velocities = [torch.zeros_like(weight) for weight in self.weights]
        self.decay = decay
        self.momentum = momentum

    @torch.no_grad()
    def step(self, rate: float) -> None:
        for weight, velocity in zip(self.weights, self.velocities, strict=True):
            assert weight.grad is not None
            velocity.lerp_(weight.grad, 1 - self.momentum)
            direction = _orthogonalise(weight.grad.lerp(velocity, self.momentum).flatten(1))
            # Scaled to the size of an Adam update, so that both can share a learning rate.
            size = 0.2 * max(direction.shape) ** 0.5
            weight.mul_(1 - rate * self.decay).sub_(direction.view(weight.shape), alpha=rate * size)


def split_weights(network: nn.Module) -> tuple[list[Tensor], list[Tensor]]:
    """Of the weights that are not frozen, the hidden layers' kernels for Muon, and the others."""
    free: list[Tensor] = [weight for weight in network.parameters() if weight.requires_grad]
    hidden = [weight for weight in free if weight.dim() > 1][1:-1]
    return hidden, [weight for weight in free if not any(weight is kernel for kernel in hidden)]


def _orthogonalise(matrix: Tensor) -> Tensor:
    """Newton-Schulz iteration: pushes every singular value of a wide matrix towards 1."""
    matrix = (matrix / (torch.linalg.matrix_norm(matrix) + 1e-9)).to(FASTEST)
    for _ in range(5):
        gram = matrix @ matrix.T
        polynomial = torch.addmm(gram, gram, gram, beta=-4.775, alpha=2.0315)
        matrix = torch.addmm(matrix, polynomial, matrix, beta=3.4445)
    return matrix.float()
