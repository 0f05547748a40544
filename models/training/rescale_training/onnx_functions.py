"""ONNX local functions. Any runtime inlines them; the studio's WGSL executor has a kernel for each, by name."""

import numpy as np
import onnx
from onnx import helper, numpy_helper
from torch import Tensor

from .networks.blur import INVERSE_DISTANCES, INVERSE_REACH, SCALE, SHRINK_DISTANCES, SHRINK_REACH
from .networks.haar import BASIS, BLOCK, COLOURS, DETAIL_CHANNELS, ONNX_DOMAIN
from .networks.paper.attention import GRID

# onnxruntime-web's WebGPU kernels cover opsets 17 to 19 best.
OPSET = 18

node = helper.make_node


def _constant(name: str, value: np.ndarray) -> onnx.NodeProto:
    return node("Constant", [], [name], value=numpy_helper.from_array(value))


def _function(name: str, inputs: list[str], outputs: list[str], nodes: list[onnx.NodeProto]) -> onnx.FunctionProto:
    return helper.make_function(ONNX_DOMAIN, name, inputs, outputs, nodes, [helper.make_opsetid("", OPSET)])


def _haar() -> onnx.FunctionProto:
    analysis = BASIS.reshape(-1, BLOCK, BLOCK, COLOURS).permute(0, 3, 1, 2) / BLOCK**2
    nodes = [
        _constant("basis", analysis.numpy()),
        _constant("sizes", np.array([COLOURS, DETAIL_CHANNELS], np.int64)),
        node("Conv", ["picture", "basis"], ["bands"], strides=[BLOCK, BLOCK]),
        node("Split", ["bands", "sizes"], ["low", "high"], axis=1),
    ]
    return _function("Haar4", ["picture"], ["low", "high"], nodes)


def _inverse_haar() -> onnx.FunctionProto:
    nodes = [
        _constant("basis", BASIS.T[..., None, None].numpy()),
        node("Concat", ["low", "high"], ["bands"], axis=1),
        node("Conv", ["bands", "basis"], ["blocks"]),
        node("DepthToSpace", ["blocks"], ["picture"], blocksize=BLOCK, mode="DCR"),
    ]
    return _function("InverseHaar4", ["low", "high"], ["picture"], nodes)


def _adaptive_mean() -> onnx.FunctionProto:
    """ONNX's pooling has windows of a fixed size, so each axis gets a matrix of the bins that its pixels touch."""

    def averaging_matrix(axis: int) -> str:
        return f"""
            shape{axis} = Shape<start = {axis}, end = {axis + 1}>(features)
            count{axis} = Squeeze(shape{axis})
            size{axis} = Cast<to = 1>(count{axis})
            pixels{axis} = Range(zero, size{axis}, one)
            pixel_from{axis} = Mul(pixels{axis}, grid)
            pixel_to{axis} = Add(pixel_from{axis}, grid)
            bin_from{axis} = Mul(bins, size{axis})
            bin_to{axis} = Add(bin_from{axis}, size{axis})
            start{axis} = Max(pixel_from{axis}, bin_from{axis})
            end{axis} = Min(pixel_to{axis}, bin_to{axis})
            overlap{axis} = Sub(end{axis}, start{axis})
            touches{axis} = Clip(overlap{axis}, zero, one)
            touched{axis} = ReduceSum(touches{axis}, last)
            matrix{axis} = Div(touches{axis}, touched{axis})
        """

    return onnx.parser.parse_function(f"""
        <domain: "{ONNX_DOMAIN}", opset_import: ["" : {OPSET}]>
        AdaptiveMean32 (features) => (pooled) {{
            zero = Constant<value = float {{0}}>()
            one = Constant<value = float {{1}}>()
            grid = Constant<value = float {{{GRID}}}>()
            last = Constant<value = int64[1] {{1}}>()
            bins = Constant<value = float[{GRID}, 1] {{{", ".join(map(str, range(GRID)))}}}>()
            {averaging_matrix(2)}
            {averaging_matrix(3)}
            across = Transpose(matrix3)
            narrow = MatMul(features, across)
            pooled = MatMul(matrix2, narrow)
        }}
    """)


def _halve() -> onnx.FunctionProto:
    mean = node("AveragePool", ["picture"], ["half"], kernel_shape=[2, 2], strides=[2, 2])
    return _function("Halve", ["picture"], ["half"], [mean])


def _enlarge() -> onnx.FunctionProto:
    scales = _constant("scales", np.array([1, 1, 2, 2], np.float32))
    resize = node("Resize", ["picture", "", "scales"], ["large"], mode="linear")
    return _function("Enlarge", ["picture"], ["large"], [scales, resize])


def _warp() -> onnx.FunctionProto:
    """Places are clamped here, since runtimes differ in what GridSample reads outside the picture."""

    def normalised(name: str, axis: int, layout: str) -> str:
        return f"""
            shape_{name} = Shape<start = {axis}, end = {axis + 1}>(picture)
            count_{name} = Squeeze(shape_{name})
            size_{name} = Cast<to = 1>(count_{name})
            range_{name} = Range(zero, size_{name}, one)
            layout_{name} = Constant<value = int64[2] {{{layout}}}>()
            own_{name} = Reshape(range_{name}, layout_{name})
            moved_{name} = Add(flow_{name}, own_{name})
            last_{name} = Sub(size_{name}, one)
            above_{name} = Max(moved_{name}, zero)
            inside_{name} = Min(above_{name}, last_{name})
            twice_{name} = Add(inside_{name}, inside_{name})
            centred_{name} = Sub(twice_{name}, last_{name})
            {name} = Div(centred_{name}, size_{name})
        """

    return onnx.parser.parse_function(f"""
        <domain: "{ONNX_DOMAIN}", opset_import: ["" : {OPSET}]>
        Warp (picture, flow) => (warped) {{
            zero = Constant<value = float {{0}}>()
            one = Constant<value = float {{1}}>()
            flow_x, flow_y = Split<axis = 1, num_outputs = 2>(flow)
            {normalised("x", 3, "1, -1")}
            {normalised("y", 2, "-1, 1")}
            places = Concat<axis = 1>(x, y)
            grid = Transpose<perm = [0, 2, 3, 1]>(places)
            warped = GridSample<mode = "bicubic", padding_mode = "border">(picture, grid)
        }}
    """)


def _table_filter(name: str, reach: int, filtering: str) -> onnx.FunctionProto:
    """`filtering` makes `filtered` from `padded`, which has each colour as a frame, and `taps`, the table's row."""

    def mirrored(axis: int, picture: str, result: str) -> str:
        return f"""
            shape{axis} = Shape<start = {axis}, end = {axis + 1}>(picture)
            size{axis} = Squeeze(shape{axis})
            end{axis} = Add(size{axis}, reach)
            places{axis} = Range(start, end{axis}, one)
            period{axis} = Add(size{axis}, size{axis})
            forth{axis} = Mod(places{axis}, period{axis})
            last{axis} = Sub(period{axis}, one)
            back{axis} = Sub(last{axis}, forth{axis})
            inside{axis} = Min(forth{axis}, back{axis})
            {result} = Gather<axis = {axis}>({picture}, inside{axis})
        """

    return onnx.parser.parse_function(f"""
        <domain: "{ONNX_DOMAIN}", opset_import: ["" : {OPSET}]>
        {name} (picture, table, rows) => (result) {{
            zero = Constant<value = int64 {{0}}>()
            one = Constant<value = int64 {{1}}>()
            reach = Constant<value = int64 {{{reach}}}>()
            start = Constant<value = int64 {{{-reach}}}>()
            flat = Constant<value = int64[1] {{-1}}>()
            apart = Constant<value = int64[4] {{-1, 1, 0, 0}}>()
            together = Constant<value = int64[4] {{-1, {COLOURS}, 0, 0}}>()
            every_row = Reshape(rows, flat)
            first_row = Gather(every_row, zero)
            whole_row = Round(first_row)
            row = Cast<to = 7>(whole_row)
            taps = Gather(table, row)
            colours = Reshape(picture, apart)
            {mirrored(2, "colours", "taller")}
            {mirrored(3, "taller", "padded")}
            {filtering}
            result = Reshape(filtered, together)
        }}
    """)


def _integers(values: Tensor) -> str:
    return f"Constant<value = int64{list(values.shape)} {{{', '.join(map(str, values.flatten().tolist()))}}}>()"


def _degrade() -> onnx.FunctionProto:
    filtering = f"""
        distances = {_integers(SHRINK_DISTANCES[None])}
        across = Gather<axis = 2>(taps, distances)
        down = Transpose<perm = [0, 1, 3, 2]>(across)
        shorter = Conv<strides = [{SCALE}, 1]>(padded, down)
        filtered = Conv<strides = [1, {SCALE}]>(shorter, across)
    """
    return _table_filter("Degrade3", SHRINK_REACH - 1, filtering)


def _undegrade() -> onnx.FunctionProto:
    side = 2 * INVERSE_REACH + 1
    filtering = f"""
        distances = {_integers(INVERSE_DISTANCES.flatten())}
        by_row = Gather<axis = 1>(taps, distances)
        by_pixel = Gather<axis = 2>(by_row, distances)
        split = Constant<value = int64[4] {{{SCALE}, {side}, {SCALE}, {side}}}>()
        phases = Reshape(by_pixel, split)
        ordered = Transpose<perm = [0, 2, 1, 3]>(phases)
        joined = Constant<value = int64[4] {{{SCALE**2}, 1, {side}, {side}}}>()
        kernels = Reshape(ordered, joined)
        cells = Conv(padded, kernels)
        filtered = DepthToSpace<blocksize = {SCALE}>(cells)
    """
    return _table_filter("Undegrade3", INVERSE_REACH, filtering)


def local_functions() -> list[onnx.FunctionProto]:
    return [_haar(), _inverse_haar(), _adaptive_mean(), _halve(), _enlarge(), _warp(), _degrade(), _undegrade()]
