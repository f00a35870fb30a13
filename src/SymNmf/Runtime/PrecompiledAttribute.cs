namespace SymNmf.Runtime;

/// <summary>
/// Has the package's precompiled copy hold this <see cref="Jit.Hot"/> method, or those of this type, which the JIT
/// would otherwise compile on first use. It suits scalar code. The precompiler leaves out code that uses vectors or an
/// operator of a generic number, and such a method would then start unoptimised. The <c>first-call</c> benchmark counts
/// what is still compiled.
/// </summary>
[AttributeUsage(
    AttributeTargets.Class | AttributeTargets.Struct | AttributeTargets.Method | AttributeTargets.Constructor)]
internal sealed class PrecompiledAttribute : Attribute;
