"""What published Python libraries say of the tests' data. Reads one JSON request, and prints one JSON answer."""

import base64
import json
import sys

import numpy as np


def picture(request, key):
    rgba = np.frombuffer(base64.b64decode(request[key]), np.uint8)
    return rgba.reshape(request["height"], request["width"], 4)[..., :3]


def multi_scale(first, second):
    import torch
    from pytorch_msssim import ms_ssim

    return ms_ssim(*(torch.from_numpy(luma)[None, None] for luma in (first, second)), data_range=255).item()


def scores(request):
    from skimage import color, metrics

    inside = slice(request["border"], -request["border"] or None)
    first, second = (picture(request, key)[inside, inside] for key in ("first", "second"))
    lumas = [color.rgb2ycbcr(rgb)[..., 0] for rgb in (first, second)]
    return {
        "msSsimY": multi_scale(*lumas) if min(lumas[0].shape) >= 176 else None,
        "psnrY": metrics.peak_signal_noise_ratio(*lumas, data_range=255),
        "psnrRgb": metrics.peak_signal_noise_ratio(first, second, data_range=255),
        "ssimY": metrics.structural_similarity(
            *lumas, data_range=255, gaussian_weights=True, sigma=1.5, use_sample_covariance=False
        ),
    }


def resize(request):
    from PIL import Image

    planes = np.moveaxis(picture(request, "frame"), 2, 0).astype(np.float32)
    resample = Image.Resampling[request["filter"].upper()]
    resized = [Image.fromarray(plane).resize(request["to"], resample) for plane in planes]
    return np.stack(resized, 2).clip(0, 255).tolist()


def deltas(request):
    import bjontegaard

    curves = [[point[key] for point in request[curve]] for curve in ("anchor", "test") for key in ("bytes", "quality")]
    options = {"method": "pchip", "require_matching_points": False, "min_overlap": 0}
    return {"quality": bjontegaard.bd_psnr(*curves, **options), "rate": bjontegaard.bd_rate(*curves, **options)}


if __name__ == "__main__":
    answer = {"scores": scores, "resize": resize, "deltas": deltas}[sys.argv[1]]
    json.dump([answer(request) for request in json.load(sys.stdin)], sys.stdout)
