using System.Runtime.Intrinsics;

namespace SymNmf.Runtime;

/// <summary>
/// Masked access to a 128-bit vector, for which Neon and SSE have no instruction. A mask covers the first lanes, so at
/// most two moves serve, and the value never leaves its register. Lanes are counted in 32-bit words.
/// </summary>
internal static unsafe class ShortMasks<T> where T : unmanaged
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<T> Load(T* source, Vector128<int> mask)
    {
        if (mask.GetElement(3) != 0)
            return Vector128.Load(source);
        if (mask.GetElement(1) != 0)
        {
            Vector128<float> half = Vector128.CreateScalar(Unsafe.ReadUnaligned<double>(source)).AsSingle();
            bool hasThird = sizeof(T) == sizeof(float) && mask.GetElement(2) != 0;
            return (hasThird ? half.WithElement(2, ((float*)source)[2]) : half).As<float, T>();
        }

        bool hasFirst = sizeof(T) == sizeof(float) && mask.ToScalar() != 0;
        return hasFirst ? Vector128.CreateScalar(*(float*)source).As<float, T>() : Vector128<T>.Zero;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Store(T* destination, Vector128<int> mask, Vector128<T> value)
    {
        if (mask.GetElement(3) != 0)
        {
            value.Store(destination);
        }
        else if (mask.GetElement(1) != 0)
        {
            Unsafe.WriteUnaligned(destination, value.AsDouble().ToScalar());
            if (sizeof(T) == sizeof(float) && mask.GetElement(2) != 0)
                ((float*)destination)[2] = value.AsSingle().GetElement(2);
        }
        else if (sizeof(T) == sizeof(float) && mask.ToScalar() != 0)
        {
            *(float*)destination = value.AsSingle().ToScalar();
        }
    }
}
