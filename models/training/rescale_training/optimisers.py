"""How a run steps: our own recipe for short runs, or a paper's."""

from dataclasses import dataclass, field

import torch
from torch import nn

from .muon import Muon
from .networks.layers import has_fast_bfloat16


@dataclass(frozen=True)
class ScheduleConfig:
    """Muon for the weights and Adam for the biases, at a rate that holds and then falls linearly to zero."""

    steps: int
    learning_rate: float
    bias_rate: float = 1e-3
    warm_up_steps: int = 30
    weight_decay: float = 0.01
    max_gradient_norm: float = 0.1
    checkpoint_every: int = 250
    seed: int = 0
    decay_share: float = 1
    """Of the steps, at the end. At 0 the rate never falls, which suits a stage that will be continued."""
    average_steps: int = 1
    """What is validated and exported is a moving average of the weights over about this many steps."""
    stop_at: int = 0
    """Ends the run early, at this step. The learning rate is that of the full run. At 0 it runs to the end."""

    def __post_init__(self) -> None:
        if self.decay_share > 1:
            raise ValueError(f"decay_share in [schedule] cannot be {self.decay_share}")
        if self.stop_at > self.steps:
            raise ValueError(f"stop_at in [schedule] cannot be past the last step, {self.steps}")

    @property
    def last_step(self) -> int:
        return self.stop_at or self.steps

    def rate_factor(self, step: int) -> float:
        return min(1, (step + 1) / max(1, self.warm_up_steps)) * self.decay(step)

    def decay(self, step: int) -> float:
        return min(1, (1 - step / self.steps) / self.decay_share) if self.decay_share else 1

    def make_optimisers(self, module: nn.Module, device: torch.device) -> list[torch.optim.Optimizer]:
        weights = [parameter for parameter in module.parameters() if parameter.dim() > 1]
        biases = [parameter for parameter in module.parameters() if parameter.dim() == 1]
        precision = torch.bfloat16 if has_fast_bfloat16(device) else torch.float32
        return [
            Muon(weights, self.learning_rate, self.weight_decay, precision),
            torch.optim.Adam(biases, self.bias_rate, fused=True),
        ]


@dataclass(frozen=True)
class PaperScheduleConfig(ScheduleConfig):
    """Adam, with the rate halved, or cut to a tenth, at given steps."""

    warm_up_steps: int = 0
    beta2: float = 0.999
    halve_at: list[int] = field(default_factory=list)
    tenth_at: list[int] = field(default_factory=list)

    def decay(self, step: int) -> float:
        halved, tenths = (sum(step >= milestone for milestone in at) for at in (self.halve_at, self.tenth_at))
        return 0.5**halved * 0.1**tenths

    def make_optimisers(self, module: nn.Module, device: torch.device) -> list[torch.optim.Optimizer]:
        betas = 0.9, self.beta2
        return [torch.optim.Adam(module.parameters(), self.learning_rate, betas, weight_decay=self.weight_decay)]
