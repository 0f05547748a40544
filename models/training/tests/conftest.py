import subprocess
from pathlib import Path

import pytest

# Turns off onnxruntime's usage reports, before a test can import it.
import rescale_training  # noqa: F401

ROOT = Path(__file__).parents[3]

TINY_CONFIG = """
[package]
id = "tiny"
version = 1
family = "mimo-vrn"
name = "Tiny"
summary = "For tests."

[network]
frames = 5
width = 8
couplings = 2
coupling_blocks = 1
predictor_blocks = 1

[sampling]
patch = 16
groups_per_step = 2

[loss]
restored_rgb = 0.4
small_luma = 1
small_rgb = 3

[schedule]
steps = 80
learning_rate = 0.03
warm_up_steps = 5
checkpoint_every = 10
"""


@pytest.fixture(scope="session")
def config_file(tmp_path_factory):
    path = tmp_path_factory.mktemp("config") / "tiny.toml"
    path.write_text(TINY_CONFIG)
    return path


@pytest.fixture(scope="session")
def data(tmp_path_factory):
    """A video, a still in a sub-folder, and a file that is neither."""
    folder = tmp_path_factory.mktemp("data")
    (folder / "stills").mkdir()
    (folder / "notes.txt").write_text("not footage")
    for name, frames in ("clip.mkv", "8"), ("stills/still.png", "1"):
        cut = ["-i", ROOT / "public/demo-city.mp4", "-vf", "crop=64:48", "-frames:v", frames]
        subprocess.run(["ffmpeg", "-v", "error", *cut, folder / name], check=True)
    return folder
