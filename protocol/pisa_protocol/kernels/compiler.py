"""numba's compiler, changed to do less work. `fallback` lists the private names that this needs.

numba links, optimises and makes machine code of every function, and then does so again within each
caller. Here a *callee* stays LLVM code, and all that is done once, for the *entry*: the kernel
that Python calls.
"""

import pickle
from typing import Any

import llvmlite.binding as llvm
import numba
from llvmlite import ir
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler, CompileResult
from numba.core.compiler_lock import global_compiler_lock
from numba.core.datamodel.models import TupleModel
from numba.core.registry import CPUDispatcher
from numba.core.runtime import rtsys
from numba.extending import register_model

from pisa_protocol.kernels import cache, dry_run
from pisa_protocol.kernels.definition import Definition, Signature
from pisa_protocol.kernels.fallback import ChangedNumbaError
from pisa_protocol.kernels.fingerprints import code_size
from pisa_protocol.kernels.lowering import use_lean_lowering
from pisa_protocol.kernels.notices import announce_unless_known
from pisa_protocol.kernels.optimising import keeping_selects, optimise

_OPTIONS = {"nopython": True, "nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}


class _WholeTuple(TupleModel):  # type: ignore[misc]
    """numba takes a tuple apart for each call, which is slow to compile for a shop's arrays."""

    def get_argument_type(self) -> Any:
        return self.get_value_type()

    def as_argument(self, builder: Any, value: Any) -> Any:
        return value

    from_argument = as_argument


def _tuple_model(manager: Any, numba_type: Any) -> Any:
    # Other packages' tuples keep numba's way, which their cached code relies on.
    is_ours = numba_type.instance_class.__module__.startswith(("jssp_variator.", "pisa_selectors."))
    return (_WholeTuple if is_ours else TupleModel)(manager, numba_type)


class _Library(JITCodeLibrary):  # type: ignore[misc]
    def _optimize_functions(self, module: Any) -> None:
        module.data_layout = self._codegen._data_layout
        for function in module.functions:
            if not function.is_declaration:
                passes, builder = self._codegen._function_pass_manager()
                passes.run(function, builder)

    def link_callees(self, module: Any) -> None:
        """Link in all that this library calls, directly or not, each after its callers."""
        for library in _callers_first(self)[1:]:
            module.link_in(JITCodeLibrary._get_module_for_linking(library), preserve=True)


def _callers_first(root: Any) -> list[Any]:
    """Sort libraries topologically. The linker drops a function that nothing calls so far."""
    finished: dict[Any, None] = {}

    def visit(library: Any) -> None:
        if library not in finished:
            if isinstance(library, _Library):  # numba's own have their callees linked in
                for callee in library._linking_libraries:
                    visit(callee)
            finished[library] = None

    visit(root)
    return list(reversed(finished))


class _CalleeLibrary(_Library):
    def finalize(self) -> None:
        self._finalized = True

    def _get_module_for_linking(self) -> Any:
        """Return the code with its callees, for a caller under numba's own `njit`."""
        module = super()._get_module_for_linking().clone()
        self.link_callees(module)
        return module


class _EntryLibrary(_Library):
    def finalize(self) -> None:
        self.link_callees(self._final_module)
        self._linking_libraries: list[Any] = []
        super().finalize()

    def _get_module_for_linking(self) -> Any:
        """Return empty stand-ins. The cache keeps these, but only to know the functions' names."""
        module = ir.Module()
        for defined in self.get_defined_functions():
            function = ir.Function(module, ir.FunctionType(ir.VoidType(), []), defined.name)
            ir.IRBuilder(function.append_basic_block()).ret_void()
        return llvm.parse_assembly(str(module))

    def _optimize_final_module(self) -> None:
        optimise(self._final_module, self._codegen._tm)

    def _finalize_final_module(self) -> None:
        with keeping_selects():
            super()._finalize_final_module()


class _Compiler(Compiler):  # type: ignore[misc]
    def define_pipelines(self) -> Any:
        pipelines = super().define_pipelines()
        for pipeline in pipelines:
            use_lean_lowering(pipeline)
        return pipelines


class _EntryCompiler(_Compiler):
    def compile_extra(self, function: Any) -> Any:
        self.state.library = _EntryLibrary(self.state.targetctx.codegen(), function.__name__)
        self.state.library.enable_object_caching()
        return super().compile_extra(function)


class _CalleeCompiler(_Compiler):
    def compile_extra(self, function: Any) -> Any:
        self.state.flags.no_compile = self.state.flags.no_cpython_wrapper = True
        self.state.library = _CalleeLibrary(self.state.targetctx.codegen(), function.__name__)
        return super().compile_extra(function)


def _options(kernel: Definition) -> dict[str, object]:
    return _OPTIONS | {"_nrt": kernel.allocates, "forceinline": kernel.is_inline}


class CalleeDispatcher(CPUDispatcher):  # type: ignore[misc]
    """A kernel as other kernels call it."""

    def __init__(self, kernel: Definition) -> None:
        super().__init__(kernel.function, {}, _options(kernel), _CalleeCompiler)

    def get_call_template(self, arguments: Any, keywords: Any) -> Any:
        # Or each literal argument would compile the callee anew.
        return super().get_call_template(tuple(map(numba.types.unliteral, arguments)), keywords)

    def add_overload(self, result: Any) -> None:
        key = result.fndesc  # numba would know it by its machine code
        self.targetctx.insert_user_function(key, result.fndesc, [result.library])
        self.overloads[tuple(result.signature.args)] = result._replace(entry_point=key)


class EntryDispatcher(CPUDispatcher):  # type: ignore[misc]
    """A kernel as Python calls it."""

    def __init__(self, kernel: Definition) -> None:
        super().__init__(kernel.function, {}, _options(kernel), _EntryCompiler)
        self._kernel = kernel

    def compile(self, signature: Signature) -> Any:
        """Return the machine code for a signature. numba asks when it has none that fits a call."""
        try:
            with global_compiler_lock:
                if signature not in self.overloads and not self._load(signature):
                    self._compile_and_save(signature)
                return self.overloads[signature].entry_point
        except (AttributeError, ImportError, KeyError, TypeError) as error:
            # A fault in the kernel itself is one of numba's own errors instead.
            raise ChangedNumbaError(f"{type(error).__name__}: {error}") from error

    def _load(self, signature: Signature) -> bool:
        code = cache.load(self._kernel, signature)
        if code:
            # numba's own cache would first load its whole compiler, which takes half a second.
            rtsys.initialize(self.targetctx)
            self.add_overload(CompileResult._rebuild(self.targetctx, *pickle.loads(code)))
        return code is not None

    def _compile_and_save(self, signature: Signature) -> None:
        if dry_run.is_active():
            raise dry_run.NotCompiledError(signature)
        is_cacheable = cache.is_cacheable(self._kernel)
        if is_cacheable:
            is_kept = cache.writable_folder(self._kernel) is not None
            announce_unless_known(code_size(self._kernel), is_kept=is_kept)
        super().compile(signature)
        result = self.overloads[signature]._replace(type_annotation="")
        # Dynamic globals are addresses, which hold only in this process.
        if is_cacheable and not result.library.has_dynamic_globals:
            cache.save(self._kernel, signature, pickle.dumps(result._reduce()))


register_model(numba.types.NamedTuple)(_tuple_model)
