import tomllib

import pytest
import torch
from conftest import ROOT

from rescale_training.codec.encoders import through_x265
from rescale_training.codec.stand_in import stand_in
from rescale_training.codec.yuv import to_planes, to_rgb
from rescale_training.config import config_from_tables
from rescale_training.footage import read_footage


def small_config(family):
    tables = tomllib.loads((ROOT / f"models/training/configs/{family}.toml").read_text())
    tables["network"]["frames"] = 3
    tables["sampling"] |= {"patch": 32, "clip_side": 32, "clip_frames": 6, "clips_per_round": 2, "groups_per_step": 2}
    return config_from_tables(tables)


def test_planes_are_limited_range_bt709():
    red = torch.tensor([1.0, 0, 0]).view(1, 3, 1, 1).expand(1, 3, 4, 4)
    planes = to_planes(red)
    assert [round(value) for value in (planes.luma[0, 0, 0, 0].item(), *planes.chroma[0, :, 0, 0].tolist())] == [
        63,
        102,
        240,
    ]
    torch.testing.assert_close(to_rgb(planes), red)


def test_chroma_is_sited_as_in_the_studio():
    ramp = (0.1 + 0.01 * torch.arange(32) + 0.015 * torch.arange(32)[:, None]) * torch.tensor([1, 0, 0.5]).view(
        1, 3, 1, 1
    )
    planes = to_planes(ramp)
    between_rows = to_planes(ramp[..., 16:18, 16:17].mean(2, keepdim=True).expand(1, 3, 2, 2))
    torch.testing.assert_close(planes.chroma[..., 8, 8], between_rows.chroma[..., 0, 0])
    torch.testing.assert_close(to_rgb(planes)[..., 15:17, 15:17], ramp[..., 15:17, 15:17])


def test_x265_gives_the_frames_back_in_order_and_trades_bytes_for_error(data):
    planes = to_planes(read_footage(data / "clip.mkv", 8).frames.permute(0, 3, 1, 2) / 255)
    (fine, many), (coarse, few) = (through_x265(planes, qp) for qp in (4, 40))
    assert many > 5 * few
    assert (fine.luma - planes.luma).square().mean() < 1 < (coarse.luma - planes.luma).square().mean()


def test_the_stand_in_passes_only_changes_that_the_quantiser_keeps():
    flat, qp = torch.full((1, 1, 8, 8), 100.0), torch.tensor([28.0])
    stripes = torch.cos(torch.pi * 3 * (torch.arange(8) + 0.5) / 8).expand(1, 1, 8, 8)
    (faint, few), (strong, many) = (stand_in(flat + level * stripes, flat, flat + 2, qp) for level in (1, 20))
    torch.testing.assert_close(faint, flat + 2)
    torch.testing.assert_close(strong, flat + 2 + 20 * stripes)
    assert 0 < few < many


def test_selfc_couplings_invert_exactly():
    torch.manual_seed(0)
    network = small_config("selfc-codec").make_network().eval()
    for parameter in network.parameters():
        torch.nn.init.normal_(parameter, std=0.02)
    source, qp = torch.rand(3, 3, 16, 24), torch.full((3, 1, 8, 12), 30.0)
    small, latent = network.split(source, qp)
    assert (small - torch.nn.functional.avg_pool2d(source, 2)).abs().max() > 1e-3
    torch.testing.assert_close(network.merge(small, latent, qp), source)


@pytest.mark.parametrize("family", ["cleanup", "selfc-codec"])
def test_the_loss_falls_on_really_coded_frames(family, data):
    torch.manual_seed(0)
    config = small_config(family)
    network = config.make_network()
    objective = config.make_objective(network)
    batch = next(objective.batches([read_footage(data / "clip.mkv", 8)], iter("a")))
    optimiser = torch.optim.Adam(network.parameters(), 1e-3)
    losses = []
    for _ in range(30):
        optimiser.zero_grad()
        loss, _ = objective(*batch)
        loss.backward()
        optimiser.step()
        losses.append(loss.item())
    assert losses[-1] < 0.97 * losses[0]
