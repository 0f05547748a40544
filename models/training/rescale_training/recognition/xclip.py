"""X-CLIP (Ni et al., ECCV 2022) as a classifier of any frame size, with the names of its classes encoded once."""

import torch
from torch import Tensor, nn
from torch.nn import functional
from transformers import AutoConfig, AutoTokenizer, ImageProcessingMixin, XCLIPModel
from transformers.utils import logging

from ..errors import InputError


class XClip(nn.Module):
    """Its weights have the names that they have in `XCLIPModel`."""

    names: Tensor
    mean: Tensor
    deviation: Tensor

    def __init__(self, source: str, classes: list[str]) -> None:
        super().__init__()
        logging.disable_progress_bar()
        if (kind := AutoConfig.from_pretrained(source).model_type) != "xclip":
            raise InputError(f"{source} is a {kind} model, not an X-CLIP: give it as a Python file")
        # On so few tokens plain attention is faster than the fused one, and its work can be counted.
        model = XCLIPModel.from_pretrained(source, attn_implementation="eager")
        self.vision_model = model.vision_model
        self.visual_projection = model.visual_projection
        self.mit = model.mit
        self.prompts_visual_layernorm = model.prompts_visual_layernorm
        self.prompts_visual_projection = model.prompts_visual_projection
        self.prompts_generator = model.prompts_generator

        with torch.no_grad():
            tokens = AutoTokenizer.from_pretrained(source)(classes, padding=True, return_tensors="pt")
            self.register_buffer("names", model.get_text_features(**tokens).pooler_output)
            self.logit_scale: float = model.logit_scale.exp().item()
        processing, _ = ImageProcessingMixin.get_image_processor_dict(source)
        self.register_buffer("mean", torch.tensor(processing["image_mean"]).view(3, 1, 1))
        self.register_buffer("deviation", torch.tensor(processing["image_std"]).view(3, 1, 1))

    def forward(self, clips: Tensor) -> Tensor:
        frames = (clips.flatten(0, 1) - self.mean) / self.deviation
        seen = self.vision_model(pixel_values=frames, interpolate_pos_encoding=True)
        video = self.mit(self.visual_projection(seen.pooler_output).unflatten(0, clips.shape[:2])).pooler_output
        patches = self.prompts_visual_layernorm(seen.last_hidden_state[:, 1:]) @ self.prompts_visual_projection
        names = self.names.expand(len(clips), -1, -1)
        names = names + self.prompts_generator(names, patches.unflatten(0, clips.shape[:2]).mean(1))
        return self.logit_scale * functional.cosine_similarity(video[:, None].float(), names.float(), dim=2)
