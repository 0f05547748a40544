import subprocess

import pytest
from conftest import ROOT

from rescale_training.errors import InputError
from rescale_training.scores.__main__ import MEAN, score


@pytest.fixture(scope="module")
def clips(tmp_path_factory):
    """Of a size and a length that suit no model."""
    folder = tmp_path_factory.mktemp("clips")
    cut = ["-i", ROOT / "public/demo-city.mp4", "-vf", "format=rgb24,crop=99:71", "-frames:v", "6", "-c:v", "ffv1"]
    subprocess.run(["ffmpeg", "-v", "error", *cut, folder / "odd.mkv"], check=True)
    return folder


@pytest.mark.parametrize(
    ("model", "column", "low", "high"),
    [
        ("lstm-vrn", "PSNR-Y", 25, 50),
        ("selfc", "small luma", 35, 55),
        ("cleanup", "gain 37", 0, 2),
        ("selfc-codec", "Lanczos 27", 0.5, 6),
        ("tvrn", "between", 35, 60),
    ],
)
def test_any_folder_of_clips_gets_a_table(model, column, low, high, clips, capsys):
    rows = score(ROOT / "models" / model, clips)
    assert low < rows["odd.mkv"][column] == rows[MEAN][column] < high
    assert f" {rows[MEAN][column]:.2f} |" in capsys.readouterr().out


def test_a_folder_that_is_no_package_is_named(clips):
    with pytest.raises(InputError, match="no folder with a readable model"):
        score(clips, clips)
