"""What defines the two upscalers."""

import pytest
import torch
from test_families import frames_read
from test_network import randomised

from rescale_training.export import check_graph
from rescale_training.networks.aliasing import Aliasing
from rescale_training.networks.blur import Degradation, inverse_taps
from rescale_training.networks.md_avsr import MdAvsr, MdAvsrConfig
from rescale_training.networks.ristn import Ristn, RistnConfig
from rescale_training.onnx_graph import export_graph
from rescale_training.pictures import bicubic_shrink, psnr


def md_avsr():
    return randomised(MdAvsr(MdAvsrConfig(8, 1)))


def ristn():
    return randomised(Ristn(RistnConfig(8, 1, 1, 2, 2, 1)))


def planes(frames, blur):
    return torch.zeros(frames, 1, 8, 10), torch.full((frames, 1, 8, 10), blur)


def test_the_least_blur_is_a_bicubic_shrink():
    source = torch.rand(1, 3, 24, 30)
    torch.testing.assert_close(md_avsr().down(source, *planes(1, 0.2)), bicubic_shrink(source, 3))


@pytest.mark.parametrize(("blur", "centre_tap"), [(0.01, 1.3062), (1.0, 1.6340)])
def test_the_undamped_filter_is_the_pseudo_inverse(blur, centre_tap):
    assert inverse_taps(blur, 0)[0, 0].sqrt().item() == pytest.approx(centre_tap, abs=1e-3)


@pytest.mark.parametrize("blur", [0.2, 1.0, 2.0, 3.0])
def test_md_avsr_gives_its_input_back_whatever_its_weights(blur):
    network = md_avsr()
    small = network.down(torch.rand(5, 3, 24, 30), *planes(5, blur))
    again = network.down(network.up(small, *planes(5, blur)), *planes(1, blur))
    assert psnr(again, small[2:3]).item() > 50


def test_training_inverts_each_frame_as_the_export_does():
    small, blurs = torch.rand(2, 3, 8, 10), torch.cat([planes(1, 0.7)[1], planes(1, 2.0)[1]])
    degradation, rows = Degradation(False), Degradation.row_for(blurs)
    apart = [degradation.eval().invert(*pair) for pair in zip(small.split(1), rows.split(1), strict=True)]
    torch.testing.assert_close(degradation.train().invert(small, rows), torch.cat(apart), atol=1e-4, rtol=0)


def test_md_avsr_reads_five_frames():
    assert frames_read(lambda small: md_avsr().up(small, *planes(5, 1.0)), torch.rand(5, 3, 8, 10)) == [True] * 5


def test_ristn_keeps_its_groups_apart():
    network, small = ristn(), torch.rand(14, 3, 8, 8)
    torch.testing.assert_close(network.up(small), torch.cat([network.up(window) for window in small.split(7)]))


def test_only_motion_reveals_aliasing():
    stripes = 0.5 + 0.3 * (0.15 * torch.arange(140.0)).sin() + 0.1 * (1.0 * torch.arange(140.0)).sin()

    def revealed(speed):
        frames = torch.stack([stripes[speed * time :][:128].expand(3, 32, -1) for time in range(3)])
        return Aliasing(1, 1)(bicubic_shrink(frames, 4))[:, :4].abs().mean().item()

    assert revealed(0) < 1e-4 < 0.01 < revealed(1)


@pytest.mark.parametrize("make", [md_avsr, ristn])
def test_the_graph_computes_what_pytorch_does(make):
    network = make()
    graph = export_graph(network, "up")
    check_graph(graph.SerializeToString(), network, "up")
    assert [port.name for port in graph.graph.input] == (["input", "qp", "blur"] if network.blur_range else ["input"])
