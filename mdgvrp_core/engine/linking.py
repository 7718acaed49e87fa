"""Kernels that are compiled once, however many others call them.

Numba copies a kernel into each of its callers, and optimises it there again. A `@separate` one is
called by a symbol instead, as a function of a library would be. Its first argument is the state,
and the others and its result are numbers, or tuples of them. Within a module, it must stand below
any separate kernel that calls it.
"""

from collections.abc import Callable
from typing import Any, get_args, get_type_hints

import numba
from llvmlite import binding
from numba.core import cgutils, types
from numba.core.compiler_lock import global_compiler_lock
from numba.core.typing.templates import AbstractTemplate, infer_global
from numba.extending import lower_builtin

from mdgvrp_core.engine.jit import Function, kernel
from mdgvrp_core.engine.pointers import TuplePointer

NUMBERS = {int: types.int64, float: types.float64, bool: types.boolean, type(None): types.none}

# Each after those that it calls: modules as they are imported, and each from its end upward.
_unlinked: list[Callable[..., Any]] = []


def separate(function: Function) -> Function:
    if numba.config.DISABLE_JIT:
        return function

    class Typing(AbstractTemplate):
        key = staticmethod(function)

        def generic(self, arguments: Any, _: Any) -> Any:
            return _signature(function, arguments[0])

    def call(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        convention, shape = context.call_conv, (signature.return_type, signature.args)
        kind = convention.get_function_type(*shape)
        callee = cgutils.get_or_insert_function(builder.module, kind, _symbol(function))
        status, result = convention.call_function(builder, callee, *shape, arguments)
        with cgutils.if_unlikely(builder, status.is_error):
            convention.return_status_propagate(builder, status)
        return result

    infer_global(function, types.Function(Typing))
    lower_builtin(function, types.VarArg(types.Any))(call)
    _unlinked.insert(sum(each.__module__ != function.__module__ for each in _unlinked), function)
    return function


def link(state: tuple[Any, ...]) -> None:
    """Compile or load the separate kernels. None of their callers can be loaded before."""
    with global_compiler_lock:
        while _unlinked:
            compiled: Any = kernel(_unlinked[0])
            signature = _signature(_unlinked[0], TuplePointer(numba.typeof(state)))
            compiled.compile(signature)
            code = compiled.overloads[signature.args]
            address = code.library.get_pointer_to_function(code.fndesc.llvm_func_name)
            binding.add_symbol(_symbol(_unlinked.pop(0)), address)


def _symbol(function: Callable[..., Any]) -> str:
    return f"{function.__module__}.{function.__name__}"


def _signature(function: Callable[..., Any], state: types.Type) -> Any:
    _, *others, result = get_type_hints(function).values()
    return _type(result)(state, *map(_type, others))


def _type(hint: Any) -> types.Type:
    if hint in NUMBERS:
        return NUMBERS[hint]
    if parts := get_args(hint):
        return types.BaseTuple.from_types([*map(_type, parts)])
    return types.BaseTuple.from_types([*map(_type, get_type_hints(hint).values())], hint)
