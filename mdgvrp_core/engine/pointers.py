"""Passing a NamedTuple between kernels as one pointer.

Numba passes a tuple of arrays as all their fields, well over a hundred arguments for a `State`.
That is slow to run and slower to compile. So an entry starts with `state = by_pointer(state)`.
The result reads like the tuple, nested NamedTuples included, and lives until that entry returns.
"""

from collections.abc import Callable
from typing import Any, TypeVar

from numba.core import cgutils, config, types
from numba.core.typing.templates import AttributeTemplate
from numba.extending import infer_getattr, intrinsic, lower_getattr_generic, models, register_model

Bundle = TypeVar("Bundle", bound=tuple[Any, ...])


class TuplePointer(types.Type):
    def __init__(self, bundle: types.NamedTuple) -> None:
        self.bundle = bundle
        super().__init__(f"TuplePointer({bundle})")

    @property
    def mangling_args(self) -> tuple[str, tuple[()]]:
        return f"PointerTo{self.bundle.instance_class.__name__}", ()

    def field_type(self, name: str) -> types.Type:
        field = self.bundle[self.bundle.fields.index(name)]
        return TuplePointer(field) if isinstance(field, types.BaseNamedTuple) else field


@register_model(TuplePointer)
class _Model(models.PrimitiveModel):
    def __init__(self, manager: Any, pointer_type: TuplePointer) -> None:
        pointer = manager.lookup(pointer_type.bundle).get_value_type().as_pointer()
        super().__init__(manager, pointer_type, pointer)


@infer_getattr
class _Fields(AttributeTemplate):
    key = TuplePointer

    def generic_resolve(self, pointer_type: TuplePointer, name: str) -> types.Type | None:
        return pointer_type.field_type(name) if name in pointer_type.bundle.fields else None


@lower_getattr_generic(TuplePointer)
def _read_field(
    context: Any, builder: Any, pointer_type: TuplePointer, pointer: Any, name: str
) -> Any:
    address = cgutils.gep_inbounds(builder, pointer, 0, pointer_type.bundle.fields.index(name))
    return (
        address
        if isinstance(pointer_type.field_type(name), TuplePointer)
        else builder.load(address)
    )


@intrinsic
def _put_on_stack(typing_context: Any, bundle: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return cgutils.alloca_once_value(builder, arguments[0])

    return TuplePointer(bundle)(bundle), generate


by_pointer: Callable[[Bundle], Bundle]
by_pointer = (lambda bundle: bundle) if config.DISABLE_JIT else _put_on_stack
