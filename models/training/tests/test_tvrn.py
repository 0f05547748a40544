import pytest
import torch
from conftest import ROOT
from test_paper import tiny

from rescale_training.config import read_config
from rescale_training.footage import Footage
from rescale_training.networks.tvrn.bands import BANDS
from rescale_training.networks.tvrn.motion import MotionEstimator
from rescale_training.networks.tvrn.parts import HidingCouplings, codec_of
from rescale_training.networks.tvrn.surrogate import Surrogate

CONFIGS = ROOT / "models/training/configs"


def texture(height, width):
    torch.manual_seed(0)
    return torch.nn.functional.interpolate(torch.rand(1, 3, height // 8, width // 8), scale_factor=8, mode="bicubic")


def test_untrained_motion_already_finds_a_pan():
    picture = texture(96, 128)
    flow = MotionEstimator(4, 1)(picture[..., 0:64, 12:108], picture[..., 4:68, 0:96]).flow
    assert flow[0, :, 16:-16, 16:-16].flatten(1).median(1).values.tolist() == pytest.approx([6, -2], abs=0.1)


@torch.no_grad()
def test_the_couplings_invert_exactly():
    torch.manual_seed(0)
    couplings = HidingCouplings(2, 4, 1).eval()
    for weight in couplings.parameters():
        weight += 0.03 * torch.randn_like(weight)
    bands, codec = 0.05 * torch.randn(2, 2, BANDS, 3, 3), codec_of(torch.tensor([0.0, 30]).view(2, 1, 1, 1), 1)
    torch.testing.assert_close(torch.stack(couplings.inverse(*couplings(*bands, codec), codec)), bands)


def test_the_surrogates_couplings_invert_exactly():
    surrogate, bands, qp = Surrogate(), torch.rand(2, 1, 3, 4, 4), torch.full((1, 1, 1, 1), 22.0)
    torch.testing.assert_close(torch.stack(surrogate._uncouple(*surrogate._couple(*bands, qp), qp)), bands)


def test_the_paper_config_has_the_papers_size():
    network = read_config(CONFIGS / "paper/tvrn.toml").make_network()
    assert sum(weight.numel() for weight in network.parameters()) == pytest.approx(4.53e6, rel=0.05)


@pytest.mark.parametrize("kind", ["compact", "paper"])
def test_training_reaches_every_layer(tmp_path, kind):
    path = tiny("tvrn", tmp_path)
    if kind == "compact":
        path.write_text((CONFIGS / "tvrn.toml").read_text().replace("clips_per_round = 60", "clips_per_round = 1"))
    config = read_config(path)
    objective = config.make_objective(config.make_network())
    with torch.no_grad():
        # Layers that start at zero would shield those before them.
        for weight in objective.parameters():
            weight += 1e-3 * torch.randn_like(weight)
    still = Footage(path, (255 * texture(160, 160).clamp(0, 1)).byte().permute(0, 2, 3, 1))
    loss, figures = objective(*next(objective.batches([still], iter(["0"]))))
    loss.backward()
    assert figures.isfinite().all()
    assert [name for name, weight in objective.named_parameters() if not weight.grad.any()] == []
