"""The trainer tells nobody that it ran."""

import os
import subprocess
import sys

EXPORT = """
import os, sys

def at_import(event, arguments):
    if event == "import" and arguments[0] == "onnxruntime":
        assert os.environ.get("ORT_DISABLE_TELEMETRY") == "1", "onnxruntime would load with its reports on"

sys.addaudithook(at_import)

from rescale_training.export import plain_package
from rescale_training.networks.live import Corrector, LiveConfig

print(*plain_package(Corrector(LiveConfig(width=4, blocks=1)).eval())[1])
"""


def test_an_export_leaves_no_usage_report(tmp_path):
    kept = {name: value for name, value in os.environ.items() if not name.startswith(("ORT_", "XDG_"))}
    result = subprocess.run(
        [sys.executable, "-c", EXPORT], env=kept | {"HOME": str(tmp_path)}, capture_output=True, text=True, check=False
    )
    assert result.stdout == "up\n", result.stderr
    assert not (tmp_path / ".cache/Microsoft").exists()
