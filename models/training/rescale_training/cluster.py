"""Where this process trains: on which device, and beside how many others under `torchrun`."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import TypeVar

import torch
from torch import distributed, nn
from torch.nn.parallel import DistributedDataParallel

T = TypeVar("T")


@dataclass(frozen=True)
class Cluster:
    device: torch.device
    rank: int
    size: int

    @property
    def leads(self) -> bool:
        return self.rank == 0

    def share(self, module: nn.Module) -> nn.Module:
        """Averages the module's gradients over all processes."""
        return module if self.size == 1 else DistributedDataParallel(module, forward_sync_buffers=False)

    def from_leader(self, value: T) -> T:
        """The machines need no shared disk: only the leader reads and writes the checkpoint."""
        box = [value]
        if self.size > 1:
            distributed.broadcast_object_list(box)
        return box[0]

    def total(self, value: float) -> float:
        tensor = torch.tensor(value, device=self.device)
        if self.size > 1:
            distributed.all_reduce(tensor)
        return tensor.item()


@contextmanager
def join_cluster() -> Iterator[Cluster]:
    device = torch.device("cpu")
    if torch.cuda.is_available():
        device = torch.device("cuda", int(os.environ.get("LOCAL_RANK", "0")))
        torch.cuda.set_device(device)
    if "WORLD_SIZE" not in os.environ:
        yield Cluster(device, 0, 1)
        return
    distributed.init_process_group("nccl" if device.type == "cuda" else "gloo")
    try:
        yield Cluster(device, distributed.get_rank(), distributed.get_world_size())
    finally:
        distributed.destroy_process_group()
