"""Kernels that are compiled once, however many others call them.

Numba copies a kernel into each of its callers, and optimises it there again. A `@separate` one is
called by a symbol instead, as a function of a library would be. Its first argument is the state,
and the others and its result are numbers, tuples of them, or rows of whole numbers.
"""

from collections.abc import Callable
from inspect import isfunction
from typing import Any, get_args, get_type_hints

import numba
import numpy as np
from llvmlite import binding
from numba.core import cgutils, types
from numba.core.compiler_lock import global_compiler_lock
from numba.core.typing.templates import AbstractTemplate, infer_global
from numba.extending import lower_builtin
from numpy.typing import NDArray

from mdgvrp_core.engine.jit import Function, kernel
from mdgvrp_core.engine.pointers import TuplePointer

TYPES = {
    int: types.int64,
    float: types.float64,
    bool: types.boolean,
    type(None): types.none,
    NDArray[np.int64]: types.int64[::1],
    NDArray[np.int32]: types.int32[::1],
}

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
    _unlinked.append(function)
    return function


def link(state: tuple[Any, ...]) -> None:
    """Compile or load the separate kernels. None of their callers can be loaded before."""
    with global_compiler_lock:
        seen: set[Any] = set()
        for function in list(_unlinked):
            _link(function, TuplePointer(numba.typeof(state)), seen)


def _link(function: Any, state: types.Type, seen: set[Any]) -> None:
    """Those that a function calls, however indirectly; and then itself, if it is separate."""
    seen.add(function)
    for name in function.__code__.co_names:
        named = function.__globals__.get(name)
        if isfunction(callee := getattr(named, "py_func", named)) and callee not in seen:
            _link(callee, state, seen)
    if function in _unlinked:
        compiled, signature = kernel(function), _signature(function, state)
        compiled.compile(signature)
        code = compiled.overloads[signature.args]
        address = code.library.get_pointer_to_function(code.fndesc.llvm_func_name)
        binding.add_symbol(_symbol(function), address)
        _unlinked.remove(function)


def _symbol(function: Callable[..., Any]) -> str:
    return f"{function.__module__}.{function.__name__}"


def _signature(function: Callable[..., Any], state: types.Type) -> Any:
    _, *others, result = get_type_hints(function).values()
    return _type(result)(state, *map(_type, others))


def _type(hint: Any) -> types.Type:
    if hint in TYPES:
        return TYPES[hint]
    if parts := get_args(hint):
        return types.BaseTuple.from_types([*map(_type, parts)])
    return types.BaseTuple.from_types([*map(_type, get_type_hints(hint).values())], hint)
