"""How kernels are compiled and cached.

`@entry` marks a kernel that Python calls; it releases the GIL. `@kernel` and `@inline` mark those
that only other kernels call. None of them counts references, so none can allocate.

Compiling a kernel optimises all that it calls once more. So a function that merely strings large
kernels together for one caller is `@spliced` into that caller, and never compiled by itself.
A large kernel with many callers is `@separate`: see `linking`.
"""

import hashlib
import logging
import pickle
import zlib
from collections.abc import Callable
from functools import cache
from os import environ
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.core import caching, codegen, compiler, serialize, types
from numba.extending import register_jitable
from platformdirs import user_cache_path

Function = TypeVar("Function", bound=Callable[..., Any])

ENGINE = Path(__file__).parent
# Of the model, kernels hold the constants or the functions of these.
SHARED = ("breaks", "clock", "departure", "fuel", "itinerary", "traffic")
CONSTANTS = [ENGINE.parent / "model" / f"{name}.py" for name in SHARED]

logger = logging.getLogger("mdgvrp")


def entry(function: Function) -> Function:
    return _compile(function, nogil=True, no_cpython_wrapper=False, forceinline=False)


def kernel(function: Function) -> Function:
    return _compile(function, no_cpython_wrapper=True, forceinline=False)


def inline(function: Function) -> Function:
    return _compile(function, no_cpython_wrapper=True, forceinline=True)


def folded(function: Function) -> Function:
    """As `inline`, and terms that a caller multiplies by a constant 0 are compiled away."""
    return _compile(function, no_cpython_wrapper=True, forceinline=True, fastmath={"nnan", "nsz"})


def spliced(function: Function) -> Function:
    return _compile(function, no_cpython_wrapper=True, inline="always")


def share(function: Callable[..., Any]) -> None:
    """Let kernels call a function of the model, which stays plain Python for the evaluator."""
    register_jitable(_nrt=False, error_model="numpy", forceinline=True)(function)


# An index known not to be negative. In a hot loop it saves numba's check for counting from the end.
unsigned = cast(Callable[[int], int], np.uint64)


def _compile(function: Function, **options: object) -> Function:
    if numba.config.DISABLE_JIT:
        return function
    jit: Any = numba.njit
    options |= {"_nrt": False, "no_cfunc_wrapper": True, "pipeline_class": _Compiler}
    compiled = jit(function, error_model="numpy", **options)
    compiled._cache = _Cache(function)
    # Without this, each constant and each width of integer passed would compile another copy.
    template = compiled.get_call_template
    compiled.get_call_template = lambda args, named: template(tuple(map(_widen, args)), named)
    return cast(Function, compiled)


def _widen(argument: types.Type) -> types.Type:
    plain = types.unliteral(argument)
    return types.int64 if isinstance(plain, types.Integer) and plain.signed else plain


@cache
def _cache_folder(package: Path) -> Path:
    """Named for all that shapes the code, since numba notices edits to a kernel's own file only."""
    digest = hashlib.sha256(f"{numba.__version__} {environ.get('NUMBA_BOUNDSCHECK')}".encode())
    for source in (*CONSTANTS, *sorted(ENGINE.rglob("*.py")), *_kernel_files(package)):
        digest.update(source.read_bytes())
    root = Path(environ.get("MDGVRP_CACHE") or user_cache_path("mdgvrp"))
    return root / "kernels" / digest.hexdigest()[:16]


def _kernel_files(package: Path) -> list[Path]:
    """The files with kernels in a package, and in the one around it, on which it may build."""
    sources = [*sorted(package.glob("*.py")), *sorted(package.parent.glob("*.py"))]
    return [source for source in sources if __name__.encode() in source.read_bytes()]


@cache
def _warn_once(message: str) -> None:
    logger.warning(message)


class _Library(codegen.JITCodeLibrary):
    """Optimised in one pass, where numba makes three for the sake of references and vectors."""

    def _optimize_functions(self, module: Any) -> None:
        module.data_layout = self._codegen._data_layout

    def _optimize_final_module(self) -> None:
        passes, builder = self._codegen._module_pass_manager(opt=2, loop_vectorize=False)
        passes.run(self._final_module, builder)


class _Compiler(compiler.Compiler):
    def compile_extra(self, function: Callable[..., Any]) -> Any:
        self.state.library = _Library(self.state.targetctx.codegen(), function.__qualname__)
        self.state.library.enable_object_caching()
        return super().compile_extra(function)


class _Locator(caching.InTreeCacheLocator):
    def get_cache_path(self) -> str:
        return str(_cache_folder(Path(self._py_file).parent))

    def get_source_stamp(self) -> str:
        return "in the folder's name"

    @classmethod
    def from_function(cls, py_func: Callable[..., Any], py_file: str) -> "_Locator":
        return cls(py_func, py_file)


class _Packer(caching.CompileResultCacheImpl):
    """Compresses for zlib's checksum: damaged machine code would crash rather than raise."""

    _locator_classes = [_Locator]  # noqa: RUF012

    def reduce(self, cres: Any) -> bytes:
        return zlib.compress(serialize.dumps(super().reduce(cres)), level=1)

    def rebuild(self, target_context: Any, payload: bytes) -> Any:
        return super().rebuild(target_context, pickle.loads(zlib.decompress(payload)))


class _Cache(caching.FunctionCache):
    """A cache that can cost time, but never a run."""

    _impl_class = _Packer

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        try:
            return super().load_overload(sig, target_context)
        except Exception:
            _warn_once(f"The compile cache in {self.cache_path} is unreadable. Compiling again.")
            self._guarded(self.flush)
            return None

    def save_overload(self, sig: Any, data: Any) -> None:
        self._guarded(lambda: super(_Cache, self).save_overload(sig, data))

    def _guarded(self, write: Callable[[], None]) -> None:
        try:
            write()
        except OSError as error:
            _warn_once(
                f"Cannot write the compile cache in {self.cache_path}: {error.strerror}. "
                "Each start compiles again until MDGVRP_CACHE names a folder with room."
            )
