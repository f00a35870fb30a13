namespace SymNmf.Runtime;

/// <summary>Four registers that act as one, so that a chain of dependent operations keeps the pipelines full.</summary>
internal readonly unsafe struct Quad<TVector, T> : ILanes<Quad<TVector, T>, T>
    where TVector : unmanaged, IVector<TVector, T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public readonly TVector First;
    public readonly TVector Second;
    public readonly TVector Third;
    public readonly TVector Fourth;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Quad(TVector first, TVector second, TVector third, TVector fourth)
    {
        First = first;
        Second = second;
        Third = third;
        Fourth = fourth;
    }

    public static int Count => 4 * TVector.Count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Quad<TVector, T> operator +(Quad<TVector, T> left, Quad<TVector, T> right) =>
        new(left.First + right.First, left.Second + right.Second, left.Third + right.Third, left.Fourth + right.Fourth);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Quad<TVector, T> operator -(Quad<TVector, T> left, Quad<TVector, T> right) =>
        new(left.First - right.First, left.Second - right.Second, left.Third - right.Third, left.Fourth - right.Fourth);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Quad<TVector, T> operator *(Quad<TVector, T> left, Quad<TVector, T> right) =>
        new(left.First * right.First, left.Second * right.Second, left.Third * right.Third, left.Fourth * right.Fourth);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Quad<TVector, T> operator /(Quad<TVector, T> left, Quad<TVector, T> right) =>
        new(left.First / right.First, left.Second / right.Second, left.Third / right.Third, left.Fourth / right.Fourth);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Quad<TVector, T> operator &(Quad<TVector, T> left, Quad<TVector, T> right) =>
        new(left.First & right.First, left.Second & right.Second, left.Third & right.Third, left.Fourth & right.Fourth);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Quad<TVector, T> operator |(Quad<TVector, T> left, Quad<TVector, T> right) =>
        new(left.First | right.First, left.Second | right.Second, left.Third | right.Third, left.Fourth | right.Fourth);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Quad<TVector, T> operator ^(Quad<TVector, T> left, Quad<TVector, T> right) =>
        new(left.First ^ right.First, left.Second ^ right.Second, left.Third ^ right.Third, left.Fourth ^ right.Fourth);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Quad<TVector, T> Create(T value)
    {
        TVector lanes = TVector.Create(value);
        return new(lanes, lanes, lanes, lanes);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Quad<TVector, T> Load(T* source) => Load(source, TVector.Count);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Quad<TVector, T> Load(T* source, nint stride) =>
        new(TVector.Load(source), TVector.Load(source + stride), TVector.Load(source + 2 * stride), TVector.Load(source + 3 * stride));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Store(T* destination, Quad<TVector, T> value) => Store(destination, TVector.Count, value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Store(T* destination, nint stride, Quad<TVector, T> value)
    {
        TVector.Store(destination, value.First);
        TVector.Store(destination + stride, value.Second);
        TVector.Store(destination + 2 * stride, value.Third);
        TVector.Store(destination + 3 * stride, value.Fourth);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Quad<TVector, T> MultiplyAdd(Quad<TVector, T> left, Quad<TVector, T> right, Quad<TVector, T> addend) =>
        new(TVector.MultiplyAdd(left.First, right.First, addend.First), TVector.MultiplyAdd(left.Second, right.Second, addend.Second),
            TVector.MultiplyAdd(left.Third, right.Third, addend.Third), TVector.MultiplyAdd(left.Fourth, right.Fourth, addend.Fourth));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Quad<TVector, T> Max(Quad<TVector, T> left, Quad<TVector, T> right) =>
        new(TVector.Max(left.First, right.First), TVector.Max(left.Second, right.Second),
            TVector.Max(left.Third, right.Third), TVector.Max(left.Fourth, right.Fourth));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Quad<TVector, T> GreaterThan(Quad<TVector, T> left, Quad<TVector, T> right) =>
        new(TVector.GreaterThan(left.First, right.First), TVector.GreaterThan(left.Second, right.Second),
            TVector.GreaterThan(left.Third, right.Third), TVector.GreaterThan(left.Fourth, right.Fourth));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Quad<TVector, T> AndNot(Quad<TVector, T> left, Quad<TVector, T> right) =>
        new(TVector.AndNot(left.First, right.First), TVector.AndNot(left.Second, right.Second),
            TVector.AndNot(left.Third, right.Third), TVector.AndNot(left.Fourth, right.Fourth));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Quad<TVector, T> Select(Quad<TVector, T> mask, Quad<TVector, T> whereSet, Quad<TVector, T> whereClear) =>
        new(TVector.Select(mask.First, whereSet.First, whereClear.First), TVector.Select(mask.Second, whereSet.Second, whereClear.Second),
            TVector.Select(mask.Third, whereSet.Third, whereClear.Third), TVector.Select(mask.Fourth, whereSet.Fourth, whereClear.Fourth));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool AnyBitSet(Quad<TVector, T> value) => TVector.AnyBitSet(value.First | value.Second | value.Third | value.Fourth);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Sum(Quad<TVector, T> value) => TVector.Sum(value.First + value.Second + (value.Third + value.Fourth));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TVector Largest(Quad<TVector, T> value) => TVector.Max(TVector.Max(value.First, value.Second), TVector.Max(value.Third, value.Fourth));
}
