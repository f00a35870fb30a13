namespace SymNmf.Kernels;

/// <summary>One entry of a sparse product, listed so that it can be added out of storage order: Y[target] += weight · B[source].</summary>
internal unsafe struct Term<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int Lookahead = 48;

    public int Target;
    public int Source;

    /// <summary>The entry times the scale of its row. The scale of its column is looked up only once that is cheap.</summary>
    public T Weight;

    /// <summary>
    /// Adds the terms in order. The column of an entry is its target with <typeparamref name="TScatters"/>, and
    /// otherwise its source.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Add<TVector, TScatters>(Term<T>* terms, nint count, T* columnScales, MatrixView<T> source, MatrixView<T> target)
        where TVector : unmanaged, IVector<TVector, T>
        where TScatters : ISwitch
    {
        if (target.Columns == TVector.Count)
            Add<TVector, TScatters, One>(terms, count, columnScales, source, target);
        else if (target.Columns == 2 * TVector.Count)
            Add<TVector, TScatters, Two>(terms, count, columnScales, source, target);
        else
            Add<TVector, TScatters, Zero>(terms, count, columnScales, source, target);
    }

    /// <summary>Rows are <typeparamref name="TWidth"/> whole vectors long, or of any length if that is zero.</summary>
    [MethodImpl(Jit.Hot)]
    private static void Add<TVector, TScatters, TWidth>(Term<T>* terms, nint count, T* columnScales, MatrixView<T> source, MatrixView<T> target)
        where TVector : unmanaged, IVector<TVector, T>
        where TScatters : ISwitch
        where TWidth : IConstant
    {
        nint width = TWidth.Value > 0 ? TWidth.Value * TVector.Count : target.Columns;
        T* sources = source.Data, targets = target.Data;
        for (Term<T>* term = terms, end = terms + count; term < end; term++)
        {
            if (term + Lookahead < end)
            {
                Fetch<TWidth>(sources + term[Lookahead].Source * width, width);
                Fetch<TWidth>(targets + term[Lookahead].Target * width, width);
                Prefetch.ToFirstLevel(columnScales == null ? term : columnScales + (TScatters.IsOn ? term[Lookahead].Target : term[Lookahead].Source));
            }

            // A left-out diagonal entry weighs zero, and must not meet an infinity in a caller's block.
            Check.That((uint)term->Target < (uint)target.Rows && (uint)term->Source < (uint)source.Rows);
            T weight = term->Weight;
            if (!TScatters.IsOn && weight == T.Zero)
                continue;
            if (columnScales != null)
                weight *= columnScales[TScatters.IsOn ? term->Target : term->Source];
            T* sum = targets + term->Target * width, row = sources + term->Source * width;
            if (TWidth.Value == 0)
            {
                Runs<TVector, T>.AddScaled(sum, weight, row, width);
                continue;
            }

            Triple<TVector, T, TWidth> total = default, gathered = default;
            total.Load(sum, default, false);
            gathered.Load(row, default, false);
            total.AddProduct(TVector.Create(weight), in gathered);
            total.Store(sum, default, false);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Fetch<TWidth>(T* row, nint width) where TWidth : IConstant
    {
        Prefetch.ToFirstLevel(row);
        if (TWidth.Value > 0)
        {
            if (width * sizeof(T) > 64)
                Prefetch.ToFirstLevel((byte*)row + 64);
            return;
        }

        for (nint line = ((nint)row | 63) + 1; line < (nint)(row + width); line += 64)
            Prefetch.ToFirstLevel((void*)line);
    }
}
