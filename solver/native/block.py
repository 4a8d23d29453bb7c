"""A record of arrays and scalars that kernels take as one pointer.

Numba passes a tuple of arrays by value and counts references to each, which costs more than a
move does. A block's arrays are plain pointers inside a kernel: they have no length, no slices
and no bounds checks. In Python they are the NumPy arrays that were assigned.
"""

from typing import Annotated, Any, ClassVar, Self, get_type_hints

import numpy as np
from llvmlite import ir
from numba import types
from numba.core.imputils import lower_getattr_generic, lower_setattr_generic
from numba.core.typing.templates import AttributeTemplate, infer_getattr
from numba.extending import NativeValue, models, register_model, unbox
from numba.np.numpy_support import as_dtype

Int = Annotated[int, types.int64]
Float = Annotated[float, types.float64]
Bytes = Annotated[Any, types.CPointer(types.uint8)]
Ints = Annotated[Any, types.CPointer(types.int32)]
Longs = Annotated[Any, types.CPointer(types.int64)]
Floats = Annotated[Any, types.CPointer(types.float64)]
ByteRows = Annotated[Any, types.CPointer(types.CPointer(types.uint8))]
ShortRows = Annotated[Any, types.CPointer(types.CPointer(types.int16))]
IntRows = Annotated[Any, types.CPointer(types.CPointer(types.int32))]


class BlockType(types.Type):
    def __init__(self, name: str, fields: dict[str, tuple[int, Any]]):
        self.fields = fields
        super().__init__(name)


class Block:
    """Subclass it, and annotate the fields with the aliases above. Arrays are converted."""

    _numba_type_: ClassVar[BlockType]

    def __init_subclass__(cls) -> None:
        hints = get_type_hints(cls, include_extras=True)
        declared = [(n, h.__metadata__[0]) for n, h in hints.items() if hasattr(h, "__metadata__")]
        fields = {name: (slot, kind) for slot, (name, kind) in enumerate(declared)}
        cls._numba_type_ = BlockType(f"{cls.__module__}.{cls.__name__}", fields)

    def __init__(self) -> None:
        slots = np.zeros(len(self._numba_type_.fields), np.int64)
        vars(self).update(_slots=slots, _rows={}, _address=slots.ctypes.data)

    def __setattr__(self, name: str, value: Any) -> None:
        slot, kind = self._numba_type_.fields[name]
        if not isinstance(kind, types.CPointer):
            self._slots.view(as_dtype(kind))[slot] = value
            return
        has_rows = isinstance(kind.dtype, types.CPointer)
        array = np.ascontiguousarray(value, as_dtype(kind.dtype.dtype if has_rows else kind.dtype))
        vars(self)[name] = array
        if has_rows:
            row_bytes = array.shape[1] * array.itemsize
            array = self._rows[name] = array.ctypes.data + row_bytes * np.arange(len(array))
        self._slots[slot] = array.ctypes.data

    def __getattr__(self, name: str) -> Any:
        slot, kind = self._numba_type_.fields.get(name, (0, None))
        if kind is None or isinstance(kind, types.CPointer):
            raise AttributeError(name)
        return self._slots.view(as_dtype(kind))[slot].item()

    def allocate(self, name: str, size: int) -> None:
        """Give a field zeros. Pages that a kernel never touches take no memory."""
        setattr(self, name, np.zeros(size, as_dtype(self._numba_type_.fields[name][1].dtype)))

    def copy(self) -> Self:
        """Another block with the same scalars, sharing the arrays until they are reassigned."""
        other = type(self)()
        other._slots[:] = self._slots
        other._rows.update(self._rows)
        vars(other).update({n: v for n, v in vars(self).items() if not n.startswith("_")})
        return other

    def require_complete(self) -> None:
        """A missing array would be a null pointer in the kernel."""
        for name in self._numba_type_.fields:
            getattr(self, name)


register_model(BlockType)(models.OpaqueModel)


@infer_getattr
class _Fields(AttributeTemplate):
    key = BlockType

    def generic_resolve(self, block: BlockType, name: str) -> Any:
        return block.fields[name][1] if name in block.fields else None


def _field_address(context: Any, builder: Any, block: BlockType, value: Any, name: str) -> Any:
    slot, kind = block.fields[name]
    slots = builder.bitcast(value, ir.IntType(64).as_pointer())
    address = builder.gep(slots, [ir.Constant(ir.IntType(64), slot)], inbounds=True)
    return builder.bitcast(address, context.get_value_type(kind).as_pointer())


@lower_getattr_generic(BlockType)
def _read(context: Any, builder: Any, block: BlockType, value: Any, name: str) -> Any:
    loaded = builder.load(_field_address(context, builder, block, value, name))
    if isinstance(block.fields[name][1], types.CPointer):
        # Kernels never reassign arrays, so the load can leave every loop.
        loaded.set_metadata("invariant.load", builder.module.add_metadata([]))
    return loaded


@lower_setattr_generic(BlockType)
def _write(context: Any, builder: Any, signature: Any, arguments: Any, name: str) -> None:
    block, given = signature.args
    value = context.cast(builder, arguments[1], given, block.fields[name][1])
    builder.store(value, _field_address(context, builder, block, arguments[0], name))


@unbox(BlockType)
def _from_python(block: BlockType, value: Any, c: Any) -> NativeValue:
    address = c.pyapi.object_getattr_string(value, "_address")
    pointer = c.pyapi.long_as_voidptr(address)
    c.pyapi.decref(address)
    return NativeValue(pointer)
