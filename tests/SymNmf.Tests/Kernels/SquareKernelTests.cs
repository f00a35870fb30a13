using CsCheck;

namespace SymNmf.Tests.Kernels;

public sealed class DoubleSquareKernelTests : SquareKernelTests<double>;

public sealed class SingleSquareKernelTests : SquareKernelTests<float>;

/// <summary>Whichever kernel a strip goes to, both products are right, with the bits of the wide kernel.</summary>
[Trait("Category", Machines.Simd)]
public abstract unsafe class SquareKernelTests<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int Rows = Strip<T>.MostRows;

    [Theory]
    [InlineData(true, true)]
    [InlineData(true, false)]
    [InlineData(false, true)]
    public void A_strip_adds_the_products_of_the_wide_kernel(bool toRows, bool toColumns) =>
        Gen.Select(Gen.Int[3 * Rows, 7 * Rows], Gen.OneOfConst(4, 5, 6, 7, 12, 24, 25, 49), Gen.Int[-1, 1]).Each(
            16,
            (width, vectors, spare) =>
            {
                int rank = vectors * Portable<T>.Count + spare;
                Dense x = Matrices.Uniform(Rows, width, 1, low: -1);
                Dense ofRows = Matrices.Uniform(Rows, rank, 2, low: -1);
                Dense ofColumns = Matrices.Uniform(width, rank, 3, low: -1);
                Dense[] before = [Matrices.Uniform(Rows, rank, 4, low: -1), Matrices.Uniform(width, rank, 5, low: -1)];
                using var executor = new Executor(1) { UsesWideVectors = false };

                MatrixView<T>[] chosen = Multiply(isChosen: true), wide = Multiply(isChosen: false);

                if (toRows)
                    Expect.Computed(before[0] + x * ofColumns, chosen[0], "to the rows");
                if (toColumns)
                    Expect.Computed(before[1] + x.Transpose() * ofRows, chosen[1], "to the columns");
                for (int side = 0; side < 2; side++)
                    Assert.Equal(wide[side].ToDense().ToRowMajorArray(), chosen[side].ToDense().ToRowMajorArray());

                MatrixView<T>[] Multiply(bool isChosen)
                {
                    Arena arena = executor.Arena;
                    ProductPanels<T> rowInput = Panel(executor, ofRows), columnInput = Panel(executor, ofColumns);
                    ProductPanels<T>[] outputs = [Panel(executor, before[0]), Panel(executor, before[1])];
                    MatrixView<T> entries = arena.Place<T>(x);
                    var table = (T**)arena.Allocate<nint>(2 * Rows);
                    for (int row = 0; row < Rows; row++)
                        table[row] = entries.Row(row);
                    var strip = new Strip<T>(table, in rowInput)
                    {
                        RowCount = Rows,
                        Width = width,
                        RowInput = rowInput.At(0),
                        ColumnInput = columnInput.At(0),
                        RowOutput = toRows ? outputs[0].At(0) : default,
                        ColumnOutput = toColumns ? outputs[1].At(0) : default,
                    };
                    bool isAvx2 = !Portable<T>.HasManyRegisters && Vector<byte>.Count == 32;
                    Assert.Equal(isAvx2, SquareKernel<Portable<T>, T>.Suits(in strip));
                    if (isChosen)
                        strip.Apply<Portable<T>>();
                    else
                        strip.ApplyWhole<Portable<T>>();
                    return Array.ConvertAll(outputs, output => Unpack(arena, output, rank));
                }
            });

    private static ProductPanels<T> Panel(Executor executor, Dense block)
    {
        var panels = new ProductPanels<T>(executor, block.RowCount, block.ColumnCount, 10 * Rows);
        panels.Pack(executor, executor.Arena.Place<T>(block), null);
        return panels;
    }

    private static MatrixView<T> Unpack(Arena arena, ProductPanels<T> panels, int rank)
    {
        MatrixView<T> result = arena.Poisoned<T>(panels.Rows, rank);
        T* scratch = arena.Allocate<T>(ProductPanels<T>.ScratchBytes);
        panels.Unpack<Portable<T>>(0, result, null, accumulate: false, scratch);
        return result;
    }
}
