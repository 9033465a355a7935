"""Makes a network's copy in 8-bit integers, with one integer operation for each Conv and ReLU.

ONNX Runtime's quantiser cannot serve here. A tuned network is quantised again on the user's
machine, which may lack that library, by writing into this file's tensors (`neural/model.py`).
So both have to use the same tensor names, and the same `quantised`.
"""

from collections.abc import Iterable
from pathlib import Path

import numpy as np
import onnx
from numpy.typing import ArrayLike
from onnx import helper, numpy_helper

from mirqam.core.image import Floats
from mirqam.core.inference import Runner, integer_path, quantised

# Of a layer's values, the share that is clipped, so that all the others get finer steps.
CLIPPED = 1e-5
# For tuning. Some channels stay near their layer's top, and clipping them would shift every frame.
HEADROOM = 1.12


def write_integer_copy(path: Path, typical: Iterable[Floats]) -> None:
    """Write a model's integer copy, with each layer's range measured on `typical` inputs."""
    model = onnx.load(path)
    graph = _IntegerGraph(model.graph, _ranges(model, typical))
    model.graph.CopyFrom(graph.built())
    integer_path(path).write_bytes(model.SerializeToString())


def _ranges(model: onnx.ModelProto, typical: Iterable[Floats]) -> dict[str, float]:
    probe, inputs = onnx.load_from_string(model.SerializeToString()), list(typical)
    names = [node.output[0] for node in probe.graph.node if node.op_type in ("Relu", "Add")]
    del probe.graph.output[:]
    probe.graph.output.extend(
        helper.make_tensor_value_info(name, onnx.TensorProto.FLOAT, None) for name in names
    )
    runner = Runner(probe.SerializeToString())
    highs = [[np.quantile(v, 1 - CLIPPED) for v in runner.run(each, *names)] for each in inputs]
    tops = HEADROOM * np.quantile(highs, 0.9, axis=0)
    ranges = dict(zip(names, tops.tolist(), strict=True))
    return ranges | {model.graph.input[0].name: max(float(each.max()) for each in inputs)}


class _IntegerGraph:
    """Builds the integer graph. Bytes count from 0, so their clipping does the work of ReLU."""

    def __init__(self, source: onnx.GraphProto, ranges: dict[str, float]) -> None:
        self.source, self.steps = source, {name: high / 255 for name, high in ranges.items()}
        self.weights = {tensor.name: numpy_helper.to_array(tensor) for tensor in source.initializer}
        self.nodes: list[onnx.NodeProto] = []
        self.constants: dict[str, onnx.TensorProto] = {}
        self.made = {source.input[0].name}
        self.zero = self._constant("zero", np.uint8(0))

    def built(self) -> onnx.GraphProto:
        source = self.source
        relus = {node.input[0]: node.output[0] for node in source.node if node.op_type == "Relu"}
        for node in source.node:
            if node.output[0] in relus:
                self._add_convolution(node, relus[node.output[0]])
            elif node.op_type != "Relu":
                for name in filter(None, node.input):
                    self._as_floats(name)
                self._add(node)
        for output in source.output:
            self._as_floats(output.name)
        constants = list(self.constants.values())
        return helper.make_graph(self.nodes, source.name, source.input, source.output, constants)

    def _add_convolution(self, conv: onnx.NodeProto, target: str) -> None:
        source, weight, bias = conv.input
        kernel, steps, biases = quantised(
            self.weights[weight], self.weights[bias], self.steps[source]
        )
        inputs = [
            self._as_bytes(source),
            self._constant(f"{weight}.input_step", np.float32(self.steps[source])),
            self.zero,
            self._constant(weight, kernel),
            self._constant(f"{weight}.steps", steps),
            self._constant(f"{weight}.zeros", np.zeros(len(steps), np.int8)),
            self._step(target),
            self.zero,
            self._constant(bias, biases),
        ]
        node = helper.make_node("QLinearConv", inputs, [f"{target}.bytes"])
        node.attribute.extend(conv.attribute)
        self._add(node)

    def _as_bytes(self, name: str) -> str:
        if (target := f"{name}.bytes") not in self.made:
            inputs = [name, self._step(name), self.zero]
            self._add(helper.make_node("QuantizeLinear", inputs, [target]))
        return target

    def _as_floats(self, name: str) -> None:
        if name in self.weights:
            self._constant(name, self.weights[name])
        elif name not in self.made:
            inputs = [f"{name}.bytes", self._step(name), self.zero]
            self._add(helper.make_node("DequantizeLinear", inputs, [name]))

    def _step(self, name: str) -> str:
        return self._constant(f"{name}.step", np.float32(self.steps[name]))

    def _constant(self, name: str, values: ArrayLike) -> str:
        self.constants[name] = numpy_helper.from_array(np.asarray(values), name)
        return name

    def _add(self, node: onnx.NodeProto) -> None:
        self.nodes.append(node)
        self.made.update(node.output)
